"""A device for a command that waits for each answer."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from shackpanel.cli.event_loop import application, run_until
from shackpanel.cli.failures import Refused
from shackpanel.core.config import DeviceConfig
from shackpanel.core.events import Command, Result
from shackpanel.shack.device import Device, DeviceHandle
from shackpanel.shack.remote_device import RemoteDevice
from shackpanel.workers.control_socket import call_owner


class Connection:
    def __init__(self, device: DeviceHandle) -> None:
        self.device = device

    @property
    def state(self) -> Any:
        return self.device.snapshot.state

    def require_answer(self) -> None:
        run_until(lambda: self.device.settled)
        if not self.device.snapshot.live:
            raise Refused(f"{self.device.config.name}: {self.device.snapshot.problem}")

    def attempt(self, command: Command, *, cancellable: bool = False) -> Result:
        """If `cancellable`, the first Ctrl+C calls the command back and still waits to hear how it ended."""
        results: list[Result] = []
        ticket = self.device.send(command, results.append)
        try:
            run_until(lambda: results)
        except KeyboardInterrupt:
            if not cancellable:
                raise
            self.device.cancel(ticket)
            run_until(lambda: results)
        return results[0]

    def run(self, command: Command) -> Result:
        """Raises Refused unless the device confirms it."""
        result = self.attempt(command)
        if not result.ok:
            raise Refused(f"{self.device.config.name}: {result.message}")
        return result


@contextmanager
def connections(shack_path: Path, configs: Sequence[DeviceConfig], *, passive: bool) -> Iterator[list[Connection]]:
    """Through the window or recorder that has the shack open, or else on links of our own."""
    application()
    devices: list[DeviceHandle] = [
        RemoteDevice(config, channel) if (channel := call_owner(shack_path)) else Device(config, passive=passive)
        for config in configs
    ]
    try:
        for device in devices:
            device.start()
        yield [Connection(device) for device in devices]
    finally:
        for device in devices:
            device.stop()
        for device in devices:
            device.wait()
