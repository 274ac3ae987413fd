"""Where buckets of history lie on the time axis, in seconds, and where the gaps between them are."""

import numpy as np
from numpy.typing import NDArray

from shackpanel.storage.history.buckets import Buckets, as_buckets
from shackpanel.storage.history.samples import SAMPLE_TIME

GAP = 3000  # ms without a sample; a slow link or reading the settings delays one by less

Numbers = NDArray[np.float64]


class Columns:
    def __init__(self, buckets: Buckets) -> None:
        self.buckets = buckets
        self.left = buckets["time_min"] / 1000
        self.right = (buckets["time_max"] + SAMPLE_TIME) / 1000
        self.joins_next = np.zeros(len(buckets), bool)
        self.joins_next[:-1] = buckets["time_min"][1:] - buckets["time_max"][:-1] <= GAP
        self.alone = ~self.joins_next & ~np.roll(self.joins_next, 1)
        self.right[self.joins_next] = self.left[np.roll(self.joins_next, 1)]

    def spread(self, measure: str) -> tuple[Numbers, Numbers, Numbers]:
        """Each one's minimum, mean and maximum."""
        low, total, high = (self.buckets[f"{measure}_{how}"].astype(float) for how in ("min", "sum", "max"))
        return low, total / self.buckets["samples"], high


NOTHING = Columns(as_buckets(()))
