import pytest

from shackpanel.simulators.mbd62 import Mbd62Simulator


def test_an_exchange_takes_its_line_time():
    box = Mbd62Simulator(baud=9600)
    box.feed(bytes.fromhex("49 47 57 3B"), 0.0)
    line_time = (4 + 6) * 10 / 9600
    assert box.advance(line_time - 1e-5) == []
    assert box.advance(line_time + 1e-5) == [bytes.fromhex("49 47 57 01 3B 3B")]


def test_an_unknown_action_lists_the_known_ones():
    with pytest.raises(ValueError, match="use key RADIO"):
        Mbd62Simulator().act("dance", 0.0)
