"""The keeper's unapplied edits, beside the values that the controller or a backup holds."""

from collections import deque
from enum import Enum, auto
from typing import NamedTuple

from msgspec.structs import replace

from shackpanel.core.prc.commands import Fate, Outcome, WriteReport
from shackpanel.core.prc.items import Value, Values, differences

UNDO_DEPTH = 200


class Standing(Enum):
    """The one thing most worth saying about a row."""

    PLAIN = auto()
    EDITED = auto()
    CONFLICT = auto()
    CHANGED_THERE = auto()
    WRITING = auto()
    WRITTEN = auto()  # its outcome says how that went


class _Edit(NamedTuple):
    value: Value
    based_on: Value | None  # what was held when it was made


class Edits:
    def __init__(self) -> None:
        self.held: Values = {}
        self.changed_there: Values = {}  # the value before a change at the repeater
        self.outcomes: dict[int, Outcome] = {}
        self.writing: Values = {}
        self._edits: dict[int, _Edit] = {}
        self._undo: deque[dict[int, _Edit]] = deque(maxlen=UNDO_DEPTH)
        self._redo: list[dict[int, _Edit]] = []

    @property
    def pending(self) -> Values:
        """An edit that the repeater happens to match is kept, in case the repeater changes again."""
        return {item: edit.value for item, edit in sorted(self._edits.items()) if edit.value != self.held.get(item)}

    @property
    def conflicts(self) -> list[int]:
        return [item for item in self.pending if self._edits[item].based_on != self.held.get(item)]

    @property
    def unfinished(self) -> bool:
        """Whether applying again would write something that the last write did not get to."""
        return any(self.outcomes[item].worth_retrying for item in self.pending if item in self.outcomes)

    @property
    def can_undo(self) -> bool:
        return bool(self._undo)

    def value(self, item: int) -> Value | None:
        return self._edits[item].value if item in self._edits else self.held.get(item)

    def standing(self, item: int) -> Standing:
        edit, held = self._edits.get(item), self.held.get(item)
        edited = edit is not None and edit.value != held
        if item in self.writing:
            return Standing.WRITING
        if edit and edited and edit.based_on != held:
            return Standing.CONFLICT
        if item in self.outcomes:
            return Standing.WRITTEN
        if edited:
            return Standing.EDITED
        return Standing.CHANGED_THERE if item in self.changed_there else Standing.PLAIN

    def edit(self, values: Values, based_on: Values | None = None) -> None:
        """One step for `undo`. `based_on` is what the keeper saw as held, if that was earlier."""
        seen = self.held if based_on is None else based_on
        edits = self._edits | {item: _Edit(value, seen.get(item)) for item, value in values.items()}
        self._step_to({item: edit for item, edit in edits.items() if edit.value != edit.based_on})

    def revert(self, items: list[int]) -> None:
        self._step_to({item: edit for item, edit in self._edits.items() if item not in items})

    def revert_all(self) -> None:
        self._step_to({})
        self.changed_there.clear()
        self.outcomes.clear()

    def undo(self) -> None:
        if self._undo:
            self._redo.append(self._edits)
            self._adopt(self._undo.pop())

    def redo(self) -> None:
        if self._redo:
            self._undo.append(self._edits)
            self._adopt(self._redo.pop())

    def hold(self, held: Values, changed_there: Values) -> None:
        """The controller now holds these. A mark or verdict on an earlier value no longer stands."""
        for item in differences(self.held, held):
            if item not in self.writing and not (item in self.outcomes and self.outcomes[item].undecided):
                self.outcomes.pop(item, None)
                self.changed_there.pop(item, None)
                if item in changed_there:
                    self.changed_there[item] = changed_there[item]
        self.held = held

    def start_over(self, held: Values) -> None:
        self.held, self._edits = held, {}
        self._undo.clear()
        self._redo.clear()

    def begin_write(self, values: Values) -> None:
        self.outcomes.clear()
        self.writing = values

    def end_write(self, report: WriteReport | None) -> None:
        """Without a report, nothing was sent."""
        unsent = (Outcome(item, value, Fate.NOT_WRITTEN) for item, value in self.writing.items())
        for outcome in report.outcomes if report else unsent:
            self._conclude(outcome)
        self.writing = {}

    def settle(self) -> bool:
        """After a fresh read, decide each write that a lost link left open. Returns whether there were any."""
        open_ones = [outcome for outcome in self.outcomes.values() if outcome.undecided]
        for outcome in open_ones:
            arrived = self.held.get(outcome.item) == outcome.wanted
            self._conclude(replace(outcome, fate=Fate.VERIFIED if arrived else Fate.NOT_WRITTEN))
        return bool(open_ones)

    def _conclude(self, outcome: Outcome) -> None:
        item = outcome.item
        self.outcomes[item] = outcome
        self.changed_there.pop(item, None)
        if outcome.fate is Fate.VERIFIED:
            # Undo works on edits; it must not bring back ones that the controller has since taken.
            self._undo.clear()
            self._redo.clear()
            if self.value(item) == outcome.wanted:
                self._edits.pop(item, None)
            elif item in self._edits:
                self._edits[item] = self._edits[item]._replace(based_on=outcome.wanted)

    def _step_to(self, edits: dict[int, _Edit]) -> None:
        if edits != self._edits:
            self._undo.append(self._edits)
            self._redo.clear()
            self._adopt(edits)

    def _adopt(self, edits: dict[int, _Edit]) -> None:
        for item in list(self.outcomes):
            if edits.get(item) != self._edits.get(item):
                del self.outcomes[item]
        self._edits = edits
