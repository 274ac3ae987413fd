"""A driver on a fake clock, tested as a script of literal requests and replies."""

import itertools

from shackpanel.core.events import Result


class Script:
    """As a context manager, it fails if the driver wrote anything that the test did not expect."""

    def __init__(self, driver, now=1000.0):
        self.driver = driver
        self.now = now
        self.deadline = None
        self.events = []
        self.results = {}
        self.unread = b""
        self._tickets = itertools.count(1)
        self.open()

    def __enter__(self):
        return self

    def __exit__(self, error, *_):
        assert error or self.unread == b"", f"the driver also wrote {self.unread!r}"

    @property
    def state(self):
        return self.driver.state

    def open(self):
        self.take(self.driver.open(self.now))

    def close(self, reason="The cable was pulled."):
        self.take(self.driver.close(reason))

    def submit(self, command):
        ticket = next(self._tickets)
        self.take(self.driver.submit(ticket, command, self.now))
        return ticket

    def cancel(self, ticket):
        self.take(self.driver.cancel(ticket, self.now))

    def inform(self, hint):
        self.take(self.driver.inform(hint, self.now))

    def reply(self, data):
        self.take(self.driver.receive(data, self.now))

    def expect(self, data, reply=b"", within=0.0):
        """The next bytes written are `data`, now or `within` so many seconds. Then the device sends `reply`."""
        limit = self.now + within
        while len(self.unread) < len(data) and self.deadline is not None and self.deadline <= limit:
            self._tick()
        assert self.unread[: len(data)] == data, f"expected {data!r}, but the driver wrote {self.unread!r}"
        self.unread = self.unread[len(data) :]
        if reply:
            self.reply(reply)

    def wait(self, seconds):
        limit = self.now + seconds
        while self.deadline is not None and self.deadline <= limit:
            self._tick()
        self.now = limit

    def of_type(self, kind):
        return [event for event in self.events if isinstance(event, kind)]

    def take(self, step):
        self.deadline = step.deadline
        self.events += step.events
        for event in step.events:
            if isinstance(event, Result):
                assert event.ticket not in self.results, "a command ended twice"
                self.results[event.ticket] = event
        self._write(step.writes)

    def _write(self, writes):
        self.unread += b"".join(writes)

    def _tick(self):
        self.now = max(self.now, self.deadline)
        self.take(self.driver.tick(self.now))
        assert self.deadline is None or self.deadline > self.now, "the driver would spin"
