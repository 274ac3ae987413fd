"""A tuner's keys in the shack file."""

from collections.abc import Iterator
from typing import Annotated, Literal

from msgspec import Meta
from msgspec.structs import replace

from shackpanel.core.address import Program, Source, parse_source
from shackpanel.core.config import ConfigError, DeviceConfig, Place, Problem, fold_name

CarrierMode = Literal["RTTY", "FM", "AM", "CW"]

MIN_CALIBRATION, MAX_CALIBRATION = 0.05, 20.0
HIGH_TUNE_POWER = 50  # per cent


class LdgConfig(DeviceConfig, frozen=True, kw_only=True):
    meter: bool = False
    supply_volts: Annotated[float, Meta(ge=9, le=18)] = 13.8
    calibration: Annotated[float, Meta(ge=MIN_CALIBRATION, le=MAX_CALIBRATION)] = 1.0  # multiplies the watts
    swr_warning: Annotated[float, Meta(ge=1.1, le=10)] = 3.0
    switch: str = ""  # with `radio`, the radio that this tuner serves
    radio: int | None = None
    rigctld: str = ""  # turns one-button tune on
    tune_power: Annotated[int, Meta(ge=1, le=100)] = 10  # per cent of the radio's full power
    tune_mode: CarrierMode = "RTTY"

    @property
    def rig(self) -> Source | None:
        text = self.rigctld.strip()
        return parse_source(text if "://" in text else f"rigctld://{text}") if text else None

    def calibrated(self, shown_watts: float, true_watts: float) -> "LdgConfig":
        """This tuner, reading `true_watts` where it now reads `shown_watts`."""
        factor = self.calibration * true_watts / shown_watts
        if not MIN_CALIBRATION <= factor <= MAX_CALIBRATION:
            raise ConfigError(f"{true_watts:g} W is too far from the {shown_watts:.0f} W measured. Check the figure.")
        return replace(self, calibration=round(factor, 4))

    def problems(self) -> Iterator[Problem]:
        yield from super().problems()
        if self.switch and self.radio is None:
            yield Problem(("switch",), f'{self.name} names a switch but no radio. Add a line such as "radio = 1".')
        if self.radio is not None and not self.switch:
            yield Problem(("radio",), f'{self.name} names a radio but not its switch. Add "switch" with its name.')
        try:
            usable = self.rig is None or self.rig.program is Program.RIGCTLD
        except ValueError:
            usable = False
        if not usable:
            yield Problem(("rigctld",), f'"{self.rigctld}" is not the address of a rigctld. Use 127.0.0.1:4532.')

    def warnings(self) -> Iterator[Problem]:
        if self.rigctld and self.tune_power > HIGH_TUNE_POWER:
            yield Problem(("tune_power",), f"{self.tune_power} % is a lot to tune with. Check the tuner's limit.")

    def references(self) -> Iterator[tuple[Place, str, int]]:
        if self.switch and self.radio is not None:
            yield ("switch",), self.switch, self.radio

    def with_switch_renamed(self, old: str, new: str | None) -> "LdgConfig":
        if fold_name(self.switch) != fold_name(old):
            return self
        return replace(self, switch="", radio=None) if new is None else replace(self, switch=new)
