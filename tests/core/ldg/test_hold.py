import pytest

from shackpanel.core.events import LinkState, Snapshot
from shackpanel.core.ldg.commands import Action
from shackpanel.core.ldg.hold import Hold
from shackpanel.core.ldg.state import LdgState, MeterState, Stream


def tuner(stream=Stream.OFF, carrier=False, pending=(), link=LinkState.CONNECTED):
    return Snapshot(link, LdgState(pending=pending, meter=MeterState(stream, carrier=carrier)))


TUNING, POWER, LOST = tuner(pending=(Action.FULL,)), tuner(Stream.LIVE, True), tuner(link=LinkState.LOST)
SILENT = "tuner fell silent while in use"


def play(*steps):
    hold = Hold()
    for now, snapshot, reason in steps:
        hold.update(snapshot, now)
        assert hold.reason == reason, now
    return hold


def test_a_tuner_that_was_idle_holds_nothing_when_it_is_lost():
    assert not play((0, tuner(pending=(Action.BYPASS,)), ""), (1, LOST, "")).blind


def test_the_meter_ends_the_hold_as_soon_as_it_shows_no_power():
    play((0, TUNING, "tuning"), (2, POWER, "tuner shows power"), (2.5, tuner(Stream.LIVE), ""))


@pytest.mark.parametrize("idle", [tuner(), tuner(Stream.SILENT)])
def test_without_a_meter_the_operator_gets_three_seconds_to_unkey(idle):
    ended = "tune just ended"
    assert not play((0, TUNING, "tuning"), (2, idle, ended), (4.9, idle, ended), (5, idle, "")).blind


@pytest.mark.parametrize(
    ("busy", "reason", "gone"),
    [(TUNING, "tuning", LOST), (POWER, "tuner shows power", LOST), (POWER, "tuner shows power", tuner(Stream.SILENT))],
)
def test_a_tuner_that_falls_silent_in_use_holds_for_twenty_seconds(busy, reason, gone):
    assert play((0, busy, reason), (1, gone, SILENT), (20.9, gone, SILENT), (21, gone, "")).blind


def test_after_reconnecting_it_waits_for_the_first_reading():
    back = (2, tuner(Stream.STARTING), SILENT), (3, tuner(Stream.LIVE), "")
    assert not play((0, POWER, "tuner shows power"), (1, LOST, SILENT), *back).blind
