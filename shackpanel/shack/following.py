"""Moves each following radio's antenna when its band changes."""

from PySide6.QtCore import Signal

from shackpanel.core.follow.report import RadioReport
from shackpanel.shack.device import Device
from shackpanel.shack.shack import Service


class Following(Service):
    changed = Signal()

    def report(self, device: Device, radio: int) -> RadioReport | None:
        """None if the radio follows nothing."""
        source = next((each.source for each in device.config.radios if each.number == radio), None)
        return RadioReport(None, source.program.label) if source else None
