"""What a benchmark yields. Each `bench_*.py` has `figures()`, a generator of these."""

from typing import NamedTuple


class Figure(NamedTuple):
    work: str
    measured: float
    baseline: float
    unit: str
    target: str = ""  # in words; empty for a figure that is only stated
    met: bool = True
