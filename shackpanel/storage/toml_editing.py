"""Carries a change into TOML text, touching only what changed."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import msgspec
import tomlkit
from msgspec import Struct
from tomlkit.items import AoT, Array, Comment, InlineTable, Table, Whitespace

from shackpanel.storage.structs import fold_key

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
    document = tomlkit.parse(text)
    _update(document, old, new)
    return _tidied(document.as_string())


def _update(table: Any, old: Mapping[str, Any], new: Mapping[str, Any]) -> None:
    spellings = {fold_key(key): key for key in table}
    for name in {**old, **new}:
        key, before, after = spellings.get(fold_key(name), name), old.get(name), new.get(name)
        if before == after:
            continue
        present = table.get(key)
        if isinstance(present, AoT):
            _update_entries(table, key, before or (), after or ())
        elif isinstance(present, Table) and isinstance(before or after, Struct | dict):
            _update(present, _given(before), _given(after))
        elif after is None or after == ():
            if key in table:
                del table[key]
        else:
            inline = isinstance(table, InlineTable) or isinstance(present, Array | InlineTable)
            _set(table, key, _inline(after) if inline else _item(after))


def _set(table: Any, key: str, item: Any) -> None:
    """A new key goes right after the last one: comments below that introduce what follows."""
    if key in table or not isinstance(table, Table) or isinstance(item, Table | AoT):
        table[key] = item
        return
    keys = [name for name, value in table.value.body if name and not isinstance(value, Table | AoT)]
    if keys and not keys[-1].is_dotted():
        table.value._insert_after(keys[-1], key, item)
    else:
        table[key] = item


def _update_entries(parent: Any, key: str, old: Sequence[Struct], new: Sequence[Struct]) -> None:
    tables = list(parent[key])
    origins: dict[int, int] = {}
    for identity in _IDENTITIES:
        for position, entry in enumerate(new):
            free = (at for at, each in enumerate(old) if at not in origins.values() and type(each) is type(entry))
            found = next(
                (at for at in free if identity(entry) is not None and identity(old[at]) == identity(entry)),
                None,
            )
            if found is not None:
                origins.setdefault(position, found)
    entries = []
    for position, entry in enumerate(new):
        if position in origins:
            _update(tables[origins[position]], _given(old[origins[position]]), _given(entry))
        entries.append(tables[origins[position]] if position in origins else _item(entry))
    # The parser files a comment under the table above it, though it usually introduces the one below.
    orphans = {at: _closing_comments(table) for at, table in enumerate(tables) if at not in origins.values()}
    kept = parent[key]
    for position in reversed(range(len(tables))):
        del kept[position]
    for entry in entries:
        kept.append(entry)
    for at, comments in orphans.items():
        above = max((each for each in origins.values() if each < at), default=None)
        _keep_comments(parent, kept, None if above is None else tables[above], comments)
    if not entries:
        del parent[key]


def _innermost_last(table: Table) -> Table:
    last = table.value.body[-1][1] if table.value.body else None
    if isinstance(last, AoT) and len(last):
        return _innermost_last(last[-1])
    return _innermost_last(last) if isinstance(last, Table) else table


def _closing_comments(table: Table) -> list[Comment]:
    comments: list[Comment] = []
    for _, item in reversed(_innermost_last(table).value.body):
        if isinstance(item, Comment):
            comments.insert(0, item)
        elif not isinstance(item, Whitespace):
            break
    return comments


def _keep_comments(parent: Any, entries: AoT, above: Table | None, comments: list[Comment]) -> None:
    if above is not None:
        for comment in comments:
            _innermost_last(above).add(comment)
        return
    body = parent.value.body if isinstance(parent, Table) else parent.body
    index = next(at for at, (_, item) in enumerate(body) if isinstance(item, AoT) and item.name == entries.name)
    before = next((item for _, item in reversed(body[:index]) if not isinstance(item, Table | AoT)), None)
    text = "".join(comment.as_string() for comment in comments)
    if isinstance(before, Whitespace):
        before._s += text
    elif before is not None:
        before.trivia.trail += text
    elif len(entries):
        entries[0].trivia.indent = text + entries[0].trivia.indent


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
    if isinstance(value, tuple | list | frozenset):
        array = tomlkit.array()
        array.extend(_inline(item) for item in (sorted(value) if isinstance(value, frozenset) else value))
        return array
    return msgspec.to_builtins(value)


def _tidied(text: str) -> str:
    """A blank line above each table that the edit left hard against the previous one."""
    lines: list[str] = []
    for line in text.split("\n"):
        if line.startswith("[[") and lines and lines[-1].strip() and not lines[-1].lstrip().startswith("#"):
            lines.append("")
        lines.append(line)
    return "\n".join(lines).rstrip("\n") + "\n"
