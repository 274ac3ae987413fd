"""The disable and enable timers."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QGridLayout, QPushButton, QWidget

from shackpanel.core.prc.catalogue import Catalogue
from shackpanel.core.prc.items import DISABLE_TIMER, ENABLE_TIMER
from shackpanel.core.prc.state import PrcState
from shackpanel.core.prc.telemetry import Flag
from shackpanel.widgets.repeater.settings.dialog import Dialog
from shackpanel.widgets.repeater.settings.fields import Field, field_for
from shackpanel.widgets.text import plain_label

_FLAGS = {DISABLE_TIMER: Flag.DISABLE_TIMER, ENABLE_TIMER: Flag.ENABLE_TIMER}


class TimersDialog(Dialog):
    chosen = Signal(int, int)  # the item and its value

    def __init__(self, parent: QWidget, catalogue: Catalogue, state: PrcState) -> None:
        super().__init__("Timers", parent)
        self.fields: dict[int, Field] = {}
        self.buttons: dict[int, QPushButton] = {}
        grid = QGridLayout()
        grid.setColumnStretch(2, 1)
        grid.setHorizontalSpacing(12)
        self.body.addLayout(grid)
        for line, (item, flag) in enumerate(_FLAGS.items()):
            entry = catalogue[item]
            running = state.telemetry and state.telemetry.has(flag)
            self.fields[item] = field_for(entry, state.values[item])
            self.buttons[item] = QPushButton("Set…", autoDefault=False)
            self.buttons[item].setAccessibleName(f"Set {entry.label}")
            self.buttons[item].clicked.connect(self._choose)
            grid.addWidget(plain_label(entry.title), line, 0)
            grid.addWidget(
                plain_label("running" if running else "stopped", tone="warning" if running else "muted"), line, 1
            )
            grid.addWidget(self.fields[item], line, 2)
            grid.addWidget(self.buttons[item], line, 3)
        advice = "Either can take the repeater off the air. Their units are in chapter 7.2 of the controller's manual."
        self.banner.say(advice, "warning")
        self.fields[DISABLE_TIMER].setFocus()
        self.fit_width(480)

    def _choose(self) -> None:
        item = next(item for item, button in self.buttons.items() if button is self.sender())
        value = self.fields[item].held_value()
        self.accept()
        self.chosen.emit(item, value)
