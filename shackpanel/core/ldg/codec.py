"""The bytes of LDG's meter port, in both directions."""

import re
import struct
from enum import Enum

from msgspec import Struct

from shackpanel.core.framing import Frame, require_range

WAKE = b" "
SYNC_STRING = b"0" * 15 + b"AzAz"

# Some 30 kW. Data bytes can be ";", so only this limit tells a frame from the same bytes read one place off.
MAX_POWER_WORD = 0x0FFF
_WORDS = struct.Struct(">HHH")
_FRAME = re.compile(rb"[\x00-\x0f].[\x00-\x0f]...;;", re.DOTALL)
_FRAME_START = re.compile(rb"[\x00-\x0f](.([\x00-\x0f](.{0,3}|...;))?)?\Z", re.DOTALL)
# An adapter that has just been opened can lose the first few zeros.
_SYNC = re.compile(rb"0{8,15}AzAz")
_SYNC_START = re.compile(rb"(0{1,15}|0{8,15}(A|Az|AzA))\Z")


class Request(Enum):
    TOGGLE_ANTENNA = b"A"
    MEMORY_TUNE = b"T"
    FULL_TUNE = b"F"
    BYPASS = b"P"
    AUTOMATIC_MODE = b"C"
    MANUAL_MODE = b"M"
    SYNC = b"Z"
    START_METER = b"S"
    STOP_METER = b"X"


class Reply(Enum):
    ANTENNA_1 = "antenna 1"
    ANTENNA_2 = "antenna 2"
    GOOD = "good match"
    FAIR = "fair match"
    FAILED = "tune failed"
    BYPASSED = "bypassed"
    AUTOMATIC = "automatic mode"
    MANUAL = "manual mode"


_AFTER_TUNE = {b"T": Reply.GOOD, b"M": Reply.FAIR, b"F": Reply.FAILED}
_REPLIES = {
    Request.TOGGLE_ANTENNA: {b"1": Reply.ANTENNA_1, b"2": Reply.ANTENNA_2},
    Request.MEMORY_TUNE: _AFTER_TUNE,
    Request.FULL_TUNE: _AFTER_TUNE,
    Request.BYPASS: {b"P": Reply.BYPASSED},
    Request.AUTOMATIC_MODE: {b"A": Reply.AUTOMATIC},
    Request.MANUAL_MODE: {b"M": Reply.MANUAL},
}


class Synced(Struct, frozen=True):
    """The sync string."""


class MeterFrame(Struct, frozen=True):
    forward: int
    reflected: int
    period: int


def decode_request(byte: bytes) -> Request | None:
    return next((request for request in Request if request.value == byte), None)


def decode_reply(request: Request, byte: bytes) -> Reply | None:
    """A letter means something only beside its request."""
    return _REPLIES.get(request, {}).get(byte)


def encode_reply(reply: Reply) -> bytes:
    return next(byte for replies in _REPLIES.values() for byte, meaning in replies.items() if meaning is reply)


def encode_meter_frame(frame: MeterFrame) -> bytes:
    require_range("The forward word", frame.forward, 0, MAX_POWER_WORD)
    require_range("The reflected word", frame.reflected, 0, MAX_POWER_WORD)
    require_range("The period word", frame.period, 0, 0xFFFF)
    return _WORDS.pack(frame.forward, frame.reflected, frame.period) + b";;"


class Decoder:
    """Finds sync strings and meter frames. Every other byte comes out alone, as a reply or as noise."""

    def __init__(self) -> None:
        self.pending = b""  # the start of a frame or a sync string, perhaps

    def feed(self, data: bytes) -> list[Frame[Synced | MeterFrame]]:
        data, at = self.pending + data, 0
        frames: list[Frame[Synced | MeterFrame]] = []
        while at < len(data):
            if match := _FRAME.match(data, at):
                frames.append(Frame(match[0], MeterFrame(*_WORDS.unpack_from(data, at))))
            elif match := _SYNC.match(data, at):
                frames.append(Frame(match[0], Synced()))
            elif _FRAME_START.match(data, at) or _SYNC_START.match(data, at):
                break
            else:
                frames.append(Frame(data[at : at + 1], None))
            at += len(frames[-1].raw)
        self.pending = data[at:]
        return frames

    def flush(self) -> list[Frame[Synced | MeterFrame]]:
        """The line has gone quiet, so what is pending was not the start of anything."""
        pending, self.pending = self.pending, b""
        return [Frame(bytes([byte]), None) for byte in pending]
