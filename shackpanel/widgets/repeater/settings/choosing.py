"""Asking for a file, starting in the folder that was used last."""

from pathlib import Path

from PySide6.QtCore import QStandardPaths
from PySide6.QtWidgets import QFileDialog, QWidget

BACKUPS = "Backups (*.toml);;All files (*)"


class FileChooser:
    def __init__(self) -> None:
        documents = Path(QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation))
        self._folder = documents if documents.is_dir() else Path.home()

    def to_open(self, parent: QWidget, title: str, kinds: str = BACKUPS) -> Path | None:
        return self._remember(QFileDialog.getOpenFileName(parent, title, str(self._folder), kinds)[0])

    def to_save(self, parent: QWidget, title: str, name: str, kinds: str = BACKUPS) -> Path | None:
        path = self._remember(QFileDialog.getSaveFileName(parent, title, str(self._folder / name), kinds)[0])
        if path is None or path.suffix:
            return path
        # The dialog asked about replacing only the name as it was typed.
        completed = path.with_suffix(Path(name).suffix)
        return path if completed.exists() else completed

    def _remember(self, name: str) -> Path | None:
        if not name:
            return None
        self._folder = Path(name).parent
        return Path(name)
