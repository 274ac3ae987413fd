"""The MBD-62's RS-232 protocol. Frames are cut by length, because `;` can also be data."""

from collections.abc import Callable, Container
from typing import Generic, TypeVar

from shackpanel.core.framing import Frame
from shackpanel.core.mbd62.messages import (
    WIRE_NONE,
    Firmware,
    ReadFirmware,
    ReadStatus,
    Reply,
    Request,
    SetAntenna,
    SetSplit,
    Status,
    Write,
    from_wire,
    to_wire,
)

_START, _END = b"IG", b";"
_SELECT_1, _SELECT_2, _SPLIT_1, _SPLIT_2, _STATUS, _FIRMWARE = 0x01, 0x02, 0x03, 0x04, 0x05, 0x57
_STATUS_ARGUMENT = 0x33

# What each byte between the command and the end may be.
_Shape = tuple[Container[int], ...]
_ANY, _FLAG, _ANTENNA = range(256), range(2), range(6)
_POSITION = (*_ANTENNA, WIRE_NONE)
_WRITES: dict[int, _Shape] = {
    **dict.fromkeys((_SELECT_1, _SELECT_2), (_POSITION,)),
    **dict.fromkeys((_SPLIT_1, _SPLIT_2), (_ANTENNA, _ANTENNA, _FLAG)),
}
_REQUESTS: dict[int, _Shape] = {**_WRITES, _FIRMWARE: (), _STATUS: ((_STATUS_ARGUMENT,),)}
_REPLIES: dict[int, _Shape] = {
    **_WRITES,
    _FIRMWARE: (_ANY, _ANY),
    _STATUS: (_POSITION, _POSITION, _FLAG, _FLAG, _POSITION, _POSITION, _ANY, _ANY, _ANY, _ANY),
}

MessageT = TypeVar("MessageT")


def encode(message: Request | Reply) -> bytes:
    match message:
        case ReadFirmware():
            body = [_FIRMWARE]
        case Firmware(major, minor):
            body = [_FIRMWARE, major, minor]
        case ReadStatus():
            body = [_STATUS, _STATUS_ARGUMENT]
        case Status():
            body = [_STATUS, *message.fields()]
        case SetAntenna(radio, antenna):
            body = [_SELECT_1 + radio - 1, to_wire(antenna)]
        case SetSplit(radio, enable, split, main):
            body = [_SPLIT_1 + radio - 1, to_wire(split), to_wire(main), enable]
    return _START + bytes(body) + _END


class Decoder(Generic[MessageT]):
    """Holds less than one frame between calls."""

    def __init__(self, shapes: dict[int, _Shape], parse: Callable[[int, bytes], MessageT]) -> None:
        self._frames = {code: (*([byte] for byte in _START), [code], *shape, _END) for code, shape in shapes.items()}
        self._parse = parse
        self.pending = b""

    def feed(self, data: bytes) -> list[Frame[MessageT]]:
        stream = self.pending + data
        frames: list[Frame[MessageT]] = []
        done = at = 0
        while at < len(stream):
            length = self._length_at(stream, at)
            if length is None:
                at += 1
                continue
            if at + length > len(stream):
                break
            if at > done:
                frames.append(Frame(stream[done:at], None))
            raw = stream[at : at + length]
            frames.append(Frame(raw, self._parse(raw[2], raw[3:-1])))
            done = at = at + length
        if at > done:
            frames.append(Frame(stream[done:at], None))
        self.pending = stream[at:]
        return frames

    def _length_at(self, stream: bytes, at: int) -> int | None:
        """The length of a frame that the bytes so far could be the start of."""
        for shape in self._frames.values():
            if all(byte in allowed for byte, allowed in zip(stream[at : at + len(shape)], shape, strict=False)):
                return len(shape)
        return None


def request_decoder() -> Decoder[Request]:
    return Decoder(_REQUESTS, _parse_request)


def reply_decoder() -> Decoder[Reply]:
    return Decoder(_REPLIES, _parse_reply)


def _parse_request(code: int, body: bytes) -> Request:
    if code == _FIRMWARE:
        return ReadFirmware()
    return ReadStatus() if code == _STATUS else _parse_write(code, body)


def _parse_reply(code: int, body: bytes) -> Reply:
    if code == _FIRMWARE:
        return Firmware(*body)
    return Status.from_fields(list(body)) if code == _STATUS else _parse_write(code, body)


def _parse_write(code: int, body: bytes) -> Write:
    if code in (_SELECT_1, _SELECT_2):
        return SetAntenna(code - _SELECT_1 + 1, from_wire(body[0]))
    return SetSplit(code - _SPLIT_1 + 1, bool(body[2]), split=body[0] + 1, main=body[1] + 1)
