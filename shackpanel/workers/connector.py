"""Opens the right link for an address, again and again."""

from shackpanel.core.address import Address, Transport
from shackpanel.workers import ports
from shackpanel.workers.link import Link, LinkError
from shackpanel.workers.network_links import TcpLink, UdpLink
from shackpanel.workers.serial_links import PortLink, Rfc2217Link


class Connector:
    def __init__(self, address: Address, baud: int = 0, usb_serial: str = "") -> None:
        self._address = address
        self._baud = baud
        self._usb_serial = usb_serial
        self._opened_usb_serial = ""

    def open(self) -> Link:
        """May block for seconds. Raises LinkError."""
        match self._address.transport:
            case Transport.TCP:
                return TcpLink(self._address)
            case Transport.UDP:
                return UdpLink(self._address)
            case Transport.RFC2217:
                return Rfc2217Link(self._address, self._baud)
            case Transport.PORT:
                return PortLink(self._port_name(), self._baud)

    def device_answered(self) -> None:
        """From now on the adapter is known by its serial number, whatever its port is called."""
        self._usb_serial = self._usb_serial or self._opened_usb_serial

    def _port_name(self) -> str:
        name, found = self._address.host, ports.available_ports()
        if not self._usb_serial:
            self._opened_usb_serial = ports.usb_serial_of(name, found)
            return name
        matching = [port.name for port in found if port.usb_serial == self._usb_serial]
        if any(ports.same_port(name, each) for each in matching):
            return name
        if len(matching) == 1:
            return matching[0]
        raise LinkError(
            f"The USB adapter {self._usb_serial}, last on {name}, was not found. "
            "Plug it in, or choose another port in the set-up."
        )
