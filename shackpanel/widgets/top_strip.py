"""The rows between the menu bar and the docks."""

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtWidgets import QMainWindow, QSizePolicy, QToolBar, QVBoxLayout, QWidget


class TopStrip(QToolBar):
    """A tool bar is the only thing Qt puts above docks, and it does not wrap, so this one sets its own height."""

    def __init__(self, window: QMainWindow, *rows: QWidget) -> None:
        super().__init__(window, movable=False, floatable=False)
        self.setObjectName("strip")
        self._window = window
        self._content = QWidget()
        self._content.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self._column = QVBoxLayout(self._content)
        self._column.setSpacing(4)
        for row in rows:
            self._column.addWidget(row)
        self.addWidget(self._content)
        window.addToolBar(Qt.ToolBarArea.TopToolBarArea, self)
        self._content.installEventFilter(self)
        self._fit()

    def put_first(self, row: QWidget) -> None:
        self._column.insertWidget(0, row)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.LayoutRequest, QEvent.Type.Resize, QEvent.Type.Show):
            self._fit()
        return False

    def _fit(self) -> None:
        margin = 0 if self._column.isEmpty() else 4
        if self._column.contentsMargins().top() != margin:
            self._column.setContentsMargins(6, margin, 6, margin)
        wrapped = self._column.totalHeightForWidth(self._window.width())
        height = wrapped if self._column.hasHeightForWidth() else self._column.totalSizeHint().height()
        self._content.setFixedHeight(max(1, height))
