"""The thread that does a link's blocking: opening, reading and closing."""

import logging
import threading
from collections.abc import Callable
from typing import NamedTuple

from shackpanel.workers.link import Link, LinkError

log = logging.getLogger(__name__)


class Opened(NamedTuple):
    reader: "LinkReader"
    link: Link


class Received(NamedTuple):
    reader: "LinkReader"
    data: bytes
    exchange: int


class Broken(NamedTuple):
    reader: "LinkReader"
    problem: str


class LinkReader(threading.Thread):
    """A daemon, because a hanging connect cannot be interrupted and must not hold up quitting."""

    def __init__(self, open_link: Callable[[], Link], post: Callable[[Opened | Received | Broken], None]) -> None:
        super().__init__(name="link reader", daemon=True)
        self._open_link = open_link
        self._post = post
        self._link: Link | None = None
        self._dismissed = threading.Event()
        self._lock = threading.Lock()

    def dismiss(self) -> None:
        """The worker is done with the link. Returns at once."""
        with self._lock:
            self._dismissed.set()
            if self._link:
                self._link.interrupt()

    def run(self) -> None:
        try:
            link = self._open_link()
            with self._lock:
                self._link = link
            self._post(Opened(self, link))
            while not self._dismissed.is_set():
                data, exchange = link.read()
                if data:
                    self._post(Received(self, data, exchange))
        except LinkError as error:
            self._post(Broken(self, str(error)))
        except Exception as error:
            log.exception("A link failed unexpectedly")
            self._post(Broken(self, f"The link failed unexpectedly ({error!r}). Reconnecting."))
        # The worker may be writing, so the handle must outlive its last use.
        self._dismissed.wait()
        with self._lock:
            finished, self._link = self._link, None
        if finished:
            finished.close()
