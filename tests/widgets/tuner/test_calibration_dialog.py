from shackpanel.widgets.tuner.calibration_dialog import CalibrationDialog
from tests.support.clicks import click
from tests.support.waiting import wait_for


def test_calibrating_by_the_true_watts_is_saved_and_used(qtbot, serve, open_panel, shack_path):
    tuner = serve("ldg")
    panel = open_panel(tuner.link, "meter = true")
    panel.menu_actions()[1].trigger()
    dialog = panel.findChild(CalibrationDialog)
    assert not dialog.apply.isEnabled()
    tuner.act("key")
    wait_for(qtbot, dialog.apply.isEnabled)
    dialog.true_watts.setValue(3000)
    click(dialog.apply)
    assert "too far" in dialog.banner.text
    dialog.true_watts.setValue(40)
    click(dialog.apply)
    wait_for(qtbot, lambda: panel.meter.forward.level.figure == "40 W")
    assert "calibration = 0.4012" in shack_path.read_text()
