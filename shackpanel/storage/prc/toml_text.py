"""One TOML value as text, for the files that are written line by line."""

from typing import Any


def toml_value(value: Any) -> str:
    import tomlkit  # slow to import, and most runs never save

    if isinstance(value, dict):
        return f"{{ {', '.join(f'{key} = {toml_value(each)}' for key, each in sorted(value.items()))} }}"
    # tomlkit spells the escape character as TOML 1.1 does, which Python's own parser refuses.
    text: str = tomlkit.item(value.replace("\x1b", "\ufffd") if isinstance(value, str) else value).as_string()
    return text
