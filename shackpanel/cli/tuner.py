from contextlib import suppress

import click

from shackpanel.cli.environment import Environment
from shackpanel.cli.failures import Refused
from shackpanel.core.ldg.commands import Action, Operate
from shackpanel.core.ldg.config import LdgConfig
from shackpanel.core.switch_config import SwitchConfig


@click.command()
@click.argument("device")
@click.argument("action", type=click.Choice([action.value for action in Action], case_sensitive=False))
@click.pass_obj
def tuner(environment: Environment, device: str, action: str) -> None:
    """Tune, bypass, or choose the tuner's mode or antenna.

    A tune needs a carrier, which this command never sends. A failed tune exits 1.
    """
    config = environment.device(device, LdgConfig, "a tuner")
    command = Operate(Action(action))
    with environment.connect(config) as connection:
        if command.action.moves_antenna and (radio := _transmitting_radio(environment, config)):
            raise Refused(f"{config.name}: Antenna not changed: {radio} is transmitting. Stop transmitting first.")
        click.echo(connection.run(command).message)


def _transmitting_radio(environment: Environment, config: LdgConfig) -> str:
    """Without the window or the recorder, nothing else would ask the switch."""
    if config.radio is not None:
        switch = environment.device(config.switch, SwitchConfig, "an antenna switch")
        with suppress(Refused), environment.connect(switch, passive=True) as connection:
            radio = connection.state.radio(config.radio)
            if radio and radio.transmitting:
                return switch.radio_label(config.radio)
    return ""
