"""What the tests that run over every kind of device need to know about each."""

from shackpanel.core.ldg.commands import Action, Operate
from shackpanel.core.prc.commands import WriteSettings
from shackpanel.core.switch import Select
from tests.support.waiting import wait_for

COMMANDS = {
    "mbd62": Select(1, 1),
    "moas": Select(1, 1),
    "ldg": Operate(Action.BYPASS),
    "prc": WriteSettings({23: 7}),
}
_STATION = "radio = [{ number = 1 }]\nantenna = [{ number = 1, relays = { 1 = [0, 8] } }]\n"


def device_toml(kind, link, extra="", name=None):
    head = f'[[device]]\nname = "{name or kind}"\nkind = "{kind}"\nlink = "{link}"\n'
    return f"{head}{_STATION if kind == 'moas' else ''}{extra}\n"


def connected(qtbot, *devices):
    wait_for(qtbot, lambda: all(device.snapshot.live for device in devices))


def result_of(qtbot, device, command):
    results = []
    device.send(command, results.append)
    wait_for(qtbot, lambda: results)
    return results[0]
