"""What a worker needs of a link."""

from typing import Protocol


class LinkError(Exception):
    """The link cannot be opened, or has broken. The message is for the operator."""


class Link(Protocol):
    """`read` and `close` are called on the link's own thread; `write` and `interrupt` on the worker's."""

    # Silence may mean a dead connection or a changed address. A local port is left open instead,
    # because some systems pulse DTR on every open.
    reopen_on_silence: bool

    # Counts writes, on a link where only the newest write's reply may be believed.
    exchange: int

    def read(self) -> tuple[bytes, int]:
        """Block for some bytes and the exchange they belong to. Empty bytes mean "ask again"."""

    def write(self, data: bytes) -> None: ...

    def interrupt(self) -> None:
        """Make `read` return or raise, without blocking."""

    def close(self) -> None: ...
