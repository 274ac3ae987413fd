import pytest
from hypothesis import given
from hypothesis import strategies as st

from shackpanel.widgets.repeater.ticks import time_ticks
from tests.support.history import AMSTERDAM, at, local_zone


def labels(start, end, utc=False):
    return [label for _, label in time_ticks(at(*start) / 1000, at(*end) / 1000, 6, utc=utc)]


@pytest.mark.parametrize(
    ("start", "end", "expected"),
    [
        ((2026, 3, 2, 0, 0, 5), (2026, 3, 2, 0, 1, 10), ["00:00:15", "00:00:30", "00:00:45", "00:01:00"]),
        ((2026, 3, 1, 13), (2026, 3, 2, 13), ["18:00", "Mon 2", "06:00", "12:00"]),
        ((2026, 2, 27, 1), (2026, 3, 3, 1), ["Sat 28", "Sun 1", "Mon 2", "Tue 3"]),
        ((2026, 2, 10), (2026, 3, 12), ["16 Feb", "23 Feb", "2 Mar", "9 Mar"]),
        ((2025, 6, 2), (2026, 6, 2), ["Jul", "Oct", "2026", "Apr"]),
        ((1969, 1, 1), (2026, 1, 1), ["1980", "1990", "2000", "2010", "2020"]),
    ],
)
def test_round_times(start, end, expected):
    assert labels(start, end, utc=True) == expected


def test_local_ticks_follow_a_change_of_the_clocks():
    with local_zone(AMSTERDAM):
        assert labels((2026, 10, 24, 23), (2026, 10, 25, 3)) == ["01:00", "02:00", "02:00", "03:00", "04:00"]
        ticks = time_ticks(at(2026, 3, 27, 12) / 1000, at(2026, 3, 31, 12) / 1000, 6, utc=False)
        assert ticks[1:3] == [(at(2026, 3, 28, 23) / 1000, "Sun 29"), (at(2026, 3, 29, 22) / 1000, "Mon 30")]


def test_a_zone_that_is_not_whole_hours_from_utc():
    with local_zone("NPT-5:45"):
        assert labels((2026, 3, 2, 0), (2026, 3, 2, 4)) == ["06:00", "07:00", "08:00", "09:00"]


@given(st.floats(-2e9, 4e9), st.floats(60, 2e9), st.integers(2, 12), st.booleans())
def test_any_range_gets_a_few_ticks_inside_it(start, span, most, utc):
    ticks = time_ticks(start, start + span, most, utc=utc)
    assert len(ticks) <= most + 2
    assert all(start - 1 <= time <= start + span + 1 for time, _ in ticks)
