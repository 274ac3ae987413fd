"""What can be asked of the controller, and the account that a write gives of itself."""

from enum import StrEnum

from msgspec import Struct

from shackpanel.core.events import Command
from shackpanel.core.prc.items import SERIAL_CONTROL, Value, Values


class ReadSettings(Command, frozen=True):
    """Read everything afresh. The result's detail is the PrcState."""


class WriteSettings(Command, frozen=True):
    """Write each value, then read it back. The result's detail is a WriteReport."""

    values: Values


class SetClock(Command, frozen=True):
    time_of_day: float  # seconds since midnight when the command was made; the driver counts on from there


class Fate(StrEnum):
    VERIFIED = "verified"
    REFUSED = "refused"
    UNCONFIRMED = "sent but not read back"
    NOT_WRITTEN = "not written"


class Outcome(Struct, frozen=True):
    item: int
    wanted: Value
    fate: Fate
    kept: Value | None = None  # what the controller holds after refusing

    @property
    def undecided(self) -> bool:
        """A later read will tell how it ended. None can for serial control."""
        return self.fate is Fate.UNCONFIRMED and self.item != SERIAL_CONTROL

    @property
    def worth_retrying(self) -> bool:
        return self.undecided or self.fate is Fate.NOT_WRITTEN


class WriteReport(Struct, frozen=True):
    outcomes: tuple[Outcome, ...]

    def items(self, fate: Fate) -> list[int]:
        return [outcome.item for outcome in self.outcomes if outcome.fate is fate]
