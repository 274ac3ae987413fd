"""The local socket of a running shack: one per shack file, which only its user can open."""

import os
import sys
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, Signal
from PySide6.QtNetwork import QLocalServer, QLocalSocket

from shackpanel.workers.private_folder import ControlError, lock_for, private_path

MAX_LINE = 1024 * 1024
CONNECT_MS = 2000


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
        self._shack_path = shack_path
        self._lock: QLockFile | None = None
        self._server = QLocalServer(self)
        self._server.setSocketOptions(QLocalServer.SocketOption.UserAccessOption)
        self._server.newConnection.connect(self._accept)

    def claim(self) -> bool:
        """False if another process has the shack. Raises ControlError."""
        name, self._lock = _socket_name(self._shack_path), lock_for(_identity(self._shack_path))
        if not self._lock.tryLock(0):
            if self._lock.error() == QLockFile.LockError.LockFailedError:
                return False
            raise ControlError(f"Cannot create {self._lock.fileName()}.")
        QLocalServer.removeServer(name)  # left by a crash
        if not self._server.listen(name):
            raise ControlError(f"Cannot open the control socket: {self._server.errorString()}.")
        return True

    def close(self) -> None:
        self._server.close()
        if self._lock:
            self._lock.unlock()

    def _accept(self) -> None:
        while socket := self._server.nextPendingConnection():
            self.joined.emit(Channel(socket, self))


def call_owner(shack_path: Path) -> Channel | None:
    """A channel to the window or recorder that has this shack file open, if there is one."""
    socket = QLocalSocket()
    try:
        socket.connectToServer(_socket_name(shack_path))
    except ControlError:
        return None
    return Channel(socket) if socket.waitForConnected(CONNECT_MS) else None


def _identity(shack_path: Path) -> str:
    return os.path.normcase(shack_path.resolve())


def _socket_name(shack_path: Path) -> str:
    path = private_path(_identity(shack_path))
    return path.name if sys.platform == "win32" else str(path)
