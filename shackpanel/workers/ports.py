"""The serial ports of this computer."""

import os
from typing import NamedTuple

from serial.tools import list_ports


class Port(NamedTuple):
    name: str
    description: str
    usb_serial: str


def available_ports() -> list[Port]:
    """USB adapters first: they are what most devices hang on."""
    found = sorted(sorted(list_ports.comports()), key=lambda port: port.vid is None)
    return [
        Port(port.device, "" if port.description == "n/a" else port.description, port.serial_number or "")
        for port in found
    ]


def same_port(first: str, second: str) -> bool:
    return first == second or os.path.realpath(first) == os.path.realpath(second)


def usb_serial_of(name: str, ports: list[Port]) -> str:
    """Empty unless the number picks out this port alone: multi-port adapters and clones share one."""
    serial = next((port.usb_serial for port in ports if same_port(port.name, name)), "")
    return serial if sum(port.usb_serial == serial for port in ports) == 1 else ""
