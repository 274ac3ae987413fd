import pytest
from PySide6.QtCore import Qt

from shackpanel.core.ldg.commands import Action
from shackpanel.widgets.tuner.calibration_dialog import CalibrationDialog
from shackpanel.widgets.tuner.panel import TunerPanel
from shackpanel.widgets.tuner.tune_log_dialog import TuneLogDialog
from tests.support.clicks import choose_files, click
from tests.support.ldg import SYNC
from tests.support.peers import wait_for


@pytest.fixture
def open_panel(qtbot, open_shack):
    def open_(link, keys=""):
        shack = open_shack(f'[[device]]\nname = "Tuner"\nkind = "ldg"\nlink = "{link}"\n{keys}')
        panel = TunerPanel(shack, shack.devices[0])
        qtbot.addWidget(panel)
        with qtbot.waitActive(panel):
            panel.show()
        wait_for(qtbot, panel.buttons[Action.MEMORY].isEnabled)
        return panel

    return open_


@pytest.fixture
def panel(open_panel, pty_peer):
    pty_peer.replies = {b" Z": SYNC}
    return open_panel(pty_peer.link)


def commands(peer):
    return peer.stream.replace(b" X", b"").replace(b" Z", b"")


def test_each_button_sends_its_letter_and_shows_only_what_the_tuner_answers(qtbot, panel, pty_peer):
    pty_peer.replies |= {b" P": b"P", b" C": b"A", b" M": b"M", b" A": iter([b"1", b"2", b"1", b"2"]).__next__}
    assert panel.buttons[Action.ANT2].accessibleName() == "Antenna 2, unknown"
    for action in (Action.AUTO, Action.MANUAL, Action.BYPASS, Action.ANT2, Action.ANT1):
        click(panel.buttons[action])
        assert not panel.buttons[action].text().startswith("✓")
        wait_for(qtbot, lambda action=action: panel.buttons[action].text().startswith("✓"))
    click(panel.buttons[Action.TOGGLE])
    wait_for(qtbot, lambda: panel.buttons[Action.ANT2].accessibleName() == "Antenna 2, selected")
    assert commands(pty_peer) == b" C M P A A A A"
    assert panel.buttons[Action.AUTO].accessibleName() == "Automatic tuning, not selected"


@pytest.mark.parametrize(
    ("action", "sent", "reply", "words"),
    [
        (Action.MEMORY, b" T", b"T", "Good match"),
        (Action.FULL, b" F", b"M", "Fair match"),
        (Action.FULL, b" F", b"F", "Tune failed"),
    ],
)
def test_a_tune_is_busy_and_then_gives_its_result_in_words(qtbot, panel, pty_peer, action, sent, reply, words):
    click(panel.buttons[action])
    wait_for(qtbot, lambda: commands(pty_peer) == sent and "Tuning" in panel.status.text())
    click(panel.buttons[Action.TOGGLE])
    wait_for(qtbot, lambda: "is tuning" in panel.banner.text)
    pty_peer.write(reply)
    wait_for(qtbot, lambda: words in panel.status.text())
    assert commands(pty_peer) == sent


def test_shortcuts_need_alt_and_work_when_compact(qtbot, panel, pty_peer):
    pty_peer.replies |= {b" M": b"M"}
    panel.set_compact(True)
    panel.buttons[Action.MEMORY].setFocus()
    qtbot.keyClicks(panel.focusWidget(), "tfbam12gk")
    for key in "km":
        qtbot.keyClick(panel.focusWidget(), key, Qt.KeyboardModifier.AltModifier)
    wait_for(qtbot, lambda: panel.device.snapshot.state.mode)
    assert commands(pty_peer) == b" M"


def test_tab_visits_the_buttons_in_reading_order(qtbot, panel):
    panel.buttons[Action.MEMORY].setFocus()
    for button in panel.buttons.values():
        assert button.hasFocus()
        qtbot.keyClick(button, Qt.Key.Key_Tab)
    assert panel.minimumSizeHint().width() <= 400


def test_a_lost_tuner_looks_stale(qtbot, serve, open_panel):
    tuner = serve("ldg")
    panel = open_panel(tuner.link, "meter = true")
    click(panel.buttons[Action.BYPASS])
    wait_for(qtbot, lambda: panel.status.text() == "Bypassed")
    tuner.act("unplug")
    wait_for(qtbot, lambda: panel.buttons[Action.BYPASS].accessibleName() == "Bypass, selected, stale")
    assert not panel.buttons[Action.BYPASS].isEnabled()
    assert panel.meter.forward.accessibleName() == "Forward power, no reading"


def test_the_meter_warns_draws_and_says_when_its_stream_stops(qtbot, serve, open_panel):
    tuner = serve("ldg", "pty")
    meter = open_panel(tuner.link, "meter = true").meter
    for line in ("swr 4", "band 40m", "key"):
        tuner.act(line)
    wait_for(qtbot, lambda: "High SWR on 40m" in meter.remark.text())
    assert meter.forward.accessibleName() == "Forward power, 100 W, peak 100 W"
    assert meter.reflected.accessibleName() == "Reflected power, 36 W, peak 36 W"
    assert meter.swr.accessibleName() == "SWR, 4.0, peak 4.0"
    wait_for(qtbot, lambda: 99.7 in meter.trace.forward.getData()[1])
    tuner.act("meter off")
    wait_for(qtbot, lambda: "No meter data" in meter.remark.text())
    assert meter.forward.accessibleName() == "Forward power, 0 W"


def test_calibrating_by_the_true_watts_is_saved_and_used(qtbot, serve, open_panel, shack_path):
    tuner = serve("ldg")
    panel = open_panel(tuner.link, "meter = true")
    panel.menu_actions()[1].trigger()
    dialog = panel.findChild(CalibrationDialog)
    assert not dialog.apply.isEnabled()
    tuner.act("key")
    wait_for(qtbot, dialog.apply.isEnabled)
    dialog.true_watts.setValue(3000)
    click(dialog.apply)
    assert "too far" in dialog.banner.text
    dialog.true_watts.setValue(40)
    click(dialog.apply)
    wait_for(qtbot, lambda: panel.meter.forward.level.figure == "40 W")
    assert "calibration = 0.4012" in shack_path.read_text()


def test_the_log_lists_and_saves_tunes(qtbot, serve, open_panel, tmp_path, monkeypatch):
    tuner = serve("ldg")
    panel = open_panel(tuner.link, "meter = true")
    panel.menu_actions()[0].trigger()
    dialog = panel.findChild(TuneLogDialog)
    click(panel.buttons[Action.ANT2])
    wait_for(qtbot, lambda: panel.device.snapshot.state.antenna)
    tuner.act("key")
    wait_for(qtbot, lambda: panel.device.snapshot.state.meter.carrier)
    click(panel.buttons[Action.MEMORY])
    wait_for(qtbot, dialog.table.topLevelItemCount)
    assert [dialog.table.topLevelItem(0).text(column) for column in (1, 2, 3)] == ["20m", "Ant 2", "Good match"]
    choose_files(monkeypatch, [tmp_path / "tunes.csv"])
    click(dialog.save)
    assert (tmp_path / "tunes.csv").read_text().endswith("Z,20m,,2,good\n")
