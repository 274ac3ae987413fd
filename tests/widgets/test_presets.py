from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from shackpanel.widgets.preset_dialog import PresetDialog
from tests.support.clicks import click, press, spoken, type_into
from tests.support.devices import connected, device_toml
from tests.support.peers import wait_for

TRADE = """
[[preset]]
name = "Trade"
step = [{ device = "mbd62", radio = 1, antenna = 2 }, { device = "mbd62", radio = 2, antenna = 1 }]
"""


def switch_on_1_and_2(serve):
    box = serve("mbd62", "udp")
    box.act("select 1 1")
    box.act("select 2 2")
    return box


def test_a_preset_can_trade_antennas_by_its_key(qtbot, open_window, serve):
    window = open_window(device_toml("mbd62", switch_on_1_and_2(serve).link) + TRADE)
    connected(qtbot, *window.shack.devices)
    press("Ctrl+F1")
    wait_for(qtbot, lambda: window.presets.status.text() == "✓ Trade: 2 of 2 applied")
    assert spoken(window.docks[0].panel, 1, 2).endswith("selected")


def test_a_preset_reports_what_did_and_did_not_apply(qtbot, open_window, serve):
    box = switch_on_1_and_2(serve)
    box.act("key 1")
    window = open_window(
        device_toml("mbd62", box.link)
        + TRADE.replace("antenna = 2", "antenna = 5").replace("antenna = 1", "antenna = 6")
    )
    connected(qtbot, *window.shack.devices)
    click(window.presets.buttons[0])
    wait_for(qtbot, lambda: window.banner.text)
    assert (
        "Not applied: mbd62, Radio 1 to Antenna 5. Radio 1 cannot be switched now (transmitting)" in window.banner.text
    )
    assert "Applied: mbd62, Radio 2 to Antenna 6." in window.banner.text
    assert [port.antenna for port in box.simulator.ports.values()] == [1, 6]


def test_a_preset_is_made_in_the_dialog_from_the_antennas_in_use(qtbot, open_window, serve, shack_path):
    window = open_window(device_toml("mbd62", switch_on_1_and_2(serve).link) + device_toml("ldg", serve("ldg").link))
    connected(qtbot, *window.shack.devices)
    dialog = PresetDialog(window.shack, window)
    dialog.open()
    type_into(dialog.name, "Evening")
    click(dialog.present_button)
    QTest.keyClick(dialog.choices[-1], Qt.Key.Key_Down)
    click(dialog.save_button)
    steps = window.shack.file.load().preset("Evening").step
    assert [(step.radio, step.antenna, step.tuner) for step in steps] == [
        (1, 1, None),
        (2, 2, None),
        (None, None, "bypass"),
    ]
    assert [button.text() for button in window.presets.buttons] == ["Evening"]


def test_a_switch_that_is_not_connected_keeps_its_steps(open_window, udp_peer):
    window = open_window(device_toml("mbd62", udp_peer.link) + TRADE)
    dialog = PresetDialog(window.shack, window)
    dialog.open()
    click(dialog.present_button)
    click(dialog.save_button)
    assert [step.antenna for step in window.shack.file.load().preset("Trade").step] == [2, 1]
