"""Starting Qt's GUI, or saying what is really missing instead of Qt's abort."""

import os
import re
import subprocess
import sys
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING

import PySide6
from PySide6.QtCore import QLibraryInfo, QLoggingCategory, QMessageLogContext, QtMsgType, qInstallMessageHandler

from shackpanel.cli.failures import BadCall

if TYPE_CHECKING:
    from PySide6.QtWidgets import QApplication

_WITHOUT_DISPLAY = "Without a display, --screenshot PNG saves the window, and every subcommand works."
# Debian's name for a library, where it does not follow from the file's.
_PACKAGES = {"libglib-2.0": "libglib2.0-0", "libgthread-2.0": "libglib2.0-0", "libgobject-2.0": "libglib2.0-0"}


@cache
def gui_application(*, offscreen: bool) -> "QApplication":
    if offscreen:
        os.environ["QT_QPA_PLATFORM"] = "offscreen"
        QLoggingCategory.setFilterRules("default.warning=false")  # it lists all that it cannot do
        if sys.platform == "win32":  # there, this platform finds no fonts by itself
            os.environ.setdefault("QT_QPA_FONTDIR", str(Path(os.environ.get("WINDIR", "C:/Windows")) / "Fonts"))
    try:
        from PySide6.QtWidgets import QApplication
    except ImportError as error:
        missing = _missing_libraries([*Path(PySide6.__file__).parent.glob("QtGui.*so"), _x11_plugin()])
        advice = install_advice(missing) if missing else f"Qt cannot be loaded: {error}."
        raise BadCall(f"{advice}\nSubcommands work without them; the window and --screenshot do not.") from error
    if isinstance(running := QApplication.instance(), QApplication):
        return running
    qInstallMessageHandler(_explain_abort)
    app = QApplication(["shackpanel"])
    qInstallMessageHandler(None)
    return app


def install_advice(libraries: list[str]) -> str:
    packages = " ".join(sorted({_package_of(library) for library in libraries}))
    return f"Qt needs {', '.join(libraries)}. On Debian, Ubuntu or Raspberry Pi OS: sudo apt install {packages}"


def _explain_abort(kind: QtMsgType, context: QMessageLogContext, text: str) -> None:
    """Qt's warnings are dropped: they blame libxcb-cursor0 whatever is missing."""
    if kind != QtMsgType.QtFatalMsg:
        return
    display = os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY")
    platform = os.environ.get("QT_QPA_PLATFORM", "")
    if sys.platform != "linux" or not re.fullmatch(r"|(xcb|wayland).*", platform):
        cause = f"Qt cannot start: {text.splitlines()[0]}"
    elif not display:
        cause = "There is no display: neither DISPLAY nor WAYLAND_DISPLAY is set. Start it from the desktop."
    elif missing := _missing_libraries([_x11_plugin()]):
        cause = install_advice(missing)
    else:
        cause = f'The display "{display}" cannot be opened. Start it from the desktop, or use ssh -X.'
    print(f"shackpanel: {cause}\n{_WITHOUT_DISPLAY}", file=sys.stderr, flush=True)
    os._exit(BadCall.exit_code)  # returning would abort


def _x11_plugin() -> Path:
    return Path(QLibraryInfo.path(QLibraryInfo.LibraryPath.PluginsPath)) / "platforms" / "libqxcb.so"


def _missing_libraries(binaries: list[Path]) -> list[str]:
    try:
        listing = subprocess.run(["ldd", *binaries], capture_output=True, text=True, check=False).stdout
    except OSError:
        return []
    return sorted(set(re.findall(r"(\S+) => not found", listing)))


def _package_of(library: str) -> str:
    stem, _, version = library.lower().partition(".so.")
    return _PACKAGES.get(stem) or f"{stem}{'-' if stem[-1].isdigit() else ''}{version}"
