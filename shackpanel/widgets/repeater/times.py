"""Times in words. They are given as seconds since the epoch."""

from datetime import UTC, datetime

EARLIEST = 2 * 86_400  # Windows has no local time before 1970


def moment_of(at: float, *, utc: bool) -> datetime:
    moment = datetime.fromtimestamp(max(at, EARLIEST), UTC)
    return moment if utc else moment.astimezone()


def time_text(at: float, *, utc: bool, pattern: str = "%Y-%m-%d %H:%M:%S") -> str:
    return moment_of(at, utc=utc).strftime(pattern)


def range_text(start: float, end: float, *, utc: bool) -> str:
    first, last = (time_text(at, utc=utc, pattern="%Y-%m-%d %H:%M") for at in (start, end))
    return f"{first} to {last[11:] if first[:10] == last[:10] else last} {zone_text(utc)}"


def zone_text(utc: bool) -> str:
    return "UTC" if utc else "local time"
