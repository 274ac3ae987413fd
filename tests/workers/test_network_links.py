"""Every kind of device over network links that misbehave. The four run side by side, as time-outs take seconds."""

import socket

import pytest

from shackpanel.core.switch import Select
from tests.support.devices import COMMANDS, connected, device_toml, result_of
from tests.support.peers import free_port
from tests.support.tcp import Relay, TcpPeer, babbling, echoing, silent
from tests.support.waiting import wait_for

ASK = bytes.fromhex("FE 01 FD")
ON_1, ON_3 = b"0.1.0.0.f.f.0.0.0.0.ff", b"2.1.0.0.f.f.0.0.0.0.ff"


@pytest.mark.parametrize(
    ("behaviour", "cause"), [(silent, "No answer from the"), (babbling, "wrong device"), (echoing, "only echoes")]
)
def test_a_far_end_that_is_not_the_device_is_never_connected(qtbot, closing, open_shack, behaviour, cause):
    shack = open_shack(
        "".join(device_toml(kind, closing(TcpPeer(behaviour)).link, "delay_ms = 0") for kind in COMMANDS)
    )
    seen = []
    for device in shack.devices:
        device.changed.connect(seen.append)
    wait_for(qtbot, lambda: all(device.settled for device in shack.devices))
    assert not any(snapshot.live for snapshot in seen)
    for device in shack.devices:
        # A PRC is only ever answered, so an echo has nothing to send back.
        assert ("No answer" if (device.name, behaviour) == ("prc", echoing) else cause) in device.snapshot.problem
        assert result_of(qtbot, device, COMMANDS[device.name]).message.startswith("Not sent")


def test_another_kind_of_device_is_never_connected(qtbot, serve, open_shack):
    pairs = [(kind, other) for kind in COMMANDS for other in COMMANDS if kind != other]
    shack = open_shack("".join(device_toml(a, serve(b).link, "delay_ms = 0", name=f"{a} on {b}") for a, b in pairs))
    wait_for(qtbot, lambda: all(device.settled for device in shack.devices))
    assert [device.name for device in shack.devices if device.snapshot.live] == []


def test_a_refused_connection_says_so(qtbot, open_shack):
    (device,) = open_shack(device_toml("ldg", f"socket://127.0.0.1:{free_port()}")).devices
    wait_for(qtbot, lambda: device.settled)
    assert "refused the connection" in device.snapshot.problem


def test_a_half_dead_connection_fails_the_command_and_is_replaced(qtbot, closing, serve, open_shack):
    relays = {kind: closing(Relay(serve(kind).link)) for kind in COMMANDS}
    shack = open_shack("".join(device_toml(kind, relay.link, "delay_ms = 200") for kind, relay in relays.items()))
    connected(qtbot, *shack.devices)
    results = []
    for device in shack.devices:
        relays[device.name].freeze()
        device.send(COMMANDS[device.name], results.append)
    wait_for(qtbot, lambda: len(results) == len(COMMANDS))
    assert not any(result.ok for result in results)
    wait_for(qtbot, lambda: all(len(relay.clients) > 1 for relay in relays.values()))
    connected(qtbot, *shack.devices)
    assert [shack.device(kind).snapshot.state.radios[0].antenna for kind in ("mbd62", "moas")] == [None, None]


def test_a_slow_link_works_with_the_default_time_outs(qtbot, closing, serve, open_shack):
    shack = open_shack("".join(device_toml(kind, closing(Relay(serve(kind).link, 0.15)).link) for kind in COMMANDS))
    connected(qtbot, *shack.devices)
    results = []
    for device in shack.devices:
        device.send(COMMANDS[device.name], results.append)
    qtbot.waitUntil(lambda: len(results) == len(COMMANDS), timeout=60_000)
    assert [result.message for result in results if not result.ok] == []


def test_late_duplicated_and_foreign_udp_replies_confirm_nothing(qtbot, closing, udp_peer, open_shack):
    stranger = closing(socket.socket(socket.AF_INET, socket.SOCK_DGRAM))

    def answer():
        *earlier, asker = udp_peer.askers
        for old in set(earlier[-3:]) - {asker}:
            udp_peer.write(ON_3, old)
        stranger.sendto(ON_3, asker)
        udp_peer.write(ON_1, asker)
        return ON_1

    udp_peer.replies[ASK] = answer
    (device,) = open_shack(device_toml("mbd62", udp_peer.link)).devices
    shown = set()
    device.changed.connect(lambda snapshot: shown.update(radio.antenna for radio in snapshot.state.radios[:1]))
    connected(qtbot, device)
    assert "did not switch" in result_of(qtbot, device, Select(1, 3)).message
    assert shown == {1}
