"""What the controller reports now: voltage, levels, clock, firmware and every flag."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QGridLayout, QHBoxLayout, QLayout, QVBoxLayout, QWidget

from shackpanel.core.prc.config import AlarmSettings
from shackpanel.core.prc.state import firmware_text
from shackpanel.core.prc.telemetry import BLOCKED, DISABLED, FLAG_LABELS, Flag, Telemetry
from shackpanel.widgets.lamp import Lamp
from shackpanel.widgets.repeater.readout import Readout
from shackpanel.widgets.theme import Tone, scaled_font

LEVELS = {"ctcss": "CTCSS", "dtmf_main": "DTMF main", "dtmf_sub": "DTMF sub"}
_OVERLOADS = dict(zip(LEVELS, (Flag.OVERLOAD_CTCSS, Flag.OVERLOAD_MAIN, Flag.OVERLOAD_SUB), strict=True))

# Down the columns: receiver, transmitter, then what keeps the repeater off the air, then the rest.
_LAMPS: dict[Flag, Tone] = {
    Flag.SQUELCH_OPEN: "good",
    Flag.CTCSS: "good",
    Flag.TONE_1750: "good",
    Flag.TIME_OUT: "warning",
    Flag.BATTERY_LOW: "danger",
    Flag.TX_ON: "danger",
    Flag.CW_CALL: "accent",
    Flag.CW_BEACON: "accent",
    Flag.CW_ROGER: "accent",
    Flag.OVERLOAD_CTCSS: "danger",
    Flag.OVERLOAD_MAIN: "danger",
    Flag.OVERLOAD_SUB: "danger",
    Flag.DISABLE_TIMER: "accent",
    Flag.ENABLE_TIMER: "accent",
    Flag.DISABLED_INTERNAL: "warning",
    Flag.DISABLED_EXTERNAL: "warning",
    Flag.BLOCKED_INTERNAL: "warning",
    Flag.BLOCKED_EXTERNAL: "warning",
    Flag.READ_ONLY_BUTTONS: "warning",
    Flag.READ_ONLY_DTMF: "warning",
    Flag.READ_ONLY_SERIAL_OFF: "warning",
}
_MAIN_LAMPS = (Flag.SQUELCH_OPEN, Flag.CTCSS, Flag.TX_ON, Flag.TIME_OUT)
_COLUMN_GAP = 8


class LampGrid(QWidget):
    """In as few rows as the width allows."""

    def __init__(self) -> None:
        super().__init__()
        self.lamps = {flag: Lamp(FLAG_LABELS[flag], tone) for flag, tone in _LAMPS.items()}
        self.setFont(scaled_font(self.font(), 0.9))
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(0, 0, 0, 0)
        self._grid.setHorizontalSpacing(_COLUMN_GAP)
        self._grid.setVerticalSpacing(0)
        self._grid.setSizeConstraint(QLayout.SizeConstraint.SetNoConstraint)
        self.setMinimumWidth(200)
        self._wanted = list(self.lamps.values())
        self._placed: list[list[Lamp]] = []
        for lamp in self._wanted:
            lamp.setParent(self)
            lamp.setFont(self.font())

    def show_all(self, everything: bool) -> None:
        self._wanted = [self.lamps[flag] for flag in (_LAMPS if everything else _MAIN_LAMPS)]
        self._arrange()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._arrange()

    def _arrange(self) -> None:
        widths = {lamp: lamp.sizeHint().width() + _COLUMN_GAP for lamp in self._wanted}
        columns: list[list[Lamp]] = []
        for rows in range(1, len(self._wanted) + 1):
            columns = [self._wanted[first : first + rows] for first in range(0, len(self._wanted), rows)]
            if sum(max(widths[lamp] for lamp in column) for column in columns) - _COLUMN_GAP <= self.width():
                break
        if columns != self._placed:
            self._placed = columns
            for lamp in self.lamps.values():
                self._grid.removeWidget(lamp)
                lamp.setVisible(lamp in widths)
            for across, column in enumerate(columns):
                for down, lamp in enumerate(column):
                    self._grid.addWidget(lamp, down, across, Qt.AlignmentFlag.AlignLeft)


class StatusView(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.voltage = Readout("Voltage", "28.8 V", scale=2.0)
        self.levels = {
            name: Readout(label, "100 %", scale=1.15, series=index)
            for index, (name, label) in enumerate(LEVELS.items(), 1)
        }
        self.condition = Readout("Repeater", "TX blocked", scale=1.15)
        self.clock = Readout("Clock", "88:88", scale=1.15)
        self.firmware = Readout("Firmware", "25.5", scale=1.15)
        self.flags = LampGrid()
        self._shown: object = None
        row = QHBoxLayout()
        row.setSpacing(10)
        row.addWidget(self.voltage)
        for readout in self.levels.values():
            row.addWidget(readout, 1, Qt.AlignmentFlag.AlignTop)
        for readout in (self.condition, self.clock, self.firmware):
            row.addWidget(readout, 0, Qt.AlignmentFlag.AlignTop)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(2)
        column.addLayout(row)
        column.addWidget(self.flags)

    def set_compact(self, compact: bool) -> None:
        for readout in (self.clock, self.firmware):
            readout.setVisible(not compact)

    def show_telemetry(self, telemetry: Telemetry, limits: AlarmSettings, *, stale: bool) -> None:
        volts, flags = telemetry.voltage, telemetry.flags
        outside = volts < limits.low_volts or 0 < limits.high_volts < volts
        self.voltage.show_value(f"{volts:.1f} V", tone="danger" if outside else None, stale=stale)
        for name, readout in self.levels.items():
            level, tone = getattr(telemetry, name), _danger(telemetry.has(_OVERLOADS[name]))
            readout.show_value(f"{level} %", tone=tone, stale=stale, percent=level)
        self.clock.show_value(f"{telemetry.hour:02}:{telemetry.minute:02}", stale=stale)
        self.firmware.show_value(firmware_text(telemetry.firmware), stale=stale)
        if (flags, stale) != self._shown:
            self._shown = (flags, stale)
            condition = "Disabled" if flags & DISABLED else "TX blocked" if flags & BLOCKED else "Enabled"
            tone = "warning" if flags & (DISABLED | BLOCKED) else "good"
            self.condition.show_value("Stale" if stale else condition, tone=tone, stale=stale)
            for flag, lamp in self.flags.lamps.items():
                lamp.set_lit(telemetry.has(flag), stale=stale)


def _danger(wrong: bool) -> Tone | None:
    return "danger" if wrong else None
