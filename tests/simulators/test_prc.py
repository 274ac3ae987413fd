import pytest

from shackpanel.core.prc.telemetry import Flag, Reading
from shackpanel.simulators.prc import PrcSimulator
from tests.support.prc import QUERY_3, QUERY_ALL, SET_91, M, S, T, bench, framed


@pytest.fixture
def prc():
    simulator = PrcSimulator(baud=9600)
    assert simulator.advance(0.03) == []
    assert simulator.advance(0.04) == [M]
    return simulator


def test_it_starts_as_the_documents_examples(prc):
    prc.feed(QUERY_ALL, 0.04)
    assert prc.advance(0.16) == [S]
    prc.feed(b":Q014E\r\n", 0.16)
    assert prc.advance(0.3) == [T]


def test_a_write_moves_its_sequence_number_unless_refused(prc):
    prc.feed(SET_91, 0.04)
    assert prc.advance(0.1) == [framed("R5B330041")]
    prc.feed(framed("S3818"), 0.1)
    assert prc.advance(0.2) == [framed("R38330041")]
    assert (prc.settings[91], prc.clock(0.2)) == (67, (1, 2))


def test_a_second_message_in_one_turn_is_lost(prc):
    prc.feed(QUERY_ALL + SET_91, 0.04)
    assert prc.advance(0.4) == [S]
    assert (prc.settings[91], prc.lost) == (99, 1)


def test_a_late_or_damaged_message_is_lost(prc):
    prc.feed(QUERY_3, 0.45)
    assert prc.advance(0.55) == [M]
    prc.feed(b":Q034D\r\n", 0.55)
    assert prc.advance(1.1) == [M]


def test_unpaced_it_answers_at_once():
    prc = PrcSimulator()
    assert prc.advance(0) == [M]
    prc.feed(QUERY_ALL, 0.01)
    assert prc.advance(0.01) == [S]


def test_actions_show_in_the_next_m_message(prc):
    for action in ("voltage 11.2", "unkey", "flag battery_low on", "read-only dtmf", "set 50 1"):
        prc.act(action, 0.1)
    assert prc.advance(0.6) == [framed("M1433004150001001020070000000")]


def test_a_power_cycle_is_silent_and_keeps_the_settings(prc):
    prc.act("set 1 pi0abc b", 0.1)
    prc.act("power-cycle", 0.1)
    assert prc.advance(1.5) == []
    assert prc.advance(1.7)[0].startswith(b":M14000000") and prc.settings[1] == "PI0ABC B"


@pytest.mark.parametrize(
    "action",
    ["voltage nan", "voltage 31", "flag nope on", "set 16 1", "set 10 256", "set 1 a-b", "key 2", "read-only x"],
)
def test_bad_actions_are_refused(prc, action):
    with pytest.raises(ValueError):
        prc.act(action, 0.1)


def test_lively_it_is_a_healthy_repeater_with_overs():
    rig = bench(lively=True)
    rig.wait(300)
    readings = [event.telemetry for event in rig.of_type(Reading)]
    sending = [each.voltage for each in readings if each.has(Flag.TX_ON)]
    resting = [each.voltage for each in readings if not each.has(Flag.TX_ON)]
    assert 12.2 < min(sending) < min(resting) <= max(resting) < 13.2
    assert len({each.dtmf_main for each in readings}) > 20


def test_a_second_message_in_one_write_is_lost_when_unpaced_too():
    prc = PrcSimulator(baud=0)
    assert prc.advance(0.0) == [M]
    prc.feed(QUERY_ALL + SET_91, 0.01)
    assert (prc.advance(0.02), prc.settings[91]) == ([S], 99)
