import pytest
from PySide6.QtCore import Qt

from shackpanel.core.config import ConfigError
from shackpanel.widgets.tuner.setup import TunerSetup
from tests.support.ldg import config
from tests.support.station import station_toml


@pytest.fixture
def open_page(qtbot, open_shack, pty_peer):
    shack = open_shack(station_toml(pty_peer.link, follow=("", "rigctld://127.0.0.1:4599")))  # never followed here

    def open_(tuner):
        page = TunerSetup(shack, tuner, None)
        qtbot.addWidget(page)
        return page

    return open_


def test_every_key_comes_back_unchanged(open_page):
    keys = {"supply_volts": 12.55, "calibration": 0.4012, "swr_warning": 2.25, "tune_power": 25, "tune_mode": "FM"}
    for tuner in (config(), config(meter=True, switch="Switch", radio=2, rigctld="localhost", **keys)):
        assert open_page(tuner).apply_to(config()) == tuner


def test_one_button_tune_suggests_the_radios_own_rigctld(qtbot, open_page):
    page = open_page(config())
    page.radio.setCurrentText("Mult on Switch")
    qtbot.keyClick(page.one_button, Qt.Key.Key_Space)
    assert page.apply_to(config()) == config(switch="Switch", radio=2, rigctld="127.0.0.1:4599")
    page.rigctld.clear()
    with pytest.raises(ConfigError, match="needs the address"):
        page.apply_to(config())
