"""A button that Enter does not press, even in a dialog."""

from collections.abc import Callable

from PySide6.QtWidgets import QPushButton


def button(text: str, action: Callable[[], object] | None = None, tip: str = "") -> QPushButton:
    made = QPushButton(text, autoDefault=False)
    made.setToolTip(tip)
    if action:
        made.clicked.connect(action)
    return made
