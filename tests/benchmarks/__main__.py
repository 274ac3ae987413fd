"""`python -m tests.benchmarks [NAME ...]` prints each figure beside its baseline, as a Markdown table."""

import importlib
import os
import subprocess
import sys
from pathlib import Path

NAMES = sorted(path.stem.removeprefix("bench_") for path in Path(__file__).parent.glob("bench_*.py"))


def run_here(name):
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    missed = False
    for figure in importlib.import_module(f"tests.benchmarks.bench_{name}").figures():
        baseline = f"{figure.baseline:.4g} {figure.unit}" if figure.baseline else ""
        ratio = f"{figure.measured / figure.baseline:.3g} ×" if figure.baseline else ""
        verdict = figure.target and f"{figure.target}: {'met' if figure.met else 'MISSED'}"
        print(
            f"| {figure.work} | {figure.measured:.4g} {figure.unit} | {baseline} | {ratio} | {verdict} |",
            flush=True,
        )
        missed |= not figure.met
    return missed


def main(arguments):
    if arguments[:1] == ["--here"]:
        return run_here(arguments[1])
    if unknown := set(arguments) - set(NAMES):
        return f"No benchmark named {', '.join(unknown)}. There are: {', '.join(NAMES)}."
    print("| Work | Measured | Baseline | Ratio | Target |\n|---|---|---|---|---|", flush=True)
    # A process each, so that one's memory and threads do not count against the next.
    calls = ([sys.executable, "-m", "tests.benchmarks", "--here", name] for name in arguments or NAMES)
    return max([abs(subprocess.call(call)) for call in calls])


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
