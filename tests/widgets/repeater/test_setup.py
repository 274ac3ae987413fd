from shackpanel.widgets.repeater.setup import RepeaterSetup
from tests.support.prc import shack_text


def test_an_untouched_page_changes_nothing(qtbot, open_shack):
    more = "utc = true\nkeep_days = 3650\n[device.alarms]\nlow_volts = 0\nhysteresis_volts = 0.25\ndisabled = false\n"
    shack = open_shack(shack_text("/dev/no-such-port") + more)
    config = shack.config.devices[0]
    page = RepeaterSetup(shack, config, None)
    qtbot.addWidget(page)
    assert page.apply_to(config) == config
