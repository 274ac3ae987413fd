"""Writes a CSV file in a thread of its own, since a month takes some seconds."""

from collections.abc import Generator
from contextlib import closing, suppress
from pathlib import Path
from uuid import uuid4

from PySide6.QtCore import QThread, Signal

from shackpanel.storage.text_files import FileError


class ExportWorker(QThread):
    """The target is replaced only by a whole export. `requestInterruption` abandons it."""

    ended = Signal(bool, str)  # whether it was saved, and what to tell the user

    def __init__(self, text: Generator[str, None, None], target: Path) -> None:
        super().__init__()
        self._text = text
        self._target = target

    def run(self) -> None:
        draft = self._target.with_name(f".{self._target.name}.{uuid4().hex[:8]}.tmp")
        lines = 0
        try:
            with closing(self._text), draft.open("x", encoding="utf-8") as file:
                for piece in self._text:
                    if self.isInterruptionRequested():
                        return
                    file.write(piece)
                    lines += piece.count("\n")
            draft.replace(self._target)
            self.ended.emit(True, f"Saved {lines - 1:,} rows to {self._target}.")
        except FileError as error:
            self.ended.emit(False, str(error))
        except OSError as error:
            self.ended.emit(False, f"{self._target}: Cannot save it: {error.strerror}.")
        finally:
            with suppress(OSError):
                draft.unlink()
