"""Messages to bytes and back: a colon, a type letter, hex data, a hex checksum, CR and LF."""

import re
import struct
from collections.abc import Callable
from typing import Generic

from shackpanel.core.framing import Frame, MessageT, require_range
from shackpanel.core.prc.items import BYTE_ITEMS, TEXT_ITEMS, TEXT_LENGTH, checked
from shackpanel.core.prc.messages import (
    BLOCKS,
    ByteSettings,
    CallText,
    Monitor,
    Query,
    Receipt,
    Report,
    Request,
    Sequences,
    SetByte,
    SetText,
)
from shackpanel.core.prc.telemetry import Telemetry

LONGEST_MESSAGE = 98

_MESSAGE = re.compile(rb":([A-Z])((?:[0-9A-Fa-f]{2})+)([0-9A-Fa-f]{2})\r\n")
_PIECE = re.compile(rb"[^\n][^:\n]{0,%d}\n?|\n" % (LONGEST_MESSAGE - 2))
_MONITOR = struct.Struct(">BBH3sBBHBBB")
_RECEIPT = struct.Struct(">BBH")


def checksum(characters: bytes) -> int:
    """Of the ASCII characters from the type letter on, not of the bytes that they spell."""
    return -sum(characters) & 0xFF


def encode(message: Report | Request) -> bytes:
    """Raises ValueError for an argument that is out of range."""
    try:
        letter, data = _contents(message)
    except (struct.error, OverflowError) as error:
        raise ValueError(f"a field is out of range: {error}") from None
    characters = f"{letter}{data.hex().upper()}".encode()
    return b":%s%02X\r\n" % (characters, checksum(characters))


def _contents(message: Report | Request) -> tuple[str, bytes]:
    match message:
        case Query(block):
            if block not in BLOCKS:
                raise ValueError(f"a query must name 1 to 5 or 255, not {block}")
            return "Q", bytes([block])
        case SetByte(item, value):
            require_range("the item", item, 10, 99)
            require_range("the value", value, 0, 255)
            return "S", bytes([item, value])
        case SetText(item, text):
            return "T", _item_and_text(item, text)
        case CallText(sequence, item, text):
            require_range("the sequence number", sequence, 0, 7)
            return "T", bytes([sequence]) + _item_and_text(item, text)
        case ByteSettings(sequence, values):
            return "S", struct.pack(f"B{len(BYTE_ITEMS)}B", sequence, *values)
        case Receipt(item, sequences):
            return "R", _RECEIPT.pack(item, sequences.settings, sequences.texts)
        case Monitor(live, sequences):
            status = (live.flags.to_bytes(3, "little"), live.hour, live.minute)
            levels = (live.decivolts, live.ctcss, live.dtmf_main, live.dtmf_sub)
            return "M", _MONITOR.pack(live.firmware, sequences.settings, sequences.texts, *status, *levels)


def _item_and_text(item: int, text: str) -> bytes:
    require_range("the call text's item", item, TEXT_ITEMS[0], TEXT_ITEMS[-1])
    return bytes([item]) + str(checked(item, text)).ljust(TEXT_LENGTH).encode()


def _text(data: bytes) -> str:
    """Whatever the controller holds is shown, even characters that we would not write."""
    return data.decode("latin-1").rstrip(" ")


def parse_report(letter: bytes, data: bytes) -> Report | None:
    if letter == b"M" and len(data) == _MONITOR.size:
        firmware, settings, texts, flags, hour, minute, decivolts, ctcss, main, sub = _MONITOR.unpack(data)
        live = Telemetry(
            firmware=firmware,
            flags=int.from_bytes(flags, "little"),
            hour=hour,
            minute=minute,
            decivolts=decivolts,
            ctcss=ctcss,
            dtmf_main=main,
            dtmf_sub=sub,
        )
        return Monitor(live, Sequences(settings, texts))
    if letter == b"S" and len(data) == 1 + len(BYTE_ITEMS):
        return ByteSettings(data[0], tuple(data[1:]))
    if letter == b"T" and len(data) == 2 + TEXT_LENGTH and data[1] in TEXT_ITEMS:
        return CallText(data[0], data[1], _text(data[2:]))
    if letter == b"R" and len(data) == _RECEIPT.size:
        item, settings, texts = _RECEIPT.unpack(data)
        return Receipt(item, Sequences(settings, texts))
    return None


def parse_request(letter: bytes, data: bytes) -> Request | None:
    if letter == b"Q" and len(data) == 1 and data[0] in BLOCKS:
        return Query(data[0])
    if letter == b"S" and len(data) == 2:
        return SetByte(data[0], data[1])
    if letter == b"T" and len(data) == 1 + TEXT_LENGTH and data[0] in TEXT_ITEMS:
        return SetText(data[0], _text(data[1:]))
    return None


class Decoder(Generic[MessageT]):
    """Cuts the stream before each colon, after each LF and at the length of the longest message."""

    def __init__(self, parse: Callable[[bytes, bytes], MessageT | None]) -> None:
        self._parse = parse
        self.pending = b""

    @property
    def mid_message(self) -> bool:
        return self.pending.startswith(b":")

    def feed(self, data: bytes) -> list[Frame[MessageT]]:
        pieces = _PIECE.findall(self.pending + data)
        self.pending = pieces.pop() if pieces and not pieces[-1].endswith(b"\n") else b""
        return [Frame(piece, self._decode(piece)) for piece in pieces]

    def _decode(self, piece: bytes) -> MessageT | None:
        found = _MESSAGE.fullmatch(piece)
        if not found or checksum(found[1] + found[2]) != int(found[3], 16):
            return None
        return self._parse(found[1], bytes.fromhex(found[2].decode()))
