import pytest

from shackpanel.simulators.ldg import LdgSimulator


@pytest.fixture
def tuner():
    return LdgSimulator(baud=38400)


def ask(tuner, data, at, wait=0.1):
    tuner.feed(data, at)
    return b"".join(tuner.advance(at + wait))


def test_the_makers_terminal_session(tuner):
    exchanges = [
        (b" A", b"2"),
        (b"\0A", b"1"),
        (b" T", b"T"),
        (b" F", b"T"),
        (b" P", b"P"),
        (b" C", b"A"),
        (b" M", b"M"),
        (b" Z", b"000000000000000AzAz"),
    ]
    assert [(sent, ask(tuner, sent, 10 * at, 5)) for at, (sent, _) in enumerate(exchanges)] == exchanges


def test_it_sleeps_through_a_letter_without_a_fresh_wake_up(tuner):
    assert ask(tuner, b"A", 0) + ask(tuner, b" ", 1) + ask(tuner, b"A", 2) == b""


def test_it_is_deaf_for_200_ms_after_a_reply_and_while_tuning(tuner):
    assert ask(tuner, b" M", 0) + ask(tuner, b" A", 0.19) == b"M"
    tuner.act("result fair", 1)
    assert ask(tuner, b" F", 1) + ask(tuner, b" A", 1.5, 5) == b"M"


def test_the_stream_shows_the_carrier_and_hears_only_its_stop(tuner):
    assert ask(tuner, b" S", 0, 0.15) == b"\0\0\0\0\0\0;;"
    for line in ("key 1", "band 40m", "swr 3", "power 400"):
        tuner.act(line, 0.15)
    assert ask(tuner, b" A", 0.15) == b"\x01\xdb\x00\xed\x08\xfd;;"
    assert ask(tuner, b" X", 0.25, 5) == b"\x01\xdb\x00\xed\x08\xfd;;"


def test_the_front_panel_is_silent_and_a_power_cycle_ends_a_tune(tuner):
    tuner.act("antenna 2", 0)
    assert ask(tuner, b" A", 1) + ask(tuner, b" F", 2) == b"1"
    tuner.act("power-cycle", 2.2)
    assert tuner.advance(9) == []


@pytest.mark.parametrize("line", ["key 2", "band 11m", "swr 0.5", "swr nan", "result", "antenna 3", "power 0"])
def test_bad_actions_are_refused(tuner, line):
    with pytest.raises(ValueError, match=r"must be|unknown action"):
        tuner.act(line, 0)
