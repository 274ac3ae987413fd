"""The tuner's meter: three gauges, a trace, and a line for the band or what is wrong."""

import math

from PySide6.QtCore import Qt
from PySide6.QtGui import QAccessible, QAccessibleAnnouncementEvent
from PySide6.QtWidgets import QVBoxLayout, QWidget

from shackpanel.core.ldg.state import MeterState, Stream
from shackpanel.widgets.text import ElidedLabel
from shackpanel.widgets.theme import Tone, set_style
from shackpanel.widgets.tuner.gauge import Gauge, Level
from shackpanel.widgets.tuner.trace import Trace

_FULL_SCALES = (15, 150, 750, 1500, 3000)  # watts
_GOOD_SWR = 1.5
_STREAM_WORDS = {
    Stream.OFF: "",
    Stream.STARTING: "Starting the meter…",
    Stream.PAUSED: "Meter paused for a command",
    Stream.SILENT: "No meter data from this tuner. Its buttons still work.",
}


class MeterView(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.forward = Gauge("FWD", "Forward power")
        self.reflected = Gauge("REF", "Reflected power")
        self.swr = Gauge("SWR", "SWR")
        self.remark = ElidedLabel()
        self.trace = Trace()
        self._full_scale = _FULL_SCALES[1]
        self._high = False
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(1)
        for widget in (self.forward, self.reflected, self.swr, self.remark):
            column.addWidget(widget, 0, Qt.AlignmentFlag.AlignTop)
        column.addWidget(self.trace, 100)
        column.addStretch()

    def set_compact(self, compact: bool) -> None:
        self.reflected.setVisible(not compact)
        self.trace.setVisible(not compact)

    def show_meter(self, meter: MeterState, swr_warning: float, *, live: bool) -> None:
        now, peak = meter.now, meter.peak
        if peak.forward:
            self._full_scale = next((scale for scale in _FULL_SCALES if peak.forward <= scale), _FULL_SCALES[-1])
        tone: Tone = "accent" if now.swr else "muted"
        self.forward.show_level(self._power(now.forward, peak.forward, tone) if live else Level("–"))
        self.reflected.show_level(self._power(now.reflected, peak.reflected, tone) if live else Level("–"))
        if now.swr:
            tone = "danger" if now.swr >= swr_warning else "warning" if now.swr > _GOOD_SWR else "good"
        held = f"peak {_swr_text(peak.swr)}" if peak.swr else ""
        self.swr.show_level(Level(_swr_text(now.swr), held, _reflection(now.swr), _reflection(peak.swr), tone))
        self.trace.add(now, self._full_scale)
        self._show_remark(meter, bool(peak.swr and peak.swr >= swr_warning), live)

    def _power(self, watts: float, peak: float, tone: Tone) -> Level:
        # By voltage, like a needle meter, so that a small reflected power still shows.
        filled, marked = (math.sqrt(each / self._full_scale) for each in (watts, peak))
        return Level(_watts_text(watts), f"peak {_watts_text(peak)}" if peak else "", filled, marked, tone)

    def _show_remark(self, meter: MeterState, high: bool, live: bool) -> None:
        band = f" on {meter.band}" if meter.band else ""
        if not live:
            text = ""
        elif high:
            text = f"▲ High SWR{band}. Reduce power, and tune."
        elif meter.stream is Stream.LIVE:
            text = f"Carrier{band}" if meter.carrier else f"No carrier; last{band}" if band else "No carrier"
        else:
            text = _STREAM_WORDS[meter.stream]
        if text != self.remark.text():
            self.remark.setText(text)
        set_style(self.remark, tone="danger" if high else "muted")
        if high and not self._high and QAccessible.isActive():
            QAccessible.updateAccessibility(QAccessibleAnnouncementEvent(self, text))
        self._high = high


def _watts_text(watts: float) -> str:
    return f"{watts:.1f} W" if 0 < watts < 9.95 else f"{watts:.0f} W"


def _swr_text(swr: float | None) -> str:
    return "–" if swr is None else f"{swr:.1f}" if swr < 9.95 else f"{swr:.0f}"


def _reflection(swr: float | None) -> float:
    """Puts an SWR of 3 at half scale, where a needle meter has it."""
    return (swr - 1) / (swr + 1) if swr else 0.0
