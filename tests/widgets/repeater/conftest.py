import pytest

from shackpanel.widgets.repeater.panel import RepeaterPanel
from tests.support.prc import shack_text


@pytest.fixture
def open_repeater(qtbot, open_shack):
    """open_repeater(link, more_toml) shows the panel of a running repeater."""

    def open_(link, more=""):
        shack = open_shack(shack_text(link) + more)
        panel = RepeaterPanel(shack, shack.devices[0])
        qtbot.addWidget(panel)
        panel.resize(700, 700)
        with qtbot.waitExposed(panel):
            panel.show()
        return panel

    return open_
