"""Where files are by default."""

from pathlib import Path

import platformdirs

_PACKAGE = Path(__file__).resolve().parent.parent


def default_shack_file() -> Path:
    return platformdirs.user_config_path("shackpanel", appauthor=False) / "shack.toml"


def default_data_dir() -> Path:
    return platformdirs.user_data_path("shackpanel", appauthor=False)


def resource(name: str) -> Path:
    """A file of resources/, which is inside the package once installed and beside it in a checkout."""
    installed = _PACKAGE / "resources"
    return (installed if installed.is_dir() else _PACKAGE.parent / "resources") / name
