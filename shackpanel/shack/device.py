"""A running device, as the GUI thread sees it."""

import itertools
import time
from collections.abc import Callable
from typing import Any, Protocol

from PySide6.QtCore import QObject, Qt, Signal, Slot

from shackpanel.core.address import Address
from shackpanel.core.config import DeviceConfig
from shackpanel.core.events import Command, Hint, LinkState, Notice, Result, Snapshot, Traffic
from shackpanel.core.kinds import KINDS, load
from shackpanel.shack.traffic_log import TrafficLog
from shackpanel.workers.connector import Connector
from shackpanel.workers.worker import Update, Worker

OnResult = Callable[[Result], None]


class DeviceHandle(Protocol):
    """What commands and presets need of a device, whether this process runs it or another does."""

    config: Any
    snapshot: Snapshot

    @property
    def settled(self) -> bool: ...
    def start(self) -> None: ...
    def send(self, command: Command, then: OnResult | None = None) -> int: ...
    def cancel(self, ticket: int) -> None: ...
    def stop(self) -> None: ...
    def wait(self) -> None: ...


class Device(QObject):
    """Owns the worker. Commands go in through `send`; snapshots and events come out as signals."""

    changed = Signal(object)  # Snapshot
    reported = Signal(object, float)  # any Event but Traffic, and when, in seconds since the epoch
    talked = Signal(object, float)  # Traffic, and when
    reconfigured = Signal()
    released = Signal()  # after `stop` or `lend_port`, the thread has ended and the port is free

    def __init__(self, config: DeviceConfig, *, passive: bool = False) -> None:
        super().__init__()
        self.config: Any = config  # the kind's own DeviceConfig
        self.traffic = TrafficLog()
        self.lost_at: float | None = None  # when it was last connected, if it is not now
        self._passive = passive
        self._tickets = itertools.count(1)
        self._waiting: dict[int, OnResult | None] = {}
        self._hints: dict[type[Hint], Hint] = {}
        self._stopping = self._lent = False
        self._retiring: Worker | None = None
        self._worker = self._make_worker()
        self.snapshot: Snapshot = self._worker.first_snapshot

    @property
    def name(self) -> str:
        name: str = self.config.name
        return name

    @property
    def settled(self) -> bool:
        """It has answered or timed out."""
        return self.snapshot.link is not LinkState.CONNECTING

    def start(self) -> None:
        self._worker.start()

    def send(self, command: Command, then: OnResult | None = None) -> int:
        """Returns the command's ticket. `then` gets its result, on this thread and never before returning."""
        ticket = next(self._tickets)
        self._waiting[ticket] = then
        self._worker.submit(ticket, command)
        return ticket

    def cancel(self, ticket: int) -> None:
        self._worker.cancel(ticket)

    def inform(self, hint: Hint) -> None:
        if self._hints.get(type(hint)) != hint:
            self._hints[type(hint)] = hint
            self._worker.inform(hint)

    def notify(self, text: str) -> None:
        """A service's news for the operator, shown like the device's own."""
        self.reported.emit(Notice(text), time.time())

    def reconfigure(self, config: DeviceConfig) -> None:
        """The link stays up unless it is what changed."""
        previous, self.config = self.config, config
        if line_of(previous) == line_of(config):
            self._worker.configure(config)
        else:
            self._replace_worker()
        self.reconfigured.emit()

    def lend_port(self) -> None:
        """Let go of the port, for a test at another speed, until `take_port_back`."""
        self._lent = True
        self._replace_worker()

    def take_port_back(self) -> None:
        self._lent = False
        if not self.running and not self._stopping:
            self.start()

    def stop(self) -> None:
        """Returns at once."""
        self._stopping = True
        self._worker.stop()

    def wait(self) -> None:
        """Blocks, briefly, until the thread that `stop` ended is gone."""
        for worker in (self._retiring, self._worker):
            if worker:
                worker.wait()

    @property
    def running(self) -> bool:
        return self._retiring is not None or self._worker.isRunning()

    def _make_worker(self) -> Worker:
        config = self.config
        driver = load(KINDS[config.kind].driver)(config, passive=self._passive)
        worker = Worker(driver, Connector(*line_of(config)))
        worker.setObjectName(config.name)
        worker.updated.connect(self._on_update, Qt.ConnectionType.QueuedConnection)
        worker.finished.connect(self._on_worker_finished, Qt.ConnectionType.QueuedConnection)
        for hint in self._hints.values():
            worker.inform(hint)
        return worker

    def _replace_worker(self) -> None:
        """The new one starts when the old one has let go of the port."""
        if self._retiring is None and self._worker.isRunning():
            self._retiring = self._worker
            self._retiring.stop()
        self._worker = self._make_worker()

    @Slot()
    def _on_worker_finished(self) -> None:
        self.wait()
        self._retiring = None
        unanswered = [Result(ticket, False, "Not sent: the link was closed.") for ticket in self._waiting]
        if self._stopping:
            self._on_update(Update(time.time(), self.snapshot, list(unanswered)))
        else:
            self._on_update(Update(time.time(), self._worker.first_snapshot, list(unanswered)))
            self.lost_at = None
        if self._stopping or self._lent:
            self.released.emit()
        else:
            self.start()

    @Slot(object)
    def _on_update(self, update: Update) -> None:
        if update.snapshot is not self.snapshot:
            if update.snapshot.live:
                self.lost_at = None
            elif self.snapshot.live:
                self.lost_at = update.at
            self.snapshot = update.snapshot
            self.changed.emit(update.snapshot)
        for event in update.events:
            if isinstance(event, Traffic):
                self.traffic.add(event, update.at)
                self.talked.emit(event, update.at)
                continue
            self.reported.emit(event, update.at)
            if isinstance(event, Result) and (then := self._waiting.pop(event.ticket, None)):
                then(event)


def line_of(config: DeviceConfig) -> tuple[Address, int, str]:
    """What cannot change without opening the link again."""
    return config.address, config.line_speed, config.usb_serial
