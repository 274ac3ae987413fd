"""The field that edits an item, made from its catalogue entry.

A field takes whatever is typed, so that a wrong value is refused by name. Qt's own spin boxes drop the keys that do
not fit, which turns 300 into 30 and 2,5 into 25.
"""

from PySide6.QtCore import QSize
from PySide6.QtGui import QValidator
from PySide6.QtWidgets import QAbstractSpinBox, QComboBox, QLineEdit, QWidget

from shackpanel.core.prc.catalogue import Entry
from shackpanel.core.prc.items import Value, upper_case

LONGEST_TYPING = 100


class _Capitals(QValidator):
    def validate(self, text: str, position: int) -> object:
        return QValidator.State.Acceptable, upper_case(text), position


class TextField(QLineEdit):
    def __init__(self, text: str) -> None:
        super().__init__(text, maxLength=LONGEST_TYPING)
        self.setValidator(_Capitals(self))

    def entered(self) -> Value | None:
        return self.text().rstrip(" ")


class NumberField(QAbstractSpinBox):
    """Shows and takes the scaled amount. Its arrows stay within the entry's range."""

    def __init__(self, entry: Entry, value: Value | None) -> None:
        super().__init__()
        self._entry = entry
        self.setAccelerated(True)
        self.lineEdit().setMaxLength(LONGEST_TYPING)
        self.lineEdit().setText("" if value is None else entry.show(value))
        self.selectAll()

    def entered(self) -> Value | None:
        text = self.text().strip()
        return self._entry.from_amount(text) if text else None

    def stepEnabled(self) -> QAbstractSpinBox.StepEnabledFlag:
        return self.StepEnabledFlag.StepUpEnabled | self.StepEnabledFlag.StepDownEnabled

    def stepBy(self, steps: int) -> None:
        entry, value = self._entry, self.entered()
        stepped = value + steps if isinstance(value, int) else entry.low
        self.lineEdit().setText(entry.show(min(max(stepped, entry.low), entry.high)))
        self.selectAll()

    def sizeHint(self) -> QSize:
        return self.lineEdit().sizeHint()


class ChoiceField(QComboBox):
    def __init__(self, entry: Entry, value: Value | None) -> None:
        super().__init__()
        # A held value that is not among the choices must not change merely by being looked at.
        for choice in sorted({*entry.choices, *([value] if isinstance(value, int) else [])}):
            self.addItem(entry.show(choice), choice)
        self.setCurrentIndex(self.findData(value))

    def entered(self) -> Value | None:
        value: int | None = self.currentData()
        return value


Field = TextField | NumberField | ChoiceField


def field_for(entry: Entry, value: Value | None, parent: QWidget | None = None) -> Field:
    """Its `entered` is None while nothing is typed or chosen."""
    field: Field
    if entry.is_text:
        field = TextField(str(value or ""))
    else:
        field = ChoiceField(entry, value) if entry.choices else NumberField(entry, value)
    field.setParent(parent)
    field.setAccessibleName(entry.title)
    return field
