"""The MBD-62's UDP protocol. Its command numbers and argument order differ from the serial one's."""

import re

from shackpanel.core.mbd62.messages import ReadStatus, Request, SetAntenna, SetSplit, Status, from_wire, to_wire

_START, _END = b"\xfe", b"\xfd"
_STATUS, _SELECT_1, _SPLIT_1 = 0x01, 0x02, 0x04

_REQUEST = re.compile(rb"\xfe(\x01|[\x02\x03][\x00-\x05\x0f]|[\x04\x05](?:\x01[\x00-\x05]{2}|\x00{3}))\xfd")
# Ten fields, or the nine of the maker's first example, whose ninth cannot be placed.
_STATUS_REPLY = re.compile(
    rb"((?:[0-5f]\.){2}(?:[01]\.){2}(?:[0-5f]\.){2}(?:[0-9a-f]\.){2})(?:((?:[0-9a-f]\.){2})|[0-9a-f]\.)ff[\0\r\n]*",
    re.IGNORECASE,
)


def encode(message: Request | Status) -> bytes:
    match message:
        case Status():
            return "".join(f"{field:x}." for field in message.fields()).encode() + b"ff"
        case ReadStatus():
            body = [_STATUS]
        case SetAntenna(radio, antenna):
            body = [_SELECT_1 + radio - 1, to_wire(antenna)]
        case SetSplit(radio, True, split, main):
            body = [_SPLIT_1 + radio - 1, 1, to_wire(split), to_wire(main)]
        case SetSplit(radio):
            body = [_SPLIT_1 + radio - 1, 0, 0, 0]
        case _:
            raise ValueError("Only the serial link can read the firmware version")
    return _START + bytes(body) + _END


def decode_request(datagram: bytes) -> Request | None:
    if not (match := _REQUEST.fullmatch(datagram)):
        return None
    code, *body = match[1]
    if code == _STATUS:
        return ReadStatus()
    if code < _SPLIT_1:
        return SetAntenna(code - _SELECT_1 + 1, from_wire(body[0]))
    return SetSplit(code - _SPLIT_1 + 1, bool(body[0]), split=body[1] + 1, main=body[2] + 1)


def decode_status(datagram: bytes) -> Status | None:
    if not (match := _STATUS_REPLY.fullmatch(datagram)):
        return None
    return Status.from_fields([int(field, 16) for field in (match[1] + (match[2] or b"")).split(b".")[:-1]])
