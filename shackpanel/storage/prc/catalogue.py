"""The item catalogue: the entries that ship, overlaid with the keeper's own."""

from collections.abc import Iterable
from functools import cache
from pathlib import Path
from typing import NamedTuple

import msgspec

from shackpanel.core.config import ConfigError, Section
from shackpanel.core.prc.catalogue import Catalogue, Entry
from shackpanel.core.prc.items import ALL_ITEMS
from shackpanel.storage.locations import resource
from shackpanel.storage.prc.catalogue_csv import parse_csv, render_csv
from shackpanel.storage.prc.toml_text import toml_value
from shackpanel.storage.structs import build
from shackpanel.storage.text_files import FileError, read_text, write_atomically
from shackpanel.storage.toml_files import located, parse_toml

FORMAT = 1

_HEADING = "# What a repeater controller's items mean. Ranges and choices are the controller's own numbers."


class _File(Section, frozen=True, kw_only=True):
    item: tuple[Entry, ...] = ()


class Described(NamedTuple):
    entries: Catalogue
    ignored_columns: list[str]


def own_catalogue_path(data_dir: Path) -> Path:
    return data_dir / "prc" / "items.toml"


@cache
def shipped_catalogue() -> Catalogue:
    return {item: Entry(number=item) for item in ALL_ITEMS} | _read(resource("prc-items.toml")).entries


def load_catalogue(data_dir: Path) -> Catalogue:
    """An entry for every item. Raises FileError."""
    return shipped_catalogue() | _read_own(data_dir)


def describe_items(data_dir: Path, entries: Iterable[Entry]) -> Catalogue:
    """Store these beside the keeper's other entries, and return the whole catalogue. A blank one is forgotten."""
    own = _read_own(data_dir) | {entry.number: entry for entry in entries}
    own = {item: entry for item, entry in own.items() if not entry.blank and entry != shipped_catalogue()[item]}
    write_atomically(own_catalogue_path(data_dir), _render_toml(own))
    return shipped_catalogue() | own


def read_catalogue(path: Path) -> Described:
    """The items that a TOML or CSV file describes. Raises FileError."""
    if path.suffix.lower() in (".xlsx", ".xls", ".ods"):
        raise FileError(path, "This is a workbook. Save it as CSV in the spreadsheet, and import that.")
    described = _read(path)
    if not described.entries:
        raise FileError(path, "It describes no items.")
    return described


def export_catalogue(path: Path, catalogue: Catalogue) -> None:
    write_atomically(path, _render_toml(catalogue) if _is_toml(path) else render_csv(catalogue))


def _is_toml(path: Path) -> bool:
    return path.suffix.lower() not in (".csv", ".tsv", ".txt")


def _read_own(data_dir: Path) -> Catalogue:
    path = own_catalogue_path(data_dir)
    return _read(path).entries if path.exists() else {}


def _read(path: Path) -> Described:
    text = read_text(path)
    entries, ignored = (_parse_toml(path, text), []) if _is_toml(path) else parse_csv(path, text)
    return Described({item: entry for item, entry in entries.items() if not entry.blank}, ignored)


def _parse_toml(path: Path, text: str) -> Catalogue:
    entries: Catalogue = {}
    try:
        for index, entry in enumerate(build(parse_toml(path, text, FORMAT), _File).item):
            for problem in entry.problems():
                raise ConfigError(problem.message, problem.under("item", index).place)
            if entry.number in entries:
                raise ConfigError(f"Item {entry.number} is given twice.", ("item", index, "number"))
            entries[entry.number] = entry
    except ConfigError as error:
        raise located(path, text, error) from None
    return entries


def _render_toml(catalogue: Catalogue) -> str:
    lines = [_HEADING, f"format = {FORMAT}"]
    for item, entry in sorted(catalogue.items()):
        blank = Entry(number=item)
        given = {key: value for key, value in msgspec.structs.asdict(entry).items() if value != getattr(blank, key)}
        lines += ["", "[[item]]", f"number = {item}", *(f"{key} = {toml_value(given[key])}" for key in given)]
    return "\n".join(lines) + "\n"
