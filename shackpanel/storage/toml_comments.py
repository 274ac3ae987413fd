"""Keeps the comments above a table's header with that table.

tomlkit files them under the table before, so an edit there would part them from what they introduce,
or delete them. They are lifted out for the edit, and a mark on each header says where they go back.
"""

import re

_HEADER = re.compile(r"""\s*\[\[?\s*["']?[A-Za-z]""")
_MARK = " #\ue000"  # a private-use character, which no one types


def lift_introductions(text: str) -> tuple[str, list[list[str]]]:
    """The text with each header marked, and the lines that stood above each."""
    lines: list[str] = []
    introductions: list[list[str]] = []
    run: list[str] = []
    for line in text.rstrip("\n").split("\n"):
        if not line.strip() or line.lstrip().startswith("#"):
            run.append(line)
            continue
        if _HEADER.match(line):
            # Comments hard against the keys above, and apart from the header, are about those keys.
            gap = next((at for at, each in enumerate(run) if not each.strip()), 0)
            introductions.append(run[gap:])
            run, line = run[:gap], f"{line}{_MARK}{len(introductions) - 1}"
        lines += [*run, line]
        run = []
    return "\n".join(lines + run).lstrip("\n") + "\n" * bool(text.strip()), introductions


def restore_introductions(text: str, introductions: list[list[str]]) -> str:
    """Those of a removed table are kept too, above the next one."""
    kept = {int(number) for number in re.findall(f"{_MARK}([0-9]+)", text)}
    orphans = [at for at, above in enumerate(introductions) if at not in kept and "".join(above).strip()]
    lines: list[str] = []
    for marked in text.rstrip("\n").split("\n"):
        line, _, number = marked.partition(_MARK)
        if number:
            while lines and not lines[-1].strip():
                lines.pop()
            while orphans and orphans[0] < int(number):
                lines += introductions[orphans.pop(0)]
            lines += introductions[int(number)]
        elif _HEADER.match(line) and lines and lines[-1].strip():
            lines.append("")
        lines.append(line)
    return "\n".join(lines + [line for at in orphans for line in introductions[at]]).strip("\n") + "\n"
