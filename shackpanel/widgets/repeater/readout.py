"""A captioned figure. It paints itself, because a label's new text would lay the whole panel out again."""

from PySide6.QtCore import QRect, QSize, Qt
from PySide6.QtGui import QColor, QFontMetrics, QPainter, QPaintEvent
from PySide6.QtWidgets import QLabel, QSizePolicy

from shackpanel.widgets.theme import Tone, colours, scaled_font

UNKNOWN = "–"
_BAR = 4


class Readout(QLabel):
    def __init__(self, caption: str, widest: str, *, scale: float = 1.0, series: int | None = None) -> None:
        """With a `series`, a bar in that plot's colour shows the level."""
        super().__init__()
        self.caption = caption
        self.value = UNKNOWN
        self._series = series
        self._look: tuple[Tone | None, int] = (None, 0)
        self._small, self._large = scaled_font(self.font(), 0.85), scaled_font(self.font(), scale, bold=True)
        small, large = QFontMetrics(self._small), QFontMetrics(self._large)
        self._caption_height, self._value_height = small.height(), large.height()
        self._size = QSize(
            max(small.horizontalAdvance(caption), large.horizontalAdvance(widest)) + 2,
            small.height() + large.height() + (0 if series is None else _BAR + 1),
        )
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)
        self.setAccessibleName(f"{caption}, unknown")

    def show_value(self, value: str, *, tone: Tone | None = None, stale: bool = False, percent: int = 0) -> None:
        look: tuple[Tone | None, int] = ("muted" if stale else tone, percent)
        if (value, look) != (self.value, self._look):
            self.value, self._look = value, look
            spoken = "unknown" if value == UNKNOWN else f"{value}, stale" if stale else value
            self.setAccessibleName(f"{self.caption}, {spoken}")
            self.update()

    def sizeHint(self) -> QSize:
        return self._size

    def minimumSizeHint(self) -> QSize:
        return self._size

    def paintEvent(self, event: QPaintEvent) -> None:
        palette, (tone, percent), width = colours(), self._look, self.width()
        with QPainter(self) as painter:
            painter.setFont(self._small)
            painter.setPen(QColor(palette.muted))
            painter.drawText(QRect(0, 0, width, self._caption_height), Qt.AlignmentFlag.AlignLeft, self.caption)
            painter.setFont(self._large)
            painter.setPen(QColor(palette.of(tone) if tone else palette.text))
            place = QRect(0, self._caption_height, width, self._value_height)
            painter.drawText(place, Qt.AlignmentFlag.AlignLeft, self.value)
            if self._series is not None:
                colour = palette.of(tone) if tone else palette.series[self._series]
                painter.fillRect(0, place.bottom() + 2, width, _BAR, QColor(palette.wash("muted", 0.22)))
                painter.fillRect(0, place.bottom() + 2, width * min(percent, 100) // 100, _BAR, QColor(colour))
