"""The seven messages of the protocol, and each one's meaning in words."""

from msgspec import Struct

from shackpanel.core.prc.items import TEXT_ITEMS
from shackpanel.core.prc.telemetry import Telemetry

ALL_BYTES = 255  # the item that a query names to get every byte setting
BLOCKS = (ALL_BYTES, *TEXT_ITEMS)  # what can be queried; each has a sequence number


class Sequences(Struct, frozen=True):
    settings: int
    texts: int  # three bits for each, text 1 lowest

    def of(self, block: int) -> int:
        return self.settings if block == ALL_BYTES else self.texts >> 3 * (block - 1) & 7


class Monitor(Struct, frozen=True):
    telemetry: Telemetry
    sequences: Sequences


class ByteSettings(Struct, frozen=True):
    sequence: int
    values: tuple[int, ...]  # in the order of BYTE_ITEMS


class CallText(Struct, frozen=True):
    sequence: int
    item: int
    text: str


class Receipt(Struct, frozen=True):
    """A write arrived. It is sent whether or not the value was accepted."""

    item: int
    sequences: Sequences


class Query(Struct, frozen=True):
    block: int


class SetByte(Struct, frozen=True):
    item: int
    value: int


class SetText(Struct, frozen=True):
    item: int
    text: str


Report = Monitor | ByteSettings | CallText | Receipt  # from the controller
Request = Query | SetByte | SetText  # from the PC


def block_of(item: int) -> int:
    return item if item in TEXT_ITEMS else ALL_BYTES


def answers(report: Report, request: Request) -> bool:
    if not isinstance(request, Query):
        return isinstance(report, Receipt) and report.item == request.item
    if request.block == ALL_BYTES:
        return isinstance(report, ByteSettings)
    return isinstance(report, CallText) and report.item == request.block


def describe(message: Report | Request) -> str:
    match message:
        case Monitor(live):
            levels = f"CTCSS {live.ctcss} %, DTMF {live.dtmf_main} % and {live.dtmf_sub} %"
            return f"live data: {live.voltage:.1f} V, {levels}, clock {live.hour:02}:{live.minute:02}"
        case ByteSettings(sequence):
            return f"all byte settings, sequence {sequence}"
        case CallText(sequence, item, text):
            return f'call text {item} is "{text}", sequence {sequence}'
        case Receipt(item):
            return f"write to item {item} received"
        case Query(block):
            return "read all byte settings" if block == ALL_BYTES else f"read call text {block}"
        case SetByte(item, value):
            return f"set item {item} to {value}"
        case SetText(item, text):
            return f'set call text {item} to "{text}"'
