"""Where this user's ShackPanel processes find each other's locks and sockets."""

import getpass
import hashlib
import os
import stat
import sys
import tempfile
from pathlib import Path

from PySide6.QtCore import QLockFile


class ControlError(Exception):
    pass


def private_path(identity: str) -> Path:
    """The same for the same `identity`, in a folder that only this user can open. Raises ControlError."""
    if sys.platform == "win32":
        return Path(tempfile.gettempdir()) / f"shackpanel-{_digest(getpass.getuser() + identity)}"
    # Not the runtime or temporary folder of the environment, which cron and systemd set differently.
    folder = Path(f"/tmp/shackpanel-{os.getuid()}")
    try:
        folder.mkdir(mode=0o700, exist_ok=True)
        found = folder.lstat()
    except OSError as error:
        raise ControlError(f"Cannot create {folder}: {error.strerror}.") from error
    if not stat.S_ISDIR(found.st_mode) or found.st_uid != os.getuid() or found.st_mode & 0o077:
        raise ControlError(f"{folder} is not private to this user. Remove it.")
    return folder / _digest(identity)


def lock_for(identity: str) -> QLockFile:
    """Raises ControlError."""
    lock = QLockFile(f"{private_path(identity)}.lock")
    lock.setStaleLockTime(0)  # stale only once its process has gone
    return lock


def _digest(text: str) -> str:
    return hashlib.sha256(os.fsencode(text)).hexdigest()[:20]
