"""Long histories for benchmarks, built in seconds through the product's own writer."""

from contextlib import closing

from shackpanel.simulators.repeater_week import ordinary_days
from shackpanel.storage.history.buckets import summarise
from shackpanel.storage.history.database import history_path, open_for_writing, transaction
from shackpanel.storage.history.samples import DAY, MINUTE, marked
from shackpanel.storage.history.writer import Writer

MONTH = 30
YEAR = 365


def each_day(days, end):
    """The samples of the `days` before `end` (in milliseconds), oldest first. A day is the same in any history."""
    end -= end % MINUTE
    for start in range(end - days * DAY, end, DAY):
        yield ordinary_days(start, 1)


def build_history(data_dir, key, days, now, full_rate_days=MONTH):
    """Stores `days` that end at `now` for the repeater whose `config.key` is `key`, and returns the file's path.

    As after real use, only the last `full_rate_days` keep their samples. Before those, one week of minutes repeats.
    """
    end, path = round(now * 1000) // MINUTE * MINUTE, history_path(data_dir)
    thinned = max(0, days - full_rate_days)
    with closing(open_for_writing(path)) as database, transaction(database, write=True):
        writer = Writer(database, key)
        week = [summarise(marked(day, day[:0]), MINUTE) for day in each_day(min(7, thinned), end)]
        for index in range(thinned):
            minutes = week[index % 7].copy()
            shift = end - (days - index) * DAY - minutes["time_min"][0]
            minutes["time_min"] += shift
            minutes["time_max"] += shift
            writer.roll_up(minutes)
        for day in each_day(days - thinned, end):
            writer.file(day)
    return path
