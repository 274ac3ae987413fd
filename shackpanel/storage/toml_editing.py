"""Carries a change into TOML text, touching only what changed."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import msgspec
import tomlkit
from msgspec import Struct
from tomlkit.items import AoT, Array, InlineTable, Table

from shackpanel.storage.structs import fold_key
from shackpanel.storage.toml_comments import lift_introductions, restore_introductions
from shackpanel.storage.toml_files import with_lower_case_headers

# Ways to recognise an entry of a list of tables after it was edited, best first.
_IDENTITIES: tuple[Callable[[Any], object], ...] = (
    lambda entry: entry,
    lambda entry: getattr(entry, "key", None),
    lambda entry: getattr(entry, "number", None),
    lambda entry: getattr(entry, "name", None),
    lambda entry: getattr(entry, "step", None),
)


def edited(text: str, old: Mapping[str, object], new: Mapping[str, object]) -> str:
    """`old` is what `text` means. Values are structs, tuples of structs, or plain data."""
    bare, introductions = lift_introductions(with_lower_case_headers(text))
    document = tomlkit.parse(bare)
    _update(document, old, new)
    return restore_introductions(document.as_string(), introductions)


def _update(table: Any, old: Mapping[str, Any], new: Mapping[str, Any]) -> None:
    spellings = {fold_key(key): key for key in table}
    for name in {**old, **new}:
        key, before, after = spellings.get(fold_key(name), name), old.get(name), new.get(name)
        if before == after:
            continue
        present = table.get(key)
        if after is None or after == ():
            if key in table:
                del table[key]
        elif isinstance(present, AoT | Array) and _is_tables(before):
            _update_entries(present, before or (), after)
        elif isinstance(present, Table) and isinstance(after, Struct | dict):
            _update(present, _given(before), _given(after))
        else:
            inline = isinstance(table, InlineTable) or isinstance(present, Array | InlineTable)
            table[key] = _inline(after) if inline else _item(after)


def _update_entries(tables: Any, old: Sequence[Struct], new: Sequence[Struct]) -> None:
    origins = _origins(old, new)
    for position, at in origins.items():
        _update(tables[at], _given(old[at]), _given(new[position]))
    make = _item if isinstance(tables, AoT) else _inline
    wanted = [tables[origins[at]] if at in origins else make(entry) for at, entry in enumerate(new)]
    for at in reversed(range(len(old))):
        if at not in origins.values():
            del tables[at]
    for position, table in enumerate(wanted):
        place = next((at for at, each in enumerate(tables) if each is table), None)
        if place != position:
            if place is not None:
                del tables[place]
            tables.insert(position, table)


def _origins(old: Sequence[Struct], new: Sequence[Struct]) -> dict[int, int]:
    """Where in `old` each entry of `new` was, by position."""
    origins: dict[int, int] = {}
    for identity in _IDENTITIES:
        for position, entry in enumerate(new):
            if position not in origins and (mark := identity(entry)) is not None:
                free = (at for at, each in enumerate(old) if at not in origins.values() and type(each) is type(entry))
                if (found := next((at for at in free if identity(old[at]) == mark), None)) is not None:
                    origins[position] = found
    return origins


def _given(value: Struct | dict[Any, Any] | None) -> dict[str, Any]:
    """A struct's fields that are not at their defaults, or a mapping's entries."""
    if not isinstance(value, Struct):
        return {str(key): item for key, item in (value or {}).items()}
    given = {}
    for field in msgspec.structs.fields(value):
        default = field.default if field.default_factory is msgspec.NODEFAULT else field.default_factory()
        if (item := getattr(value, field.name)) != default:
            given[field.encode_name] = item
    return given


def _is_tables(value: object) -> bool:
    return isinstance(value, tuple) and bool(value) and isinstance(value[0], Struct)


def _item(value: Any) -> Any:
    if _is_tables(value):
        entries = tomlkit.aot()
        for entry in value:
            entries.append(_item(entry))
        return entries
    if not isinstance(value, Struct):
        return _inline(value)
    table = tomlkit.table()
    for key, item in _given(value).items():
        table[key] = _item(item)
    return table


def _inline(value: Any) -> Any:
    if isinstance(value, Struct | dict):
        table = tomlkit.inline_table()
        table.update({key: _inline(item) for key, item in _given(value).items()})
        return table
    if isinstance(value, tuple):
        array = tomlkit.array()
        array.extend(_inline(item) for item in value)
        return array
    return msgspec.to_builtins(value)
