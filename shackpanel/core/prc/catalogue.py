"""What each item means, as far as the protocol document or the keeper says."""

import re
from collections.abc import Iterator, Mapping
from decimal import Decimal

from shackpanel.core.config import Problem, Section, fold_name, name_problems
from shackpanel.core.prc import items
from shackpanel.core.prc.items import Value, Values

MAX_UNIT = 12
MAX_NOTE = 500
MAX_CHOICE = 60
SMALLEST_SCALE, LARGEST_SCALE = 0.000001, 1_000_000
MAX_DECIMALS = 6

UNKNOWN_MEANING = "Its meaning is in chapter 7.2 of the controller's instruction manual."


class Entry(Section, frozen=True, kw_only=True):
    """The range and the choices are in the controller's own numbers. The scale changes only what is shown."""

    number: int
    name: str = ""
    unit: str = ""
    scale: float = 1.0
    minimum: int | None = None
    maximum: int | None = None
    choices: dict[int, str] = {}  # noqa: RUF012 - msgspec copies it
    note: str = ""

    @property
    def label(self) -> str:
        return self.name or f"Item {self.number}"

    @property
    def title(self) -> str:
        return f"{self.name} (item {self.number})" if self.name else self.label

    @property
    def is_text(self) -> bool:
        return self.number in items.TEXT_ITEMS

    @property
    def blank(self) -> bool:
        return self == Entry(number=self.number)

    @property
    def low(self) -> int:
        return self.minimum or 0

    @property
    def high(self) -> int:
        return items.highest(self.number) if self.maximum is None else self.maximum

    @property
    def decimals(self) -> int:
        return min(MAX_DECIMALS, max(0, -int(Decimal(repr(self.scale)).normalize().as_tuple().exponent)))

    @property
    def explanation(self) -> str:
        if self.is_text:
            return f"{self.note} Up to {items.TEXT_LENGTH} of A-Z, 0-9, / and space.".strip()
        return self.note or ("" if self.name else UNKNOWN_MEANING)

    def show(self, value: Value) -> str:
        if isinstance(value, str):
            return value
        return self.choices.get(value) or f"{value * self.scale:.{self.decimals}f} {self.unit}".strip()

    def show_exactly(self, value: Value) -> str:
        """With the controller's own number, where `show` hides it."""
        if isinstance(value, str):
            return items.shown(value)
        return f"{value} ({self.show(value)})" if value in self.choices or self.scale != 1 else self.show(value)

    def checked(self, value: Value) -> Value:
        """`items.checked`, and within what this entry allows."""
        if self.scale != 1 and not self.choices:
            self._check_amount(value)
        value = items.checked(self.number, value)
        if isinstance(value, int) and self.choices and value not in self.choices:
            allowed = ", ".join(map(self.show_exactly, sorted(self.choices)))
            raise ValueError(f"{self.title} must be one of {allowed}, not {value}, by the item catalogue.")
        if isinstance(value, int) and not self.low <= value <= self.high:
            raise ValueError(f"{self.title} must be {self.low} to {self.high}, not {value}, by the item catalogue.")
        return value

    def parse(self, text: str) -> Value:
        """A bare number is the controller's own. With the unit it is scaled. A choice goes by its name."""
        if self.is_text:
            return self.checked(text)
        if re.fullmatch(r"\s*-?[0-9]{1,9}\s*", text):
            return self.checked(int(text))
        for value, choice in self.choices.items():
            if fold_name(choice) == fold_name(text):
                return self.checked(value)
        if self.unit and text.strip().endswith(self.unit):
            return self.checked(self.from_amount(text))
        if self.unit:
            forms = f"the controller's own whole number, or an amount such as {self.show(self.high)}"
            raise ValueError(f"{self.title} takes {forms}, not {items.shown(text)}.")
        return items.checked(self.number, text)

    def from_amount(self, text: str) -> Value:
        """The controller's number for an amount as `show` gives it. Other text is kept, for `checked` to refuse."""
        found = re.fullmatch(r"-?[0-9]{0,12}[.,]?[0-9]{1,12}", text.strip().removesuffix(self.unit).strip())
        if not found:
            return text
        amount = Decimal(found[0].replace(",", "."))
        steps = round(float(amount) / self.scale)
        return steps if Decimal(f"{steps * self.scale:.{self.decimals}f}") == amount else text

    def _check_amount(self, value: Value) -> None:
        """Complains in the amounts that the keeper sees, not in the controller's numbers."""
        if not (isinstance(value, int) and self.low <= value <= self.high):
            span = f"{self.show(self.low)} to {self.show(self.high)} in steps of {self.show(1)}"
            raise ValueError(f"{self.title} must be {span}, not {self.show_exactly(value)}, by the item catalogue.")

    def problems(self) -> Iterator[Problem]:
        whose, top = f"Item {self.number}", items.highest(self.number)
        if self.number not in items.ALL_ITEMS:
            yield Problem(("number",), f"The controller has no item {self.number}.")
        yield from name_problems(self.name, whose)
        if len(self.unit) > MAX_UNIT or _has_control_character(self.unit):
            yield Problem(("unit",), f"{whose} needs a unit of one line and at most {MAX_UNIT} characters.")
        if len(self.note) > MAX_NOTE:
            yield Problem(("note",), f"{whose} has a note longer than {MAX_NOTE} characters.")
        if not SMALLEST_SCALE <= self.scale <= LARGEST_SCALE:
            yield Problem(("scale",), f"{whose} needs a scale from 0.000001 to 1000000, not {self.scale:g}.")
        for key, limit in (("minimum", self.low), ("maximum", self.high)):
            if not 0 <= limit <= top:
                yield Problem((key,), f"{whose} needs a {key} from 0 to {top}, before scaling, not {limit}.")
        if self.low > self.high:
            yield Problem(("minimum",), f"{whose} has a minimum above its maximum.")
        for value, choice in self.choices.items():
            if not self.low <= value <= self.high:
                yield Problem(("choices",), f"{whose} has choice {value}, outside {self.low} to {self.high}.")
            if not 0 < len(choice.strip()) <= MAX_CHOICE or "|" in choice or _has_control_character(choice):
                yield Problem(("choices",), f"Choice {value} needs a name of 1 to {MAX_CHOICE} characters, without |.")
        if self.is_text and self != Entry(number=self.number, name=self.name, note=self.note):
            yield Problem(("number",), f"{whose} is a call text, so it takes only a name and a note.")


Catalogue = dict[int, Entry]


def _has_control_character(text: str) -> bool:
    return any(character < " " for character in text)


def find_item(catalogue: Catalogue, word: str) -> Entry:
    """By number or by name. Raises ValueError."""
    if number := re.fullmatch(r"\s*(?:item\s*)?([0-9]{1,9})\s*", word, re.IGNORECASE):
        items.require_item(int(number[1]))
        return catalogue[int(number[1])]
    named = [entry for entry in catalogue.values() if entry.name and fold_name(entry.name) == fold_name(word)]
    if len(named) > 1:
        raise ValueError(f'"{word}" names {items.listed(entry.number for entry in named)}. Use the number.')
    if not named:
        raise ValueError(f'No item is named "{word}". Use its number.')
    return named[0]


def all_checked(catalogue: Catalogue, values: Mapping[int, Value]) -> Values:
    """For a backup's values. Raises ValueError for the first that the catalogue does not allow."""
    try:
        return {item: catalogue[item].checked(value) for item, value in sorted(values.items())}
    except ValueError as error:
        raise ValueError(f"{error} Correct the backup, or the item's description.") from None


def choices_text(choices: Mapping[int, str], separator: str) -> str:
    text = separator.join(f"{value} = {name}" for value, name in sorted(choices.items()))
    # Without a bar, a lone choice would be parted at its comma when read again.
    return f"{text} |" if len(choices) == 1 and re.search("[;,]", text) else text


def parse_choices(text: str) -> dict[int, str]:
    """Such as "0 = Off | 1 = On". Lines, semicolons or commas also part them. Raises ValueError."""
    parts = re.split(r"[|\n]" if re.search(r"[|\n]", text.strip()) else r"[;,] *(?=[0-9]+ *[=:])", text)
    choices: dict[int, str] = {}
    for part in filter(str.strip, parts):
        found = re.fullmatch(r"([0-9]{1,9})\s*[=:](.*)", part.strip(), re.DOTALL)
        if not found:
            raise ValueError(f'A choice is a number, "=" and a name, such as "1 = On", not "{part.strip()[:40]}".')
        if int(found[1]) in choices:
            raise ValueError(f"Choice {int(found[1])} is given twice.")
        choices[int(found[1])] = found[2].strip()
    return choices
