"""What the tuner can be asked to do, and what it can be told."""

from enum import StrEnum

from shackpanel.core.events import Command, Hint


class Action(StrEnum):
    MEMORY = "memory"
    FULL = "full"
    BYPASS = "bypass"
    AUTO = "auto"
    MANUAL = "manual"
    TOGGLE = "toggle"
    ANT1 = "ant1"
    ANT2 = "ant2"

    @property
    def tunes(self) -> bool:
        return self in (Action.MEMORY, Action.FULL)

    @property
    def moves_antenna(self) -> bool:
        return self in (Action.TOGGLE, Action.ANT1, Action.ANT2)


class Operate(Command, frozen=True):
    action: Action


class Transmitter(Hint, frozen=True):
    """The name of the tuner's radio while that is known to be transmitting; otherwise empty."""

    keyed: str
