"""The real process, left alone with 4 live devices and with 40."""

import subprocess
import sys
import time
from contextlib import closing

import psutil

from tests.benchmarks.figures import Figure
from tests.benchmarks.stage import FOUR, Simulators, options, shack_folder

WARM_UP, WATCHED = 10, 60


def idle(sets):
    """Percent of one core, and megabytes."""
    with closing(Simulators(FOUR * sets, lively=True)) as simulators, shack_folder(simulators) as folder:
        window = psutil.Popen([sys.executable, "-m", "shackpanel", *options(folder)], stderr=subprocess.DEVNULL)
        try:
            time.sleep(WARM_UP)
            window.cpu_percent()
            time.sleep(WATCHED)
            log = (folder / "shackpanel.log").read_text()
            assert log.count(": connected") == 4 * sets, log
            return window.cpu_percent(), window.memory_info().rss / 1e6
        finally:
            window.terminate()
            window.wait()


def figures():
    cpu, memory = idle(1)
    yield Figure("Idle with four live devices, of one core", cpu, 100, "%", "≤ 3 %", cpu <= 3)
    cpu_40, memory_40 = idle(10)
    yield Figure("Idle CPU, 40 devices beside 4", cpu_40, cpu, "%", "≤ 10 ×", cpu_40 <= 10 * cpu)
    yield Figure("Memory, 40 devices beside 4", memory_40, memory, "MB", "≤ 10 ×", memory_40 <= 10 * memory)
