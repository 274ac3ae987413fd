import pytest

from shackpanel.core.prc.config import AlarmSettings
from shackpanel.storage.shack_file import ShackFile
from shackpanel.storage.text_files import FileError
from tests.support.prc import shack_text


def load(shack_path, lines):
    shack_path.write_text(shack_text("COM1") + lines)
    return ShackFile(shack_path).load().devices[0]


def test_limits_for_a_24_volt_site(shack_path):
    config = load(shack_path, "keep_days = 7\n[device.alarms]\nlow_volts = 23\nhigh_volts = 29.5\noverload = false")
    assert (config.keep_days, config.alarms) == (7, AlarmSettings(low_volts=23, high_volts=29.5, overload=False))


@pytest.mark.parametrize(
    ("lines", "cause"),
    [
        ("[device.alarms]\nlow_volts = 23", r"high limit \(15 V\) must be above the low limit \(23 V\)"),
        ("[device.alarms]\nlow_volts = 14.6", "by more than the hysteresis"),
        ("[device.alarms]\nlow_volts = nan", "low_volts"),
        ("[device.alarms]\nlow_volts = 115", "low_volts"),
        ("[device.alarms]\nlow_volt = 11", "low_volt"),
        ("[device.alarms]\nvoltage_seconds = -1", "voltage_seconds"),
        ("keep_days = 0", "keep_days"),
    ],
)
def test_bad_values_are_named(shack_path, lines, cause):
    with pytest.raises(FileError, match=cause):
        load(shack_path, lines)
