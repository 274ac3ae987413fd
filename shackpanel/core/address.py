"""Where a device or a radio's frequency is found, parsed from what people type."""

import re
from enum import StrEnum
from typing import NamedTuple
from urllib.parse import urlsplit

_HOST = re.compile(r"[a-z0-9_]([a-z0-9_-]{0,62})(\.[a-z0-9_-]{1,63})*\.?|[0-9a-f:.]+(%\w+)?")
_OCTET = r"(25[0-5]|2[0-4][0-9]|1[0-9][0-9]|[1-9]?[0-9])"
_LINK_FORMS = "Use COM3, /dev/ttyUSB0, socket://host:port, rfc2217://host:port or udp://host."
_SOURCE_FORMS = "Use n1mm://127.0.0.1:12060/1, rigctld://host:4532 or wsjtx://127.0.0.1:2237."


class Transport(StrEnum):
    PORT = "port"
    TCP = "socket"
    RFC2217 = "rfc2217"
    UDP = "udp"


class Address(NamedTuple):
    transport: Transport
    host: str  # the device name, for a local port
    port: int = 0

    def __str__(self) -> str:
        if self.transport is Transport.PORT:
            return self.host
        return f"{self.transport}://{host_and_port(self.host, self.port)}"


class Program(StrEnum):
    N1MM = "n1mm"
    RIGCTLD = "rigctld"
    WSJTX = "wsjtx"

    @property
    def label(self) -> str:
        return {"n1mm": "N1MM", "rigctld": "rigctld", "wsjtx": "WSJT-X"}[self]

    @property
    def default_port(self) -> int:
        return {"n1mm": 12060, "rigctld": 4532, "wsjtx": 2237}[self]


class Source(NamedTuple):
    """A program that knows a radio's frequency."""

    program: Program
    host: str
    port: int
    radio: int | None = None  # N1MM's RadioNr; None means the same number as on the switch

    def __str__(self) -> str:
        suffix = "" if self.radio is None else f"/{self.radio}"
        return f"{self.program}://{host_and_port(self.host, self.port)}{suffix}"


def host_and_port(host: str, port: int) -> str:
    shown = f"[{host}]" if ":" in host else host
    return f"{shown}:{port}" if port else shown


def parse_link(text: str) -> Address:
    """A UDP address without a port has port 0; the kind of device knows the default."""
    text = text.strip()
    if "://" not in text:
        if match := re.fullmatch(r"com\s*([0-9]+):?", text, re.IGNORECASE):
            return Address(Transport.PORT, f"COM{match[1]}")
        if text.isprintable() and re.match(r"[/\\]|\.\.?/|[A-Za-z]\w*$", text):
            return Address(Transport.PORT, text)
        raise ValueError(f'"{text}" is not a port or an address. {_LINK_FORMS}')
    scheme, host, port, path = _split(text, _LINK_FORMS)
    if scheme not in (Transport.TCP, Transport.RFC2217, Transport.UDP) or path or not host:
        raise ValueError(f'"{text}" is not a link. {_LINK_FORMS}')
    if not port and scheme != Transport.UDP:
        raise ValueError(f'"{text}" needs a port number, as in {scheme}://{host}:2000.')
    return Address(Transport(scheme), host, port)


def parse_source(text: str) -> Source:
    with_host = re.sub(r"://\s*([0-9]+)\s*(?=/|$)", r"://127.0.0.1:\1", text.strip())  # a port alone
    scheme, host, port, path = _split(with_host, _SOURCE_FORMS)
    try:
        program = Program(scheme.replace("-", "").rstrip("+"))
    except ValueError:
        raise ValueError(f'"{text}" is not something to follow. {_SOURCE_FORMS}') from None
    if path and not (program is Program.N1MM and re.fullmatch(r"[1-9]", path)):
        raise ValueError(f'"/{path}" is not a radio number that {program.label} sends. {_SOURCE_FORMS}')
    return Source(program, host or "127.0.0.1", port or program.default_port, int(path) if path else None)


def _split(text: str, forms: str) -> tuple[str, str, int, str]:
    try:
        parts = urlsplit(re.sub(r"\s*([:/])\s*", r"\1", text))
        host, port = parts.hostname or "", parts.port
    except ValueError:
        raise ValueError(f'"{text}" has a bad host or port (ports are 1 to 65535). {forms}') from None
    if port == 0 or parts.query or parts.fragment or "@" in parts.netloc or (host and not _HOST.fullmatch(host)):
        raise ValueError(f'"{text}" has a bad host or port (ports are 1 to 65535). {forms}')
    # A resolver would read "11000" or "192.168.1" as some other address.
    if re.fullmatch(r"[0-9.]+", host) and not re.fullmatch(rf"{_OCTET}(\.{_OCTET}){{3}}", host):
        raise ValueError(f'"{host}" is not a host name or a whole IP address. {forms}')
    return parts.scheme, host, port or 0, parts.path.strip("/")
