"""A driver and a simulator on one fake clock, joined by a wire that can misbehave."""

import heapq
import itertools
import random
from dataclasses import dataclass

from shackpanel.core.driver import earliest
from tests.support.script import Script


@dataclass
class Wire:
    """Chances are per write or message. A stream keeps its order; datagrams need not."""

    delay: float = 0.0  # each way
    jitter: float = 0.0
    loss: float = 0.0
    noise: float = 0.0  # junk before a message to the PC
    duplication: float = 0.0  # of a datagram to the PC
    split: bool = False  # a stream reaches the PC a byte at a time
    seed: int = 1


WIRES = {
    "clean": Wire(),
    "slow": Wire(delay=0.3, jitter=0.1),
    "split": Wire(split=True),
    "lossy": Wire(loss=0.03, noise=0.03),
}


class Bench(Script):
    """Make the simulator with `now=Bench.START`. Tests may set `wire` and `on_result` at any time."""

    START = 1000.0

    def __init__(self, driver, simulator, wire=None):
        self.simulator = simulator
        self.wire = wire or Wire()
        self.random = random.Random(self.wire.seed)
        self.plugged = True
        self.written = []  # (time, bytes), whether or not they arrived
        self.on_result = lambda result: None
        self._in_flight = []
        self._order = itertools.count()
        self._last_arrival = {True: 0.0, False: 0.0}
        self._exchange = self._heard_exchange = 0
        super().__init__(driver, self.START)

    def act(self, line):
        self.simulator.act(line, self.now)

    def unplug(self):
        self.plugged = False
        self._in_flight.clear()
        self.close()

    def plug(self):
        self.plugged = True
        self.open()

    def wait(self, seconds):
        self._run(lambda: False, self.now + seconds)

    def until(self, condition, within=60.0):
        assert self._run(condition, self.now + within), f"not within {within} s"

    def connect(self):
        self.until(lambda: self.driver.connected)
        return self

    def finish(self, ticket, within=60.0):
        self.until(lambda: ticket in self.results, within)
        return self.results[ticket]

    def do(self, command, within=60.0):
        return self.finish(self.submit(command), within)

    def take(self, step):
        known = len(self.results)
        super().take(step)
        for ticket in list(itertools.islice(reversed(self.results), len(self.results) - known)):
            self.on_result(self.results[ticket])

    def _write(self, writes):
        for data in writes:
            self.written.append((self.now, data))
            self._exchange += 1
            self._launch(data, self._exchange, to_device=True)

    def _launch(self, data, exchange, to_device):
        wire, chance, udp = self.wire, self.random.random, self.simulator.udp
        if not self.plugged or chance() < wire.loss:
            return
        pieces = [data]
        if not to_device:
            if chance() < wire.noise:
                pieces.insert(0, self.random.randbytes(self.random.randint(1, 6)))
            if udp and chance() < wire.duplication:
                pieces.append(data)
            if wire.split and not udp:
                pieces = [bytes([byte]) for byte in b"".join(pieces)]
        for piece in pieces:
            arrival = self.now + wire.delay + wire.jitter * chance()
            # Only replies overtake: nothing at the PC could undo a write that lands late.
            if to_device or not udp:
                arrival = self._last_arrival[to_device] = max(arrival, self._last_arrival[to_device])
            heapq.heappush(self._in_flight, (arrival, next(self._order), to_device, piece, exchange))

    def _run(self, condition, limit):
        while not condition():
            due = earliest(self.deadline, self.simulator.deadline, self._in_flight[0][0] if self._in_flight else None)
            if due is None or due > limit:
                self.now = limit
                return False
            self.now = max(self.now, due)
            self._drain_simulator()
            if self._in_flight and self._in_flight[0][0] <= self.now:
                self._deliver(*heapq.heappop(self._in_flight)[2:])
            elif self.deadline is not None and self.deadline <= self.now:
                self._tick()
        return True

    def _drain_simulator(self):
        for message in self.simulator.advance(self.now):
            self._launch(message, self._heard_exchange, to_device=False)

    def _deliver(self, to_device, data, exchange):
        if to_device:
            self._heard_exchange = exchange
            self.simulator.feed(data, self.now)
            self._drain_simulator()
        elif not self.simulator.udp or exchange == self._exchange:  # the UDP link's rule
            self.reply(data)
