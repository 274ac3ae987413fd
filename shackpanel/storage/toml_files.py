"""Parsing a versioned TOML file, and finding the line that a mistake is on."""

import re
import tomllib
from collections import Counter
from pathlib import Path
from typing import Any

from shackpanel.core.config import ConfigError, Place
from shackpanel.storage.structs import fold_key
from shackpanel.storage.text_files import FileError

MAX_NESTING = 12  # of brackets, and of the parts of a dotted key; our formats need 3

_STRING_OR_COMMENT = re.compile(
    r'"""(?:\\.|[^\\])*?(?:"""|\Z)|\'\'\'.*?(?:\'\'\'|\Z)|"(?:\\[^\n]|[^"\\\n])*"?|\'[^\'\n]*\'?|#[^\n]*',
    re.DOTALL,
)
_HEADER_OR_TEXT = re.compile(
    rf"(^[ \t]*\[\[?[ \t]*[A-Za-z][A-Za-z_. -]*\])|{_STRING_OR_COMMENT.pattern}", re.DOTALL | re.MULTILINE
)
_HEADER = re.compile(r"\s*(\[\[?)([^\[\],=]+)\]\]?\s*(#.*)?$")
_KEY = re.compile(r"""\s*["']?([\w -]+?)["']?\s*[=.]""")


def parse_toml(path: Path, text: str, newest_format: int) -> dict[str, Any]:
    """The file's tables, without its `format` key. A file that has none is taken as format 1."""
    _check_nesting(path, text)
    try:
        data = tomllib.loads(with_lower_case_headers(text))
    except ValueError as error:
        raise _syntax_error(path, text, str(error)) from None
    key = next((key for key in data if fold_key(key) == "format"), "format")
    version = data.pop(key, 1)
    if type(version) is not int or version < 1:
        raise FileError(path, f"The format must be a whole number such as {newest_format}.", line_of(text, (key,)))
    if version > newest_format:
        cause = f"It is in format {version}, from a newer ShackPanel; this one reads up to {newest_format}. Upgrade."
        raise FileError(path, cause, line_of(text, (key,)))
    return data


def with_lower_case_headers(text: str) -> str:
    """To TOML, [[Device]] and [[device.radio]] would be unrelated tables."""
    return _HEADER_OR_TEXT.sub(lambda match: match[1].lower() if match[1] else match[0], text)


def located(path: Path, text: str, error: ConfigError) -> FileError:
    return FileError(path, str(error), line_of(text, error.place))


def line_of(text: str, place: Place) -> int | None:
    """The line of `place`, or of the nearest table or key around it."""
    wanted = tuple(fold_key(part) if isinstance(part, str) else part for part in place)
    best, best_length = None, 0
    table: Place = ()
    counts: Counter[Place] = Counter()
    for number, line in enumerate(text.split("\n"), 1):
        if header := _HEADER.match(line):
            *parents, last = (fold_key(part.strip("\"' ")) for part in header[2].split("."))
            table = ()
            for part in parents:
                table = (*table, part)
                table = (*table, counts[table] - 1) if counts[table] else table
            table = (*table, last)
            if header[1] == "[[":
                counts[table] += 1
                table = (*table, counts[table] - 1)
            here = table
        elif key := _KEY.match(line[:200]):
            here = (*table, fold_key(key[1]))
        else:
            continue
        shared = min(len(here), len(wanted))
        if shared > best_length and here[:shared] == wanted[:shared]:
            best, best_length = number, shared
    return best


def _check_nesting(path: Path, text: str) -> None:
    """Before parsing, since the parser recurses on brackets and slows down on long dotted keys."""
    bare = _STRING_OR_COMMENT.sub(lambda match: "\n" * match[0].count("\n"), text)
    depth = dots = 0
    for mark in re.finditer(r"[\[\]{}.,=\n]", bare):
        depth += (mark[0] in "[{") - (mark[0] in "]}")
        dots = dots + 1 if mark[0] == "." else 0
        if max(depth, dots) > MAX_NESTING:
            line = bare.count("\n", 0, mark.start()) + 1
            raise FileError(path, f"It is nested deeper than the limit of {MAX_NESTING} levels.", line)


def _syntax_error(path: Path, text: str, message: str) -> FileError:
    lines = text.split("\n")
    found = re.search(r" \(at (?:line (\d+), column \d+|end of document)\)", message)
    number = int(found[1]) if found and found[1] else len(text.rstrip("\n").split("\n"))
    cause = message[: found.start()] if found else message
    line = lines[number - 1]
    if re.search("[“”‘’„]", line):
        advice = 'Use straight quotes ("), not curly ones.'
    elif "\xa0" in line:
        advice = "The line has a no-break space; retype its spaces."
    elif "\\" in line:
        advice = "Text with a backslash goes in 'single quotes'."
    elif cause == "Invalid value":
        advice = 'Text goes in "quotes"; true and false are in lower case.'
    elif cause.startswith("Cannot overwrite"):
        advice = "A key is given twice."
    else:
        advice = "Check its quotes and brackets."
    return FileError(path, f"This is not valid TOML ({cause}). {advice}", number)
