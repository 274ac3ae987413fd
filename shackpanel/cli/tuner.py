import time
from contextlib import closing, suppress

import click

from shackpanel.cli.environment import Environment
from shackpanel.cli.failures import Refused
from shackpanel.core.address import Program
from shackpanel.core.ldg.commands import Action, Operate
from shackpanel.core.ldg.config import LdgConfig
from shackpanel.core.ldg.state import Tuned
from shackpanel.core.switch import RadioState
from shackpanel.core.switch_config import SwitchConfig
from shackpanel.storage.tune_log import Tune, TuneLog

RIG_PATIENCE = 4.0  # a rigctld that does not answer must not lock the tuner


@click.command()
@click.argument("device")
@click.argument("action", type=click.Choice([action.value for action in Action], case_sensitive=False))
@click.pass_obj
def tuner(environment: Environment, device: str, action: str) -> None:
    """Tune, bypass, or choose the tuner's mode or antenna.

    A tune needs a carrier, which this command never sends. A failed tune exits 1.
    """
    from shackpanel.shack.device import Device

    config = environment.device(device, LdgConfig, "a tuner")
    command = Operate(Action(action))
    with environment.connect(config) as connection:
        if not isinstance(connection.device, Device):  # the window or the recorder keeps watch, and the log
            click.echo(connection.run(command).message)
            return
        station = _Station(environment, config)
        if command.action.moves_antenna and station.transmitting():
            raise Refused(f"{config.name}: Antenna not changed: {station.radio_name} is transmitting. Stop first.")
        events: list[object] = []
        connection.device.reported.connect(lambda event, _: events.append(event))
        try:
            click.echo(connection.run(command).message)
        finally:
            if tuned := next((event for event in events if isinstance(event, Tuned)), None):
                station.log(tuned)


class _Station:
    """Asks the tuner's switch and rigctld for what a running shack would know already."""

    def __init__(self, environment: Environment, config: LdgConfig) -> None:
        self._environment, self._config = environment, config
        self._switch = environment.device(config.switch, SwitchConfig, "a switch") if config.switch else None
        radios = self._switch.radios if self._switch else ()
        radio = next((each for each in radios if each.number == config.radio), None)
        self.radio_name = radio.label if radio else "the radio"
        self._rigctld = config.rig or (radio.source if radio else None)

    def transmitting(self) -> bool:
        radio = self._radio()
        return bool(radio and radio.transmitting) or self._rig_transmitting()

    def log(self, tuned: Tuned) -> None:
        at, radio = time.time(), self._radio()
        antenna = self._switch.antenna_label(radio.antenna) if self._switch and radio else ""
        with closing(TuneLog(self._environment.data_dir)) as log:
            log.add(Tune.of(self._config.key, at, tuned, antenna))

    def _radio(self) -> RadioState | None:
        radio: RadioState | None = None
        if self._switch:
            with suppress(Refused), self._environment.connect(self._switch, passive=True) as connection:
                radio = connection.state.radio(self._config.radio)
        return radio

    def _rig_transmitting(self) -> bool:
        from shackpanel.cli.event_loop import run_until
        from shackpanel.shack.rigs import Rig

        if self._rigctld is None or self._rigctld.program is not Program.RIGCTLD:
            return False
        rig = Rig(self._rigctld)
        try:
            run_until(lambda: rig.snapshot.live or rig.snapshot.problem, RIG_PATIENCE)
            return rig.heard().transmitting
        finally:
            rig.stop()
            rig.wait()
