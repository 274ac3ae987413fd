import pytest

from shackpanel.core.config import ConfigError
from tests.support.ldg import config


@pytest.mark.parametrize(
    ("keys", "place"),
    [
        ({"switch": "Switch"}, "switch"),
        ({"radio": 1}, "radio"),
        ({"rigctld": "n1mm://127.0.0.1:12060"}, "rigctld"),
        ({"rigctld": "localhost:99999"}, "rigctld"),
    ],
)
def test_mistakes_are_placed(keys, place):
    assert [problem.place for problem in config(**keys).problems()] == [(place,)]


@pytest.mark.parametrize("text", ["127.0.0.1", " 127.0.0.1:4532 ", "RIGCTLD://127.0.0.1:4532"])
def test_rigctld_may_be_written_several_ways(text):
    assert str(config(rigctld=text).rig) == "rigctld://127.0.0.1:4532"


def test_a_high_tune_power_is_a_warning():
    assert "80 %" in next(config(rigctld="127.0.0.1", tune_power=80).warnings()).message


def test_the_radio_follows_its_switch_through_a_rename_or_removal():
    tuner = config(switch="main switch", radio=2)
    assert list(tuner.with_switch_renamed("Main Switch", "Roof").references()) == [(("switch",), "Roof", 2)]
    assert tuner.with_switch_renamed("Main Switch", None) == config()
    assert tuner.with_switch_renamed("Other", None) == tuner


def test_calibrations_compound_and_a_slip_is_refused():
    assert config().calibrated(250, 100).calibrated(100, 110).calibration == 0.44
    with pytest.raises(ConfigError, match="too far"):
        config().calibrated(5, 1000)


@pytest.mark.parametrize("typed", ["4533", ":4533", " RIGCTLD://127.0.0.1:4533 "])
def test_rigctld_may_be_given_by_its_port_alone(typed):
    assert str(config(rigctld=typed).rig) == "rigctld://127.0.0.1:4533"
