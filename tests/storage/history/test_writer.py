from collections import defaultdict

import numpy as np
import pytest

from shackpanel.storage.history.buckets import WIDTHS, summarise
from shackpanel.storage.history.reader import Reader
from shackpanel.storage.history.samples import DAY, HOUR, MINUTE, joined
from shackpanel.storage.history.writer import Writer
from tests.support.history import FOREVER, KEY, START, noisy, steady

MEASURES = ("decivolts", "ctcss", "dtmf_main", "dtmf_sub")
BITS = {  # the protocol document's, with the RX byte second and the TX byte third
    "squelch": 0x100,
    "time_out": 0x200,
    "tone_1750": 0x400,
    "ctcss_tone": 0x800,
    "ctcss_overload": 0x1000,
    "dtmf_main_overload": 0x2000,
    "dtmf_sub_overload": 0x4000,
    "tx": 0x10000,
    "cw": 0xE0000,
}


def plain_rollups(samples, width):
    groups = defaultdict(list)
    for row in samples[["time", "flags", *MEASURES]].tolist():
        groups[row[0] // width * width].append(row)
    for start, rows in sorted(groups.items()):
        times, flags, *measures = zip(*rows, strict=True)
        yield (
            *(start, min(times), max(times), len(rows)),
            *(how(values) for values in measures for how in (min, max, sum)),
            *(sum(bool(each & bits) for each in flags) for bits in BITS.values()),
        )


def stored_rollups(database, width):
    columns = [f"{name}_{how}" for name in MEASURES for how in ("min", "max", "sum")] + list(BITS)
    query = f"SELECT start, time_min, time_max, samples, {', '.join(columns)} FROM rollup WHERE width = ? ORDER BY 1"
    return database.execute(query, (width,)).fetchall()


def append_in_pieces(database, samples, pieces, keep_days=30):
    for piece in np.array_split(samples, pieces):
        Writer(database, KEY).append(piece, keep_days)


@pytest.mark.parametrize("steps_back", [False, True])
def test_roll_ups_equal_the_raw_data_and_nothing_is_overwritten(database, steps_back):
    samples = noisy(START - HOUR, 8000)
    if steps_back:
        again = noisy(0, 3000, seed=2)
        again["time"] = samples["time"][2000:5000]
        samples = joined(samples, again)
    append_in_pieces(database, samples, 700)
    Writer(database, KEY).file(samples[:0])
    assert {MINUTE, HOUR} <= set(WIDTHS)
    for width in WIDTHS:
        assert stored_rollups(database, width) == list(plain_rollups(samples, width))
    stored = Reader(database, KEY).samples(*FOREVER).copy()
    stored["flags"] &= 0xFFFFFF
    assert sorted(stored.tolist()) == sorted(samples.tolist())


def test_samples_are_thinned_after_keep_days_and_roll_ups_stay(database):
    samples = steady(START, 30 * 3600)
    append_in_pieces(database, samples, 30, keep_days=1)
    reader = Reader(database, KEY)
    assert reader.samples(*FOREVER)["time"][0] == START + 6 * HOUR - MINUTE
    assert reader.extent() == (START, START + 30 * HOUR - 500)
    assert len(stored_rollups(database, MINUTE)) == 30 * 60


def test_a_clock_that_steps_back_into_thinned_history_hides_none_of_it(database):
    Writer(database, KEY).roll_up(summarise(steady(START, 60, volts=9), MINUTE))
    Writer(database, KEY).file(steady(START, 30, volts=13))
    (minute,) = Reader(database, KEY).envelope(START, START + 5 * MINUTE, 600)
    assert minute[["samples", "decivolts_min", "decivolts_max"]].tolist() == (180, 90, 130)


def test_a_clock_that_leaps_ahead_does_not_wipe_out_the_samples(database):
    append_in_pieces(database, joined(steady(START, 600), steady(START + 4000 * DAY, 600)), 20, keep_days=1)
    assert len(Reader(database, KEY).samples(*FOREVER)) == 2400


def test_repeaters_keep_their_own_samples_and_limits(database):
    Writer(database, "other").append(steady(START, 90, volts=24), 30)
    append_in_pieces(database, steady(START, 25 * 3600), 5, keep_days=1)
    assert Reader(database, "other").samples(*FOREVER)["decivolts"].tolist() == [240] * 180
