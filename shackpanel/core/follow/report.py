"""What is shown of a radio that follows a source."""

from typing import NamedTuple

from shackpanel.core.bands import Band


class RadioReport(NamedTuple):
    band: Band | None  # None while it is unknown, or the source is quiet
    source: str  # such as "N1MM"
    problem: str = ""  # with the source
    note: str = ""  # why following is holding, or found no antenna
    dropped: int = 0  # bad packets
