"""The local socket of a running shack: one per shack file, which only its user can open."""

import getpass
import hashlib
import os
import stat
import sys
import tempfile
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, Signal
from PySide6.QtNetwork import QLocalServer, QLocalSocket

MAX_LINE = 1024 * 1024
CONNECT_MS = 2000


class ControlError(Exception):
    pass


class Channel(QObject):
    """Lines in both directions."""

    received = Signal(object)  # bytes
    closed = Signal()

    def __init__(self, socket: QLocalSocket, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._socket = socket
        socket.setParent(self)
        socket.readyRead.connect(self._read)
        socket.disconnected.connect(self.closed)

    def send(self, line: bytes) -> None:
        if self._socket.bytesToWrite() > MAX_LINE:  # the other end has stopped reading
            self._socket.abort()
        elif self._socket.state() == QLocalSocket.LocalSocketState.ConnectedState:
            self._socket.write(line + b"\n")
            self._socket.flush()

    def close(self) -> None:
        self._socket.disconnectFromServer()

    def _read(self) -> None:
        while self._socket.isOpen() and self._socket.canReadLine():
            self.received.emit(bytes(self._socket.readLine().data()))
        if self._socket.bytesAvailable() > MAX_LINE:
            self._socket.abort()


class ControlListener(QObject):
    """Whoever holds this owns the shack file's devices."""

    joined = Signal(object)  # Channel

    def __init__(self, shack_path: Path) -> None:
        super().__init__()
        self._name, lock_path = _names(shack_path)
        self._lock = QLockFile(str(lock_path))
        self._lock.setStaleLockTime(0)  # stale only once its process has gone
        self._server = QLocalServer(self)
        self._server.setSocketOptions(QLocalServer.SocketOption.UserAccessOption)
        self._server.newConnection.connect(self._accept)

    def claim(self) -> bool:
        """False if another process has the shack. Raises ControlError."""
        if not self._lock.tryLock(0):
            if self._lock.error() == QLockFile.LockError.LockFailedError:
                return False
            raise ControlError(f"Cannot create {self._lock.fileName()}.")
        QLocalServer.removeServer(self._name)  # left by a crash
        if not self._server.listen(self._name):
            raise ControlError(f"Cannot open the control socket: {self._server.errorString()}.")
        return True

    def close(self) -> None:
        self._server.close()
        self._lock.unlock()

    def _accept(self) -> None:
        while socket := self._server.nextPendingConnection():
            self.joined.emit(Channel(socket, self))


def call_owner(shack_path: Path) -> Channel | None:
    """A channel to the window or recorder that has this shack file open, if there is one."""
    socket = QLocalSocket()
    try:
        socket.connectToServer(_names(shack_path)[0])
    except ControlError:
        return None
    return Channel(socket) if socket.waitForConnected(CONNECT_MS) else None


def _names(shack_path: Path) -> tuple[str, Path]:
    """Of the socket and of its lock."""
    identity = os.fsencode(os.path.normcase(shack_path.resolve()))
    if sys.platform == "win32":
        name = "shackpanel-" + hashlib.sha256(getpass.getuser().encode() + identity).hexdigest()[:20]
        return name, Path(tempfile.gettempdir()) / f"{name}.lock"
    # Not the runtime or temporary folder of the environment, which cron and systemd set differently.
    folder = Path(f"/tmp/shackpanel-{os.getuid()}")
    try:
        folder.mkdir(mode=0o700, exist_ok=True)
        found = folder.lstat()
    except OSError as error:
        raise ControlError(f"Cannot create {folder}: {error.strerror}.") from error
    if not stat.S_ISDIR(found.st_mode) or found.st_uid != os.getuid() or found.st_mode & 0o077:
        raise ControlError(f"{folder} is not private to this user. Remove it.")
    name = hashlib.sha256(identity).hexdigest()[:20]
    return str(folder / name), folder / f"{name}.lock"
