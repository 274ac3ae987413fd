import random

import pytest

from shackpanel.core.ldg.commands import Action, Operate
from shackpanel.core.ldg.state import Mode
from tests.support.bench import Wire
from tests.support.ldg import bench

COMMANDS = 5000  # with the meter, and as many without


def is_so(result, action, tuner):
    if action.tunes:
        return result.message.lower().startswith(tuner.result.value)
    if action.moves_antenna:
        wanted = {Action.ANT1: 1, Action.ANT2: 2}.get(action, tuner.antenna)
        return result.message == f"Antenna {tuner.antenna}." and wanted == tuner.antenna
    return {Action.BYPASS: tuner.bypassed, Action.AUTO: tuner.automatic, Action.MANUAL: not tuner.automatic}[action]


@pytest.mark.parametrize("meter", [False, True])
def test_ten_thousand_commands_through_faults(meter):
    chance = random.Random(7)
    test = bench(Wire(delay=0.01, jitter=0.002, loss=0.02, noise=0.03, seed=7), meter=meter, delay_ms=50)
    tuner, confirmed = test.simulator, 0
    for _ in range(COMMANDS):
        test.connect()
        action, fault = chance.choice(list(Action)), chance.random()
        if fault > 0.95:
            test.wait(3)  # for a tune that a pulled cable left running
            test.act(chance.choice(["antenna 1", "antenna 2", "result good", "result fair", "result failed"]))
        test.events.clear()
        test.written.clear()
        ticket = test.submit(Operate(action))
        if fault < 0.04:
            test.wait(chance.uniform(0, 0.6))
            if fault < 0.02:
                test.act("power-cycle")
            else:
                test.unplug()
                assert ticket in test.results
                test.written.clear()
                test.plug()
                test.connect().wait(1)
                assert {data for _, data in test.written} <= {b" ", b"X", b"Z", b"S"}, "replayed"
        result = test.finish(ticket)
        confirmed += result.ok
        assert not result.ok or is_so(result, action, tuner), (action, result)
        toggles = [data for _, data in test.written].count(b"A")
        assert toggles <= {Action.TOGGLE: 1, Action.ANT1: 2, Action.ANT2: 2}.get(action, 0)
        assert test.state.bypass in (None, tuner.bypassed)
        assert test.state.mode in (None, Mode.AUTO if tuner.automatic else Mode.MANUAL)
    assert confirmed > COMMANDS * 0.7

    test.wire = Wire()
    test.wait(10)
    assert all(test.do(Operate(action)).ok for action in (Action.ANT2, Action.AUTO, Action.BYPASS))
    assert (test.state.antenna, test.state.mode, test.state.bypass) == (2, Mode.AUTO, True)
    assert (tuner.antenna, tuner.automatic, tuner.bypassed) == (2, True, True)
