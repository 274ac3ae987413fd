"""Adding to one repeater's history. The caller holds the transaction."""

import sqlite3

import numpy as np

from shackpanel.storage.history.buckets import FIELDS, WIDTHS, Buckets, merge, run_starts, summarise
from shackpanel.storage.history.reader import Reader
from shackpanel.storage.history.repeaters import ensure_repeater
from shackpanel.storage.history.samples import (
    DAY,
    MINUTE,
    OVER_SAMPLES,
    SAMPLE,
    SAMPLE_TIME,
    Samples,
    in_time_order,
    joined,
    marked,
    pack,
    unpack,
)

_INBOX_BYTES = MINUTE // SAMPLE_TIME * SAMPLE.itemsize
_PRUNED_AT_ONCE = 2000  # minutes; lowering keep_days must not hold up the next write

_COMBINED = ", ".join(
    f"{name} = {name} + excluded.{name}" if how == "sum" else f"{name} = {how}({name}, excluded.{name})"
    for name, how in FIELDS.items()
)
_ADD_ROLLUP = (
    f"INSERT INTO rollup VALUES (?, ?, ?{', ?' * len(FIELDS)}) "
    f"ON CONFLICT (repeater, width, start) DO UPDATE SET {_COMBINED}"
)


class Writer:
    """Everything is added to what is there, so a clock that steps back overwrites nothing."""

    def __init__(self, database: sqlite3.Connection, key: str) -> None:
        self._database = database
        self._key = key
        self._id = ensure_repeater(database, key)

    def append(self, samples: Samples, keep_days: int) -> None:
        """Cheap enough for every second: samples are filed and rolled up a minute's worth at a time."""
        execute = self._database.execute
        execute("INSERT INTO inbox (repeater, samples) VALUES (?, ?)", (self._id, samples.tobytes()))
        (waiting,) = execute("SELECT sum(length(samples)) FROM inbox WHERE repeater = ?", (self._id,)).fetchone()
        if waiting >= _INBOX_BYTES:
            self.file(samples[:0])
            self._prune(keep_days)

    def file(self, samples: Samples) -> None:
        """Store the inbox and then `samples`, with their roll-ups."""
        before, inbox = Reader(self._database, self._key).inbox()
        samples = marked(joined(inbox, samples), before)
        if not len(samples):
            return
        recent = joined(before, samples[-OVER_SAMPLES:])[-OVER_SAMPLES:]
        self._database.execute("UPDATE repeater SET recent = ? WHERE id = ?", (recent.tobytes(), self._id))
        self._database.execute("DELETE FROM inbox WHERE repeater = ?", (self._id,))
        samples = in_time_order(samples)
        for part in np.split(samples, run_starts(samples["time"] // MINUTE)[1:]):
            self._add_to_minute(part)
        self.roll_up(summarise(samples, MINUTE))

    def roll_up(self, minutes: Buckets) -> None:
        buckets = minutes
        for width in WIDTHS:
            buckets = merge(width, buckets)
            rows = ((self._id, width, row[0] - row[0] % width, *row) for row in buckets.tolist())
            self._database.executemany(_ADD_ROLLUP, rows)

    def _add_to_minute(self, samples: Samples) -> None:
        place = (self._id, int(samples["time"][0]) // MINUTE * MINUTE)
        stored = self._database.execute("SELECT samples FROM minute WHERE repeater = ? AND start = ?", place).fetchone()
        rolled_up = "SELECT 1 FROM rollup WHERE repeater = ? AND start = ? AND width = ?"
        if not stored and self._database.execute(rolled_up, (*place, MINUTE)).fetchone():
            return  # the clock is back in a thinned minute; a few samples would hide the roll-up of them all
        packed = pack(joined(unpack(stored), samples) if stored else samples)
        self._database.execute("REPLACE INTO minute (repeater, start, samples) VALUES (?, ?, ?)", (*place, packed))

    def _prune(self, keep_days: int) -> None:
        """By the amount recorded since, not by the date, so that a wrong clock cannot wipe out the month."""
        surplus = "SELECT id FROM minute WHERE repeater = ? ORDER BY id DESC LIMIT ? OFFSET ?"
        self._database.execute(
            f"DELETE FROM minute WHERE id IN ({surplus})",
            (self._id, _PRUNED_AT_ONCE, keep_days * DAY // MINUTE + 1),
        )
