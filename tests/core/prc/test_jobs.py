import pytest

from shackpanel.core.events import Progress
from shackpanel.core.prc.commands import Fate, Outcome, ReadSettings, SetClock, WriteSettings
from shackpanel.core.prc.items import differences
from shackpanel.core.prc.telemetry import SettingChanged
from tests.support.prc import EVERYTHING, bench, framed


def written(rig):
    return [data for _, data in rig.written if not data.startswith(b":Q")]


def test_a_refused_value_is_reported_with_the_one_kept():
    rig = bench()
    rig.act("refuse 23")
    result = rig.do(WriteSettings({22: 9, 23: 9}))
    assert not result.ok
    assert result.detail.outcomes == (Outcome(22, 9, Fate.VERIFIED), Outcome(23, 9, Fate.REFUSED, 1))


@pytest.mark.parametrize(("reason", "said"), [("buttons", "buttons"), ("dtmf", "DTMF"), ("serial", "item 83")])
@pytest.mark.parametrize("command", [WriteSettings({10: 2}), SetClock(0)])
def test_a_read_only_controller_is_not_written_to(reason, said, command):
    rig = bench()
    rig.wait(0.1)
    rig.act(f"read-only {reason}")
    result = rig.do(command)
    assert not result.ok and "read-only" in result.message and said in result.message
    assert written(rig) == []


def assert_true_account(rig, result, before):
    for outcome in result.detail.outcomes:
        held = rig.simulator.settings[outcome.item]
        allowed = {
            Fate.VERIFIED: [outcome.wanted],
            Fate.NOT_WRITTEN: [before[outcome.item]],
            Fate.UNCONFIRMED: [outcome.wanted, before[outcome.item]],
        }
        assert held in allowed[outcome.fate]


@pytest.mark.parametrize("requests", range(1, 57))
@pytest.mark.parametrize("fault", ["unplug", "silence", "read-only", "cancel"])
def test_a_restore_stopped_at_any_point_tells_the_truth_and_can_be_finished(fault, requests):
    rig = bench()
    before, start = dict(rig.simulator.settings), len(rig.written)
    ticket = rig.submit(WriteSettings(EVERYTHING))
    rig.until(lambda: len(rig.written) - start == requests)
    if fault == "unplug":
        rig.unplug()
    elif fault == "silence":
        rig.wire.loss = 1
    elif fault == "cancel":
        rig.cancel(ticket)
    else:
        rig.act("read-only dtmf")
    result = rig.finish(ticket)
    assert_true_account(rig, result, before)
    if fault in ("cancel", "read-only"):
        assert not result.detail.items(Fate.UNCONFIRMED)
        assert len(result.detail.items(Fate.VERIFIED)) == min(50, requests - (fault == "read-only"))
        assert result.ok or result.cancelled or "DTMF" in result.message
    else:
        assert not result.ok and len(result.detail.items(Fate.NOT_WRITTEN)) == max(0, 50 - requests)
    sent = written(rig)
    rig.wire.loss = 0
    rig.act("read-only off")
    if fault == "unplug":
        rig.plug()
    rig.wait(4)
    assert written(rig) == sent
    assert rig.do(WriteSettings(differences(rig.state.values, EVERYTHING))).ok
    assert rig.simulator.settings == EVERYTHING


def test_progress_counts_writes_and_read_backs():
    rig = bench()
    rig.do(WriteSettings({1: "A", 10: 2, 11: 2}))
    assert [(event.done, event.total) for event in rig.of_type(Progress)] == [(1, 5), (2, 5), (3, 5), (4, 5)]


def test_a_queued_command_is_cancelled_at_once():
    rig = bench()
    first, second, third = map(rig.submit, [WriteSettings({10: 2}), WriteSettings({11: 2}), ReadSettings()])
    rig.cancel(second)
    assert rig.results[second].cancelled
    assert rig.finish(first).ok and rig.finish(third).detail.settings[11] == 1


@pytest.mark.parametrize("item", [50, 51])
def test_switches_are_verified_by_their_status_bit(item):
    rig = bench()
    assert rig.do(WriteSettings({item: 1})).ok and rig.state.values[item] == 1
    assert written(rig) == [framed(f"S{item:02X}01")]
    rig.act(f"refuse {item}")
    assert rig.do(WriteSettings({item: 0})).detail.outcomes == (Outcome(item, 0, Fate.REFUSED, 1),)


def test_serial_control_is_written_last_and_only_after_success():
    rig = bench()
    rig.act("refuse 91")
    assert rig.do(WriteSettings({83: 0, 91: 1})).detail.items(Fate.NOT_WRITTEN) == [83]
    unknowable = rig.do(WriteSettings({83: 1}))
    assert not unknowable.ok and "serial control is still on" in unknowable.message
    assert rig.do(WriteSettings({83: 0, 92: 1})).ok
    assert written(rig)[-2:] == [framed("S5C01"), framed("S5300")]
    assert "item 83" in rig.state.read_only


@pytest.mark.parametrize("controller_second", [0, 58.7, 59.3, 59.6])
@pytest.mark.parametrize("wanted", [10 * 3600 + 59.7, 3570, 3597.5, 3598.2, 3599.9, 86399.5, 0])
def test_the_clock_is_right_across_every_boundary(wanted, controller_second):
    rig = bench()
    rig.act("set 57 59")
    rig.wait(max(0, rig.START + controller_second - rig.now))
    start = rig.now
    assert rig.do(SetClock(wanted)).ok
    assert (rig.state.values[56], rig.state.values[57]) == divmod(int((wanted + rig.now - start) % 86400 // 60), 60)


def test_a_clock_that_is_refused_is_not_confirmed():
    rig = bench()
    rig.act("refuse 56")
    result = rig.do(SetClock(12 * 3600 + 30 * 60))
    assert not result.ok and "01:30" in result.message


def test_a_switch_that_was_refused_and_then_flips_was_changed_at_the_repeater():
    rig = bench()
    rig.act("refuse 51")
    rig.do(WriteSettings({50: 1, 51: 1}))
    assert rig.state.changed_there == {}
    rig.act("set 51 1")
    rig.wait(1)
    assert rig.state.changed_there == {51: 0}
    assert rig.of_type(SettingChanged) == [SettingChanged(50, 0, 1, True), SettingChanged(51, 0, 1, False)]
