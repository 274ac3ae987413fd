"""What the editor's dialogs have in common."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QPushButton, QVBoxLayout, QWidget

from shackpanel.widgets.banner import Banner
from shackpanel.widgets.text import button_text


class Dialog(QDialog):
    """A subclass fills `body`. Problems go in `banner`. It is deleted when closed."""

    def __init__(self, title: str, parent: QWidget, dismiss: str = "Cancel") -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.body = QVBoxLayout()
        self.banner = Banner(closable=False)
        self._buttons = QDialogButtonBox()
        self.dismiss = self._buttons.addButton(dismiss, QDialogButtonBox.ButtonRole.RejectRole)
        self.dismiss.clicked.connect(self.reject)
        column = QVBoxLayout(self)
        column.addLayout(self.body, 1)
        column.addWidget(self.banner)
        column.addWidget(self._buttons)

    def add_button(self, text: str) -> QPushButton:
        return self._buttons.addButton(button_text(text), QDialogButtonBox.ButtonRole.AcceptRole)

    def fit_width(self, width: int) -> None:
        """Wrapped text makes the height depend on the width, which `adjustSize` gets wrong."""
        self.resize(width, self.heightForWidth(width))
