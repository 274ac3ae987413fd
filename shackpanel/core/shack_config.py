"""A whole shack: its devices and presets, and the rules between them."""

from collections.abc import Iterator
from itertools import combinations
from typing import Annotated, Literal

from msgspec import Meta, Struct
from msgspec.structs import replace

from shackpanel.core.address import Transport
from shackpanel.core.config import (
    ConfigError,
    DeviceConfig,
    Problem,
    Section,
    find_named,
    fold_name,
    name_problems,
)
from shackpanel.core.switch_config import SwitchConfig

MAX_DEVICES = 100

TunerSetting = Literal["bypass", "auto", "manual", "ant1", "ant2"]  # a preset never starts a tune


class PresetStep(Section, frozen=True, kw_only=True):
    """Either a radio's antenna on a switch, or one setting of a tuner."""

    device: str
    radio: int | None = None
    antenna: Annotated[int, Meta(ge=0)] | Literal["none"] | None = None
    tuner: TunerSetting | None = None


class Preset(Section, frozen=True, kw_only=True):
    name: str
    step: tuple[PresetStep, ...] = ()


class ShackConfig(Struct, frozen=True):
    devices: tuple[DeviceConfig, ...] = ()
    presets: tuple[Preset, ...] = ()

    def device(self, name: str) -> DeviceConfig:
        return find_named(self.devices, name, "device")

    def preset(self, name: str) -> Preset:
        return find_named(self.presets, name, "preset")

    def with_device(self, old: DeviceConfig | None, new: DeviceConfig | None) -> "ShackConfig":
        """Add (`old` is None), change or remove (`new` is None) a device, and whatever names it."""
        if old is None:
            return replace(self, devices=(*self.devices, new)) if new else self
        if new and new.key != old.key:
            new = replace(new, id=old.key)
        devices = [kept for each in self.devices if (kept := new if each.key == old.key else each)]
        if new and new.name == old.name:
            return replace(self, devices=tuple(devices))
        name = new.name if new else None
        return ShackConfig(
            tuple(device.with_switch_renamed(old.name, name) for device in devices),
            tuple(_with_device_renamed(preset, old.name, name) for preset in self.presets),
        )

    def problems(self) -> Iterator[Problem]:
        if len(self.devices) > MAX_DEVICES:
            yield Problem(("device", MAX_DEVICES), f"A shack can have at most {MAX_DEVICES} devices.")
            return
        for index, device in enumerate(self.devices):
            own = list(device.problems()) or self._clashes(device, self.devices[:index])
            yield from (problem.under("device", index) for problem in own)
        for index, preset in enumerate(self.presets):
            yield from (problem.under("preset", index) for problem in self._preset_problems(index, preset))

    def check(self) -> None:
        for problem in self.problems():
            raise ConfigError(problem.message, problem.place)

    def clash_in(self, preset: Preset) -> str:
        """Why it could never apply in full. The file still loads, since a later edit of a switch can cause this."""
        for first, second in combinations(preset.step, 2):
            switch, one, other = self.device(first.device), first.antenna, second.antenna
            if (
                isinstance(switch, SwitchConfig)
                and switch is self.device(second.device)
                and isinstance(one, int)
                and isinstance(other, int)
                and switch.conflict(one, other)
            ):
                names = " and ".join(dict.fromkeys(map(switch.antenna_label, (one, other))))
                return f'Preset "{preset.name}": two radios of {switch.name} cannot be on {names} at once.'
        return ""

    def _clashes(self, device: DeviceConfig, earlier: tuple[DeviceConfig, ...]) -> Iterator[Problem]:
        for other in earlier:
            if fold_name(other.name) == fold_name(device.name):
                yield Problem(("name",), f'Two devices are named "{device.name}".')
            elif other.key == device.key:
                yield Problem(("id",), f'{device.name} and {other.name} have one id, "{device.key}". Change one.')
            elif _same_port(device, other):
                yield Problem(("link",), f"{device.name} and {other.name} are both on {device.address}.")
        for place, switch, radio in device.references():
            try:
                self._switch(switch).find_radio(str(radio))
            except ConfigError as error:
                yield Problem(place, f"{device.name}: {error}")

    def _switch(self, name: str) -> SwitchConfig:
        return find_named((each for each in self.devices if isinstance(each, SwitchConfig)), name, "switch")

    def _preset_problems(self, index: int, preset: Preset) -> Iterator[Problem]:
        yield from name_problems(preset.name, "A preset", required=True)
        if any(fold_name(other.name) == fold_name(preset.name) for other in self.presets[:index]):
            yield Problem(("name",), f'Two presets are named "{preset.name}".')
        radios_set = set()
        for position, step in enumerate(preset.step):
            try:
                self._check_step(step)
                target = (fold_name(step.device), step.radio)
                if step.radio is not None and target in radios_set:
                    raise ConfigError(f"radio {step.radio} of {step.device} is set twice.")
                radios_set.add(target)
            except ConfigError as error:
                yield Problem(("step", position), f'Preset "{preset.name}": {error}')

    def _check_step(self, step: PresetStep) -> None:
        device = self.device(step.device)
        if isinstance(device, SwitchConfig):
            if step.radio is None or step.antenna is None or step.tuner:
                raise ConfigError(f"a step for {device.name} has a radio and an antenna, and nothing else.")
            device.find_radio(str(step.radio))
            device.find_antenna(str(step.antenna))
        elif device.kind != "ldg":
            raise ConfigError(f"{device.name} is not a switch or a tuner.")
        elif not step.tuner or step.radio is not None or step.antenna is not None:
            raise ConfigError(f'a step for {device.name} has a setting such as tuner = "bypass", and nothing else.')


def _same_port(first: DeviceConfig, second: DeviceConfig) -> bool:
    if first.usb_serial and second.usb_serial and first.usb_serial != second.usb_serial:
        return False
    try:
        return first.address.transport is Transport.PORT and first.address == second.address
    except ValueError:
        return False  # reported as that device's own problem


def _with_device_renamed(preset: Preset, old: str, new: str | None) -> Preset:
    steps = []
    for step in preset.step:
        if fold_name(step.device) != fold_name(old):
            steps.append(step)
        elif new is not None:
            steps.append(replace(step, device=new))
    return replace(preset, step=tuple(steps))
