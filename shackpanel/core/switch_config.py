"""The radios and antennas of an antenna switch."""

import re
from collections.abc import Iterator, Sequence
from typing import ClassVar, TypeVar

from shackpanel.core.address import Source, parse_source
from shackpanel.core.bands import Band
from shackpanel.core.config import ConfigError, DeviceConfig, Problem, Section, fold_name, name_problems

NO_ANTENNA = "none"


class RadioConfig(Section, frozen=True, kw_only=True):
    number: int
    name: str = ""
    follow: str = ""

    @property
    def label(self) -> str:
        return self.name.strip() or f"Radio {self.number}"

    @property
    def source(self) -> Source | None:
        return parse_source(self.follow) if self.follow.strip() else None


class AntennaConfig(Section, frozen=True, kw_only=True):
    number: int
    name: str = ""
    bands: tuple[Band, ...] = ()

    @property
    def label(self) -> str:
        return self.name.strip() or f"Antenna {self.number}"


_Numbered = TypeVar("_Numbered", RadioConfig, AntennaConfig)


class SwitchConfig(DeviceConfig, frozen=True, kw_only=True):
    """`radio` and `antenna` are what the file lists; `radios` and `antennas` are what the switch offers."""

    RADIO_NUMBERS: ClassVar[range]
    ANTENNA_NUMBERS: ClassVar[range]

    radio: tuple[RadioConfig, ...] = ()
    antenna: tuple[AntennaConfig, ...] = ()

    @property
    def radios(self) -> Sequence[RadioConfig]:
        return self.radio

    @property
    def antennas(self) -> Sequence[AntennaConfig]:
        return self.antenna

    def reaches(self, radio: int, antenna: int) -> bool:
        return True

    def can_transmit(self, antenna: int) -> bool:
        return True

    def conflict(self, first: int, second: int) -> bool:
        """Whether two radios may not have these antennas at once."""
        return first == second

    def radio_label(self, number: int) -> str:
        return next((radio.label for radio in self.radios if radio.number == number), f"Radio {number}")

    def antenna_label(self, number: int | None) -> str:
        if number is None:
            return "no antenna"
        return next((each.label for each in self.antennas if each.number == number), f"Antenna {number}")

    def find_radio(self, text: str) -> int:
        return self._find(self.radios, text, "radio")

    def find_antenna(self, text: str) -> int | None:
        return None if fold_name(text) == NO_ANTENNA else self._find(self.antennas, text, "antenna")

    def _find(self, items: Sequence[_Numbered], text: str, what: str) -> int:
        for item in items:
            if _means(text, item):
                return item.number
        choices = ", ".join(f"{item.number} ({item.label})" for item in items) or "none yet"
        raise ConfigError(f'{self.name} has no {what} "{text}". It has: {choices}.')

    def problems(self) -> Iterator[Problem]:
        yield from super().problems()
        yield from _numbering_problems("radio", self.radio, self.radios, self.RADIO_NUMBERS)
        yield from _numbering_problems("antenna", self.antenna, self.antennas, self.ANTENNA_NUMBERS)
        for index, radio in enumerate(self.radio):
            try:
                _ = radio.source
            except ValueError as error:
                yield Problem(("radio", index, "follow"), f"{radio.label}: {error}")
        for index, antenna in enumerate(self.antenna):
            if fold_name(antenna.name) == NO_ANTENNA:
                yield Problem(("antenna", index, "name"), f'"{antenna.name}" means no antenna. Pick another name.')


def _means(text: str, item: RadioConfig | AntennaConfig) -> bool:
    return fold_name(text) == fold_name(item.label) or bool(re.fullmatch(f"0*{item.number}", text.strip()))


def _numbering_problems(
    what: str, listed: Sequence[_Numbered], offered: Sequence[_Numbered], allowed: range
) -> Iterator[Problem]:
    """Each name and number must pick out one item, or a command could move the wrong relay."""
    for index, item in enumerate(listed):
        whose = f"{what.capitalize()} {item.number}"
        if item.number not in allowed:
            message = f"{whose} is out of range: {what}s are numbered {allowed[0]} to {allowed[-1]}."
            yield Problem((what, index, "number"), message)
        if any(other.number == item.number for other in listed[:index]):
            yield Problem((what, index, "number"), f"{whose} is listed twice.")
        yield from (problem.under(what, index) for problem in name_problems(item.name, whose))
        for other in offered:
            if other.number != item.number and _means(item.name, other):
                message = f'{whose} is named "{item.name}", which also means {what} {other.number}.'
                yield Problem((what, index, "name"), message)
