from contextlib import closing

import pytest

from shackpanel.storage.history.buckets import summarise
from shackpanel.storage.history.database import open_in_memory
from shackpanel.storage.history.reader import Reader
from shackpanel.storage.history.samples import DAY, HOUR, MINUTE
from shackpanel.storage.history.writer import Writer
from tests.support.history import FOREVER, KEY, START, steady

OLD_DIP, NEW_DIP, LAST_DIP = (START + at for at in (10 * DAY + 123_500, 40 * DAY + 7 * HOUR + 500, 41 * DAY + 5000))
SPANS = [MINUTE, 5 * MINUTE, HOUR, 6 * HOUR, 6 * HOUR + 1, *(days * DAY for days in (1, 2, 7, 30, 100, 365, 4000))]


def with_dip(samples, at):
    samples["decivolts"][samples["time"] == at] = 93
    return samples


@pytest.fixture(scope="module")
def reader():
    """Forty days of minutes, one day of samples, and a few that are not filed yet. Each part has one dip."""
    with closing(open_in_memory()) as database:
        writer = Writer(database, KEY)
        for day in range(40):
            writer.roll_up(summarise(with_dip(steady(START + day * DAY, 86_400), OLD_DIP), MINUTE))
        writer.file(with_dip(steady(START + 40 * DAY, 86_400), NEW_DIP))
        writer.append(with_dip(steady(START + 41 * DAY, 10), LAST_DIP), 30)
        yield Reader(database, KEY)


@pytest.mark.parametrize("dip", [OLD_DIP, NEW_DIP, LAST_DIP])
def test_a_half_second_dip_survives_every_zoom_level_at_any_place_in_the_view(reader, dip):
    for span in SPANS:
        for start in (dip, dip - span // 3, dip - span + 1):
            for points in (200, 1900):
                buckets = reader.envelope(start, start + span, points)
                (holding,) = buckets[(buckets["time_min"] <= dip) & (dip <= buckets["time_max"])]
                assert (holding["decivolts_min"], holding["decivolts_max"]) in ((93, 126), (93, 93))
                assert len(buckets) <= points * 1.01 + 2


@pytest.mark.parametrize("span", [span for span in SPANS if 5 * MINUTE <= span <= 30 * DAY])
def test_every_range_has_enough_detail_and_counts_each_sample_once(reader, span):
    end = START + 41 * DAY
    buckets = reader.envelope(end - span, end, 1000)
    assert len(buckets) >= 300
    assert buckets["samples"].sum() == (end - buckets["time_min"][0]) // 500


def test_extent_includes_what_is_not_filed_yet(reader):
    assert reader.extent() == (START, START + 41 * DAY + 9500)


def test_an_unknown_repeater_has_nothing(reader):
    other = Reader(reader.database, "other")
    assert (other.extent(), other.next_time(0), len(other.envelope(*FOREVER, 100))) == (None, None, 0)
