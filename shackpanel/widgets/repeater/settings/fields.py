"""The field that edits an item, made from its catalogue entry."""

from PySide6.QtGui import QValidator
from PySide6.QtWidgets import QComboBox, QDoubleSpinBox, QLineEdit, QWidget

from shackpanel.core.prc.catalogue import Entry
from shackpanel.core.prc.items import Value, upper_case


class _Capitals(QValidator):
    """Lets every character through, so that a wrong one is refused by name instead of vanishing."""

    def validate(self, text: str, position: int) -> object:
        return QValidator.State.Acceptable, upper_case(text), position


class TextField(QLineEdit):
    def __init__(self, text: str) -> None:
        super().__init__(text, maxLength=100)
        self.setValidator(_Capitals(self))

    def held_value(self) -> Value:
        return self.text().rstrip(" ")


class NumberField(QDoubleSpinBox):
    def __init__(self, entry: Entry, value: int) -> None:
        super().__init__()
        self._scale = entry.scale
        self.setDecimals(entry.decimals)
        self.setSingleStep(entry.scale)
        # A held value outside the catalogue's range must not change merely by being looked at.
        self.setRange(min(entry.low, value) * entry.scale, max(entry.high, value) * entry.scale)
        self.setSuffix(f" {entry.unit}" if entry.unit else "")
        self.setValue(value * entry.scale)

    def held_value(self) -> Value:
        self.interpretText()
        return round(self.value() / self._scale)


class ChoiceField(QComboBox):
    def __init__(self, entry: Entry, value: int) -> None:
        super().__init__()
        for choice in sorted({*entry.choices, value}):
            self.addItem(entry.show(choice), choice)
        self.setCurrentIndex(self.findData(value))

    def held_value(self) -> Value:
        return int(self.currentData())


Field = TextField | NumberField | ChoiceField


def field_for(entry: Entry, value: Value, parent: QWidget | None = None) -> Field:
    field: Field
    if isinstance(value, str):
        field = TextField(value)
    else:
        field = ChoiceField(entry, value) if entry.choices else NumberField(entry, value)
    field.setParent(parent)
    field.setAccessibleName(entry.title)
    return field
