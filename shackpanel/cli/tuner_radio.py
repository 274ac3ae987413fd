"""Asks a tuner's switch and rigctld for what a running shack would know already."""

from collections.abc import Iterable
from contextlib import suppress

from shackpanel.cli.environment import Environment
from shackpanel.cli.event_loop import run_until
from shackpanel.cli.failures import Refused
from shackpanel.core.address import Program
from shackpanel.core.ldg.commands import Transmitter
from shackpanel.core.ldg.config import LdgConfig
from shackpanel.core.switch import RadioState
from shackpanel.core.switch_config import SwitchConfig
from shackpanel.shack.device import Device, DeviceHandle
from shackpanel.shack.rigs import Rig

RIG_PATIENCE = 4.0  # a rigctld that does not answer must not lock the tuner


class TunerRadio:
    def __init__(self, environment: Environment, config: LdgConfig, opened: Iterable[DeviceHandle] = ()) -> None:
        """If the switch is among `opened`, its port cannot be opened a second time."""
        self._environment, self._config = environment, config
        self._switch = environment.device(config.switch, SwitchConfig, "a switch") if config.switch else None
        self._open_switch = next((device for device in opened if device.config == self._switch), None)
        radios = self._switch.radios if self._switch else ()
        radio = next((each for each in radios if each.number == config.radio), None)
        self._name = radio.label if radio else "the radio"
        self._rigctld = config.rig or (radio.source if radio else None)

    def tell(self, tuner: Device) -> None:
        """If the radio is transmitting, the tuner then refuses to change its antenna."""
        if self._rig_transmitting() or ((radio := self._state()) and radio.transmitting):
            tuner.inform(Transmitter(self._name))

    def antenna_name(self) -> str:
        radio = self._state()
        return self._switch.antenna_label(radio.antenna) if self._switch and radio else ""

    def _state(self) -> RadioState | None:
        radio: RadioState | None = None
        if self._open_switch:
            snapshot = self._open_switch.snapshot
            radio = snapshot.state.radio(self._config.radio) if snapshot.live else None
        elif self._switch:
            with suppress(Refused), self._environment.connect(self._switch, passive=True) as connection:
                radio = connection.state.radio(self._config.radio)
        return radio

    def _rig_transmitting(self) -> bool:
        if self._rigctld is None or self._rigctld.program is not Program.RIGCTLD:
            return False
        rig = Rig(self._rigctld)
        try:
            run_until(lambda: rig.snapshot.live or rig.snapshot.problem, RIG_PATIENCE)
            return rig.heard().transmitting
        finally:
            rig.stop()
            rig.wait()
