"""A simulator's server that keeps what it is sent."""

from shackpanel.simulators.server import SimulatorServer


class WatchedServer(SimulatorServer):
    def __init__(self, *arguments, **options):
        self.received = []  # each read, as it came off the link
        super().__init__(*arguments, **options)

    @property
    def stream(self):
        return b"".join(self.received[:])

    def _exchange(self, data, now):
        if data and self.plugged:
            self.received.append(data)
        super()._exchange(data, now)
