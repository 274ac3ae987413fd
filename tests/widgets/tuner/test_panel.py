import pytest
from PySide6.QtCore import Qt

from shackpanel.core.ldg.commands import Action
from tests.support.clicks import click
from tests.support.ldg import SYNC
from tests.support.waiting import wait_for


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
