"""The base of every simulator: a device at the far end of a line that takes time."""

from abc import ABC, abstractmethod
from collections import deque
from typing import ClassVar

from shackpanel.core.driver import earliest

BITS_PER_BYTE = 10  # 8N1


class Simulator(ABC):
    """Like a driver, it has no I/O and no clock, so the server and fake-clock tests run the same model."""

    ACTIONS: ClassVar[str]  # what `act` takes, for the message that refuses anything else

    def __init__(self, *, baud: int = 0, now: float = 0.0, udp: bool = False, lively: bool = False) -> None:
        self.byte_time = BITS_PER_BYTE / baud if baud else 0.0
        self.udp = udp
        self.lively = lively  # make up believable activity, as the demo wants
        self._arriving: deque[tuple[float, bytes]] = deque()
        self._leaving: deque[tuple[float, bytes]] = deque()
        self._receive_free_at = self._send_free_at = now
        self._start(now)

    def feed(self, data: bytes, now: float) -> None:
        """The PC wrote `data`."""
        if self.udp:
            self._arriving.append((now, data))
            return
        for index in range(len(data)):
            self._receive_free_at = max(now, self._receive_free_at) + self.byte_time
            self._arriving.append((self._receive_free_at, data[index : index + 1]))

    def advance(self, now: float) -> list[bytes]:
        """Run up to `now`, and return each message whose last byte has reached the PC."""
        self._run_until(now)
        messages = []
        while self._leaving and self._leaving[0][0] <= now:
            messages.append(self._leaving.popleft()[1])
        return messages

    @property
    def deadline(self) -> float | None:
        heads = (queue[0][0] for queue in (self._arriving, self._leaving) if queue)
        return earliest(self._next_timer(), *heads)

    def act(self, line: str, now: float) -> None:
        """Do something at the device itself, such as "key 1". Raises ValueError if it cannot be done."""
        self._run_until(now)
        if not self._on_action(line.lower().split(), now):
            raise ValueError(f'unknown action "{line.strip()}"; use {self.ACTIONS}')

    @abstractmethod
    def _start(self, now: float) -> None:
        """Set up the device's state."""

    @abstractmethod
    def _on_data(self, data: bytes, now: float) -> None:
        """One byte, or one datagram, has arrived."""

    @abstractmethod
    def _on_action(self, words: list[str], now: float) -> bool:
        """False if the action is not one of this device's."""

    def _next_timer(self) -> float | None:
        return None

    def _on_timer(self, now: float) -> None:  # noqa: B027 - not every device has timers
        """Called at the time `_next_timer` gave."""

    def _send(self, message: bytes, now: float) -> float:
        """Returns when its last byte will have left."""
        self._send_free_at = max(now, self._send_free_at) + len(message) * self.byte_time
        self._leaving.append((self._send_free_at, message))
        return self._send_free_at

    def _run_until(self, now: float) -> None:
        while True:
            timer = self._next_timer()
            arrival = self._arriving[0][0] if self._arriving else None
            due = earliest(timer, arrival)
            if due is None or due > now:
                return
            if due == arrival:
                self._on_data(self._arriving.popleft()[1], due)
            else:
                self._on_timer(due)


def number_in(word: str, allowed: range, what: str) -> int:
    if not (word.isascii() and word.isdigit() and int(word) in allowed):
        raise ValueError(f'{what} must be {allowed[0]} to {allowed[-1]}, not "{word}"')
    return int(word)
