"""USB adapters that vanish and come back. Pseudo-terminals stand in for them, in a made-up list of ports."""

import pytest

from shackpanel.workers import ports
from shackpanel.workers.ports import Port
from tests.support.devices import COMMANDS, connected, device_toml, result_of
from tests.support.waiting import wait_for


@pytest.fixture
def plug(tmp_path, monkeypatch):
    """plug("ttyUSB0", server, "SERIAL") returns the port's name."""
    plugged = {}
    monkeypatch.setattr(ports, "available_ports", lambda: list(plugged.values()))

    def plug_in(name, server, usb_serial):
        path = tmp_path / name
        path.unlink(missing_ok=True)
        path.symlink_to(server.link)
        plugged[name] = Port(str(path), "USB serial", usb_serial)
        return path

    return plug_in


@pytest.mark.parametrize("kind", COMMANDS)
def test_unplugged_mid_command_and_back_under_another_name(qtbot, serve, open_shack, plug, kind):
    first, twin, returned = (serve(kind, "pty") for _ in range(3))
    (device,) = open_shack(device_toml(kind, plug("ttyUSB0", first, "OURS"))).devices
    connected(qtbot, device)
    results = []
    first.act("unplug")
    device.send(COMMANDS[kind], results.append)
    plug("ttyUSB0", twin, "THEIRS")
    first.close()
    wait_for(qtbot, lambda: "The USB adapter OURS" in device.snapshot.problem)
    assert [result.ok for result in results] == [False]
    plug("ttyUSB1", returned, "OURS")
    connected(qtbot, device)
    assert not twin.received
    assert result_of(qtbot, device, COMMANDS[kind]).ok


def test_a_stored_serial_number_finds_the_adapter_at_the_start(qtbot, serve, open_shack, plug):
    ours, twin = serve("mbd62", "pty"), serve("mbd62", "pty")
    plug("ttyUSB1", ours, "OURS")
    (device,) = open_shack(device_toml("mbd62", plug("ttyUSB0", twin, "THEIRS"), 'usb_serial = "OURS"')).devices
    connected(qtbot, device)
    assert ours.received and not twin.received


def test_a_serial_number_that_two_ports_share_identifies_neither():
    found = [Port("COM3", "", "0001"), Port("COM4", "", "0001"), Port("COM5", "", "A1")]
    assert [ports.usb_serial_of(port.name, found) for port in found] == ["", "", "A1"]
