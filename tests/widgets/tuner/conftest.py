import pytest

from shackpanel.core.ldg.commands import Action
from shackpanel.widgets.tuner.panel import TunerPanel
from tests.support.waiting import wait_for


@pytest.fixture
def open_panel(qtbot, open_shack):
    def open_(link, keys=""):
        shack = open_shack(f'[[device]]\nname = "Tuner"\nkind = "ldg"\nlink = "{link}"\n{keys}')
        panel = TunerPanel(shack, shack.devices[0])
        qtbot.addWidget(panel)
        with qtbot.waitActive(panel):
            panel.show()
        wait_for(qtbot, panel.buttons[Action.MEMORY].isEnabled)
        return panel

    return open_
