"""Where the docks go: by default, in compact mode, and as the user left them."""

import hashlib
from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import QByteArray, QSettings, QSize, Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QDockWidget, QMainWindow, QWidget

from shackpanel.widgets.dock import DeviceDock

LAYOUT_FORMAT = 1
USUAL_SIZE = QSize(1280, 800)
COMPACT_WIDTH = 440
MOST_STACKED = 4  # in one column; further docks become tabs

_LEFT, _RIGHT = Qt.DockWidgetArea.LeftDockWidgetArea, Qt.DockWidgetArea.RightDockWidgetArea


class Arrangement:
    def __init__(self, window: QMainWindow, data_dir: Path, shack_path: Path) -> None:
        self._window = window
        self._settings = QSettings(str(data_dir / "window.ini"), QSettings.Format.IniFormat)
        self._shack = hashlib.sha256(bytes(shack_path.resolve())).hexdigest()[:12]  # a layout per shack file

    def get(self, key: str) -> str:
        return str(self._settings.value(f"{self._shack}/{key}", ""))

    def put(self, key: str, value: str) -> None:
        self._settings.setValue(f"{self._shack}/{key}", value)

    def remember(self, view: str, docks: Sequence[DeviceDock]) -> None:
        self._settings.setValue("format", LAYOUT_FORMAT)
        self.put(f"{view}/docks", _signature(docks))
        self.put(f"{view}/geometry", bytes(self._window.saveGeometry().data()).hex())
        self.put(f"{view}/state", bytes(self._window.saveState(LAYOUT_FORMAT).data()).hex())
        self._settings.sync()

    def recall(self, view: str, docks: Sequence[DeviceDock]) -> bool:
        """False if there is no layout for this set of devices."""
        geometry, state = (QByteArray.fromHex(self.get(f"{view}/{key}").encode()) for key in ("geometry", "state"))
        self._window.restoreGeometry(geometry)
        recalled = self.get(f"{view}/docks") == _signature(docks) and self._window.restoreState(state, LAYOUT_FORMAT)
        for each in (self._window, *self._window.findChildren(QDockWidget)):
            if each.isWindow():
                bring_on_screen(each)
        return recalled

    def place(self, dock: DeviceDock, placed: Sequence[DeviceDock]) -> None:
        """Add one dock, leaving the others where they are."""
        left, right = (
            [each for each in placed if self._window.dockWidgetArea(each) == side] for side in (_LEFT, _RIGHT)
        )
        tall = [each for each in right if each.panel.TALL]
        if dock.panel.TALL and tall:
            self._window.tabifyDockWidget(tall[0], dock)
        elif dock.panel.TALL or (len(left) >= MOST_STACKED - 1 and not tall and len(right) < MOST_STACKED - 1):
            self._window.addDockWidget(_RIGHT, dock, Qt.Orientation.Vertical)
        elif len(left) < MOST_STACKED:
            self._window.addDockWidget(_LEFT, dock, Qt.Orientation.Vertical)
        else:
            self._window.tabifyDockWidget(left[len(left) % MOST_STACKED], dock)

    def arrange(self, docks: Sequence[DeviceDock], *, compact: bool) -> None:
        for dock in docks:
            dock.setFloating(False)
            self._window.removeDockWidget(dock)
        placed: list[DeviceDock] = []
        for dock in sorted(docks, key=lambda dock: compact == dock.panel.TALL):
            if compact:
                self._window.addDockWidget(_LEFT, dock, Qt.Orientation.Vertical)
            else:
                self.place(dock, placed)
            placed.append(dock)
            dock.show()

    def fit_window(self, docks: Sequence[DeviceDock], *, compact: bool) -> None:
        if compact:
            self._window.setWindowState(Qt.WindowState.WindowNoState)
        self._resize(self._size_for(docks, compact))

    def make_room(self, docks: Sequence[DeviceDock], *, compact: bool) -> None:
        """Grow for a dock that was just added."""
        self._resize(self._size_for(docks, compact).expandedTo(self._window.size()))

    def _resize(self, size: QSize) -> None:
        if not self._window.isMaximized():
            self._window.resize(size)
            bring_on_screen(self._window)

    def _size_for(self, docks: Sequence[DeviceDock], compact: bool) -> QSize:
        height = sum(dock.height_wanted(COMPACT_WIDTH) + 6 for dock in docks)
        if compact:
            return QSize(COMPACT_WIDTH, height + 2 * self._window.menuBar().sizeHint().height() + 20)
        if any(dock.panel.TALL for dock in docks) or len(docks) >= MOST_STACKED:
            return USUAL_SIZE
        return QSize(760, max(480, height + 120))

    def share_space(self, docks: Sequence[DeviceDock]) -> None:
        """Equal columns, each divided by what its panels want."""
        columns = [[each for each in docks if self._window.dockWidgetArea(each) == side] for side in (_LEFT, _RIGHT)]
        columns = [column for column in columns if column]
        width = self._window.width() // max(1, len(columns))
        if columns:
            self._window.resizeDocks([each[0] for each in columns], [width] * len(columns), Qt.Orientation.Horizontal)
        for column in columns:
            self._window.resizeDocks(column, [dock.height_wanted(width) for dock in column], Qt.Orientation.Vertical)


def bring_on_screen(window: QWidget) -> None:
    """Its monitor may have gone, or shrunk."""
    if QGuiApplication.platformName() == "offscreen" and window.geometry().topLeft().isNull():
        return  # a screenshot is not bound by the pretend screen
    frame = window.frameGeometry()
    screen = QGuiApplication.screenAt(frame.center()) or QGuiApplication.primaryScreen()
    room = screen.availableGeometry()
    title_reachable = any(
        each.availableGeometry().contains(frame.center().x(), frame.top()) for each in QGuiApplication.screens()
    )
    if frame.width() > screen.availableVirtualSize().width() or frame.height() > room.height() or not title_reachable:
        window.resize(window.size().boundedTo(room.size() - QSize(0, 32)))
        window.move(room.center().x() - window.width() // 2, room.top() + (room.height() - window.height() - 32) // 2)


def _signature(docks: Sequence[DeviceDock]) -> str:
    return hashlib.sha256("\n".join(sorted(dock.objectName() for dock in docks)).encode()).hexdigest()[:12]
