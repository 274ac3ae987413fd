"""Raw TCP and UDP links."""

import select
import socket
import threading
from contextlib import suppress

from shackpanel.core.address import Address, host_and_port
from shackpanel.workers.link import LinkError

CONNECT_TIMEOUT = 5.0
WRITE_TIMEOUT = 1.0  # a few bytes only block once the far end has long stopped reading


def explain_network_error(address: Address, error: BaseException) -> LinkError:
    where = host_and_port(address.host, address.port)
    if isinstance(error, socket.gaierror):
        return LinkError(f'The host name "{address.host}" was not found. Check the spelling, or use its IP address.')
    if isinstance(error, ConnectionRefusedError):
        return LinkError(f"{where} refused the connection. Check the port number and that its server is running.")
    if isinstance(error, TimeoutError):
        return LinkError(f"No answer from {where}. Check the address, the network and any VPN.")
    if isinstance(error, ConnectionError):
        return LinkError(f"{where} closed the connection. Check the cable there, and that no other program has it.")
    reason = getattr(error, "strerror", None) or error
    return LinkError(f"The link to {where} failed: {reason}. Check the network.")


class TcpLink:
    """`socket://`. pyserial's own handler delays small writes, reads a byte at a time and cannot be woken."""

    reopen_on_silence = True
    exchange = 0

    def __init__(self, address: Address) -> None:
        self._address = address
        try:
            self._socket = socket.create_connection((address.host, address.port), CONNECT_TIMEOUT)
            self._socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            self._socket.setsockopt(socket.SOL_SOCKET, socket.SO_KEEPALIVE, 1)
            self._socket.settimeout(WRITE_TIMEOUT)
        except OSError as error:
            raise explain_network_error(address, error) from error

    def read(self) -> tuple[bytes, int]:
        try:
            if data := self._socket.recv(4096):
                return data, 0
            raise ConnectionResetError
        except OSError as error:
            if isinstance(error, TimeoutError) and error.errno is None:
                return b"", 0
            raise explain_network_error(self._address, error) from error

    def write(self, data: bytes) -> None:
        try:
            self._socket.sendall(data)
        except OSError as error:
            raise explain_network_error(self._address, error) from error

    def interrupt(self) -> None:
        with suppress(OSError):
            self._socket.shutdown(socket.SHUT_RDWR)

    def close(self) -> None:
        self._socket.close()


class UdpLink:
    """Sends each datagram from a new port.

    Replies carry no number, but they return to the port that asked. So a late or duplicated reply can
    never pass for a fresh one, and the connected socket drops datagrams from any other sender.
    """

    reopen_on_silence = True

    def __init__(self, address: Address) -> None:
        self._address = address
        try:
            found = socket.getaddrinfo(address.host, address.port, type=socket.SOCK_DGRAM)
        except OSError as error:
            raise explain_network_error(address, error) from error
        # "localhost" and mDNS names often list IPv6 first, which small devices do not speak.
        best = min(found, key=lambda each: each[0] != socket.AF_INET)
        self._family, self._peer = best[0], best[4]
        self.exchange = 0
        self._sockets: list[socket.socket] = []
        self._lock = threading.Lock()
        self._bell, self._bell_push = socket.socketpair()

    def read(self) -> tuple[bytes, int]:
        with self._lock:
            while len(self._sockets) > 1:
                self._sockets.pop(0).close()
            current, exchange = list(self._sockets), self.exchange
        ready, _, _ = select.select([self._bell, *current], [], [])
        if self._bell in ready:
            self._bell.recv(4096)
            return b"", exchange
        try:
            return current[0].recv(2048), exchange
        except OSError:
            return b"", exchange  # "port unreachable" is silence, which the driver reports

    def write(self, data: bytes) -> None:
        try:
            with self._lock:
                sender = socket.socket(self._family, socket.SOCK_DGRAM)
                self._sockets.append(sender)
                self.exchange += 1
                sender.setblocking(False)
                sender.connect(self._peer)
                sender.send(data)
        except OSError as error:
            raise explain_network_error(self._address, error) from error
        self.interrupt()

    def interrupt(self) -> None:
        with suppress(OSError):
            self._bell_push.send(b".")

    def close(self) -> None:
        with self._lock:
            for each in (*self._sockets, self._bell, self._bell_push):
                each.close()
