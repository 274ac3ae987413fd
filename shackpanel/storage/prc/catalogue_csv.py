"""The item catalogue as a table typed in a spreadsheet."""

import csv
import difflib
import io
import re
from collections.abc import Iterator
from pathlib import Path

from shackpanel.core.prc.catalogue import Catalogue, Entry, choices_text, parse_choices
from shackpanel.storage.structs import fold_key
from shackpanel.storage.text_files import FileError, spreadsheet_text

COLUMNS = ("item", "name", "unit", "scale", "minimum", "maximum", "choices", "note")
MAX_COLUMNS = 100
TITLE_ROWS = 20  # how far down the header may be

_ALIASES = {
    "number": "item",
    "no": "item",
    "id": "item",
    "itemnumber": "item",
    "units": "unit",
    "min": "minimum",
    "max": "maximum",
    "notes": "note",
}
_HEADINGS = {name: name for name in (*COLUMNS, "range")} | _ALIASES
_OTHER = "other"

_Row = tuple[int, list[str]]  # its first line, and its cells


def render_csv(catalogue: Catalogue) -> str:
    """Every item has a row, so the file is also a form to fill in. The mark makes Excel read it as UTF-8."""
    output = io.StringIO()
    writer = csv.writer(output)
    writer.writerow(COLUMNS)
    for item, entry in sorted(catalogue.items()):
        name, unit, note = map(_guarded, (entry.name, entry.unit, entry.note))
        scale = "" if entry.scale == 1 else f"{entry.scale:.12f}".rstrip("0").rstrip(".")
        choices = choices_text(entry.choices, " | ")
        writer.writerow((item, name, unit, scale, entry.minimum, entry.maximum, choices, note))
    return f"\ufeff{output.getvalue()}"


def _guarded(text: str) -> str:
    return f"'{text}" if _is_guarded(text) else spreadsheet_text(text)


def _is_guarded(cell: str) -> bool:
    bare = cell.lstrip("'")
    return bare != cell and spreadsheet_text(bare) != bare


def parse_csv(path: Path, text: str) -> tuple[Catalogue, list[str]]:
    """The entries, and the headings of the columns that are not ours."""
    delimiter, header_line, header = _find_header(path, text)
    entries: Catalogue = {}
    line = header_line
    try:
        columns = _columns(header)
        for line, cells in _rows(path, text, delimiter):
            if line > header_line and any(cells) and cells != header:
                entry = _entry(_by_column(columns, cells), delimiter)
                if entry.number in entries:
                    raise ValueError(f"Item {entry.number} is given twice.")
                entries[entry.number] = entry
    except ValueError as error:
        raise FileError(path, str(error), line) from None
    return entries, [cell[:40] for cell, column in zip(header, columns, strict=True) if column == _OTHER]


def _rows(path: Path, text: str, delimiter: str, *, strict: bool = True) -> Iterator[_Row]:
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True, strict=strict)
    line = 1
    try:
        for cells in reader:
            yield line, [cell.strip() for cell in cells]
            line = reader.line_num + 1
    except csv.Error as error:
        raise FileError(path, f"This row is not valid CSV ({error}). Check its quotes.", line) from None


def _heading(cell: str) -> str | None:
    return _HEADINGS.get(fold_key(cell).rstrip(".:"))


def _find_header(path: Path, text: str) -> tuple[str, int, list[str]]:
    """The header shows which delimiter the file uses."""
    for delimiter in ",;\t|":
        for line, cells in _rows(path, text, delimiter, strict=False):
            if line > TITLE_ROWS:
                break
            if "item" in map(_heading, cells) and sum(map(bool, cells)) > 1:
                return delimiter, line, cells
    raise FileError(path, f"It has no header row. The columns are: {', '.join(COLUMNS)}.", 1)


def _columns(header: list[str]) -> list[str | None]:
    if sum(map(bool, header)) > MAX_COLUMNS:
        raise ValueError(f"It has more than the limit of {MAX_COLUMNS} columns.")
    columns = [_heading(cell) or _OTHER if cell else None for cell in header]
    absent = [name for name in COLUMNS if name not in columns]
    for cell, column in zip(header, columns, strict=True):
        if column == _OTHER:
            for close in difflib.get_close_matches(fold_key(cell)[:60], absent, 1, cutoff=0.7):
                raise ValueError(f'Unknown column "{cell[:40]}". Did you mean "{close}"?')
        elif column and columns.count(column) > 1:
            raise ValueError(f'The column "{column}" is given twice.')
    return columns


def _by_column(columns: list[str | None], cells: list[str]) -> dict[str, str]:
    row = {}
    for index, cell in enumerate(cells):
        column = columns[index] if index < len(columns) else None
        if cell and column is None:
            raise ValueError(f'"{cell[:40]}" is under no heading. Text with a comma in it goes in "quotes".')
        if cell and column:
            row[column] = cell[1:] if _is_guarded(cell) else cell
    return row


def _entry(row: dict[str, str], delimiter: str) -> Entry:
    if "item" not in row:
        raise ValueError("This row has no item number.")
    if "range" in row:
        limits = re.fullmatch(r"([0-9]+)\s*(?:-|–|\.\.+|to)\s*([0-9]+)", row["range"])
        if not limits or "minimum" in row or "maximum" in row:
            raise ValueError(f'Give a range such as "0 to 60", or a minimum and maximum, not "{row["range"][:40]}".')
        row |= {"minimum": limits[1], "maximum": limits[2]}
    entry = Entry(
        number=_whole("item", re.sub(r"(?i)^item\s*", "", row["item"])),
        name=" ".join(row.get("name", "").split()),
        unit=row.get("unit", ""),
        scale=_scale(row.get("scale", "1"), delimiter),
        minimum=_whole("minimum", row["minimum"]) if "minimum" in row else None,
        maximum=_whole("maximum", row["maximum"]) if "maximum" in row else None,
        choices=parse_choices(row.get("choices", "")),
        note=row.get("note", ""),
    )
    for problem in entry.problems():
        raise ValueError(problem.message)
    return entry


def _whole(column: str, cell: str) -> int:
    found = re.fullmatch(r"\+?([0-9]{1,9})(?:[.,]0{1,2})?", cell)
    if not found:
        raise ValueError(f'The {column} must be a whole number, not "{cell[:40]}".')
    return int(found[1])


def _scale(cell: str, delimiter: str) -> float:
    thousands = "," if delimiter == "," else "[.,]"
    if re.fullmatch(rf"[1-9][0-9]{{0,2}}{thousands}[0-9]{{3}}", cell):
        whole = re.sub("[.,]", "", cell)
        raise ValueError(f'The scale "{cell}" could be a decimal or thousands. Write {whole} or {cell}0.')
    if not re.fullmatch(r"\+?(?:[0-9]{1,12}(?:[.,][0-9]*)?|[.,][0-9]+)(?:[eE][-+]?[0-9]{1,2})?", cell):
        raise ValueError(f'The scale must be a number such as 0.1, not "{cell[:40]}".')
    return float(cell.replace(",", "."))
