"""The event log: alarms with their start and end, beside changes of settings."""

import sqlite3
from itertools import islice
from typing import NamedTuple
from uuid import uuid4

from shackpanel.storage.history.reader import Reader
from shackpanel.storage.history.repeaters import ensure_repeater

SETTING = "setting"  # any other kind is an AlarmKind


class LogEntry(NamedTuple):
    id: str
    kind: str
    text: str
    start: int
    end: int | None = None  # None while an alarm lasts
    acknowledged: int | None = None
    cut_short: bool = False  # `end` is when recording stopped, and the cause may have gone on

    @classmethod
    def new(cls, kind: str, text: str, start: int, end: int | None = None) -> "LogEntry":
        return cls(uuid4().hex, kind, text, start, end)


_COLUMNS = ", ".join(LogEntry._fields)


def save_entry(database: sqlite3.Connection, key: str, entry: LogEntry) -> None:
    """Adds it, or brings it up to date."""
    database.execute(
        f"REPLACE INTO event (repeater, {_COLUMNS}) VALUES (?{', ?' * len(entry)})",
        (ensure_repeater(database, key), *entry),
    )


def end_abandoned_alarms(database: sqlite3.Connection, key: str) -> None:
    """After a kill, they end with the last sample."""
    reader = Reader(database, key)
    _, last = reader.extent() or (0, 0)
    query = "UPDATE event SET end = max(start, ?), cut_short = 1 WHERE repeater = ? AND end IS NULL"
    database.execute(query, (last, reader.id))


def search_entries(reader: Reader, words: str, limit: int, *, utc: bool) -> list[LogEntry]:
    """The newest entries that have every word in their text, their kind or their date, in any letter case."""
    wanted = words.casefold().split()
    rows = reader.database.execute(
        f"""SELECT text || CASE kind WHEN ? THEN ' setting ' ELSE ' alarm ' END
            || datetime(start / 1000, 'unixepoch', ?), {_COLUMNS}
        FROM event WHERE repeater = ? ORDER BY start DESC""",
        (SETTING, "+0 hours" if utc else "localtime", reader.id),
    )
    found = (LogEntry(*row) for text, *row in rows if all(word in text.casefold() for word in wanted))
    return list(islice(found, limit))
