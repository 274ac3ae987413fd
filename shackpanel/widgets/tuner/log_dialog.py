"""The log of a tuner's tunes, newest first."""

from pathlib import Path

from PySide6.QtCore import Qt, Slot
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFileDialog, QTreeWidget, QTreeWidgetItem, QVBoxLayout, QWidget

from shackpanel.shack.device import Device
from shackpanel.shack.tuning import Tuning
from shackpanel.storage.text_files import FileError, write_atomically
from shackpanel.storage.tune_log import Tune, as_csv
from shackpanel.widgets.banner import Banner
from shackpanel.widgets.text import plain_label


class LogDialog(QDialog):
    def __init__(self, parent: QWidget, tuning: Tuning, device: Device) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle(f"Tunes of {device.name}")
        self._log, self._key = tuning.log, device.config.key
        self.table = QTreeWidget()
        self.table.setRootIsDecorated(False)
        self.table.setUniformRowHeights(True)
        self.table.setAlternatingRowColors(True)
        self.table.setAccessibleName("Tunes, newest first")
        self.table.setHeaderLabels(["Time (UTC)", "Band", "Antenna", "Result"])
        self._empty = plain_label("No tunes yet.", tone="muted")
        self.banner = Banner()
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        self.save = buttons.addButton("&Save as CSV…", QDialogButtonBox.ButtonRole.ActionRole)
        self.save.clicked.connect(self._save)
        buttons.rejected.connect(self.reject)
        column = QVBoxLayout(self)
        for widget in (self.table, self._empty, self.banner, buttons):
            column.addWidget(widget)
        self.resize(560, 360)
        tuning.logged.connect(self._fill)
        self._fill()

    @Slot()
    def _fill(self) -> None:
        tunes = self._log.of(self._key)
        self.table.clear()
        self.table.addTopLevelItems([QTreeWidgetItem(_cells(tune)) for tune in reversed(tunes)])
        for column in range(3):
            self.table.resizeColumnToContents(column)
            self.table.setColumnWidth(column, min(self.table.columnWidth(column) + 16, 200))
        self._empty.setVisible(not tunes)
        self.save.setEnabled(bool(tunes))
        self.banner.say(self._log.problem)

    def _save(self) -> None:
        name, _ = QFileDialog.getSaveFileName(self, "Save the log of tunes", "tunes.csv", "CSV (*.csv)")
        if name:
            try:
                write_atomically(Path(name), as_csv(self._log.of(self._key)))
            except FileError as error:
                self.banner.say(str(error))


def _cells(tune: Tune) -> list[str]:
    antenna = ", ".join(filter(None, (tune.antenna, f"Ant {tune.tuner_antenna}" if tune.tuner_antenna else "")))
    return [tune.time.strftime("%Y-%m-%d %H:%M:%S"), tune.band or "unknown", antenna or "unknown", tune.result.label]
