import pytest

from shackpanel.core.ldg.commands import Action, Operate
from shackpanel.core.switch import Select
from shackpanel.simulators import ldg
from tests.support.station import TRIBANDER, YAGI, Station


@pytest.fixture
def station(qtbot, serve, open_shack):
    return Station(qtbot, serve, open_shack, tuner_keys="meter = true")


def test_the_radios_antenna_is_held_while_the_tuner_shows_power(station):
    station.ldg.act("key")
    station.until(lambda: station.tuner.snapshot.state.meter.carrier)
    station.switch.send(Select(1, YAGI))
    station.until(lambda: station.held() == "tuner shows power")
    assert station.antenna() == TRIBANDER
    station.ldg.act("unkey")
    station.until(lambda: station.antenna() == YAGI)


@pytest.mark.parametrize("end", ["lost", "removed"])
def test_it_is_held_during_a_tune_but_not_after_the_tuner_has_gone(station, monkeypatch, end):
    monkeypatch.setitem(ldg.TUNE_TIMES, ldg.Request.FULL_TUNE, 1000)
    station.tuner.send(Operate(Action.FULL))
    station.until(lambda: station.tuner.snapshot.state.tuning)
    station.switch.send(Select(1, YAGI))
    station.until(lambda: station.held() == "tuning")
    if end == "lost":
        station.ldg.act("unplug")
    else:
        station.shack.save_device(station.tuner.config, None)
    station.until(lambda: station.antenna() == YAGI)


def test_the_tuners_antenna_stays_while_its_radio_transmits(station):
    station.box.act("key 1")
    station.until(lambda: station.switch.snapshot.state.radio(1).transmitting)
    assert "K3 is transmitting" in station.do(station.tuner, Operate(Action.ANT2)).message
    station.box.act("unkey 1")
    station.until(lambda: not station.switch.snapshot.state.radio(1).transmitting)
    assert station.do(station.tuner, Operate(Action.ANT2)).ok
