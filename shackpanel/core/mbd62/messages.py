"""What the MBD-62 is told and says, on either link. Radios and antennas count from 1, as on its front."""

from msgspec import Struct

from shackpanel.core.framing import require_range

RADIOS = range(1, 3)
ANTENNAS = range(1, 7)
WIRE_NONE = 0x0F


def to_wire(antenna: int | None) -> int:
    return WIRE_NONE if antenna is None else antenna - 1


def from_wire(value: int) -> int | None:
    return None if value == WIRE_NONE else value + 1


def _check(radio: int, *antennas: int | None) -> None:
    require_range("The radio", radio, RADIOS[0], RADIOS[-1])
    for antenna in antennas:
        if antenna is not None:
            require_range("The antenna", antenna, ANTENNAS[0], ANTENNAS[-1])


def _antenna(number: int | None) -> str:
    return "no antenna" if number is None else f"antenna {number}"


class ReadFirmware(Struct, frozen=True):
    def __str__(self) -> str:
        return "read the firmware version"


class Firmware(Struct, frozen=True):
    major: int
    minor: int

    def __str__(self) -> str:
        return f"firmware {self.major}.{self.minor}"


class SetAntenna(Struct, frozen=True):
    radio: int
    antenna: int | None

    def __post_init__(self) -> None:
        _check(self.radio, self.antenna)

    def __str__(self) -> str:
        return f"radio {self.radio} to {_antenna(self.antenna)}"


class SetSplit(Struct, frozen=True):
    radio: int
    enable: bool
    split: int
    main: int

    def __post_init__(self) -> None:
        _check(self.radio, self.split, self.main)

    def __str__(self) -> str:
        setting = f"on, main antenna {self.main}, split antenna {self.split}" if self.enable else "off"
        return f"radio {self.radio} split {setting}"


class ReadStatus(Struct, frozen=True):
    def __str__(self) -> str:
        return "read status"


class Port(Struct, frozen=True):
    """One radio's half of the status."""

    antenna: int | None = None
    split_on: bool = False
    split_antenna: int | None = None  # may be reported while split is off
    send_active: bool = False
    bp: int | None = 0  # its meaning is not documented

    @property
    def split(self) -> int | None:
        return self.split_antenna if self.split_on else None

    def __str__(self) -> str:
        split = f", split {_antenna(self.split)}" if self.split_on else ""
        return f"{_antenna(self.antenna)}{split}{', send active' if self.send_active else ''}"


class Status(Struct, frozen=True):
    first: Port
    second: Port

    def port(self, radio: int) -> Port:
        return self.first if radio == 1 else self.second

    def fields(self) -> list[int]:
        """In the order that both links use."""
        both = (self.first, self.second)
        return [
            *(to_wire(port.antenna) for port in both),
            *(int(port.split_on) for port in both),
            *(to_wire(port.split_antenna) for port in both),
            *(int(port.send_active) for port in both),
            *(port.bp or 0 for port in both),
        ]

    @classmethod
    def from_fields(cls, fields: list[int]) -> "Status":
        """Eight fields leave BP unknown."""
        ports = (
            Port(from_wire(own[0]), bool(own[1]), from_wire(own[2]), bool(own[3]), own[4] if len(own) > 4 else None)
            for own in (fields[0::2], fields[1::2])
        )
        return cls(*ports)

    def __str__(self) -> str:
        return f"radio 1: {self.first}; radio 2: {self.second}"


Write = SetAntenna | SetSplit
Request = ReadFirmware | ReadStatus | Write
Reply = Firmware | Status | Write  # a serial write is answered with itself
