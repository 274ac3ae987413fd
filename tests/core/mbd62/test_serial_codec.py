import pytest
from hypothesis import given
from hypothesis import strategies as st

from shackpanel.core.mbd62 import serial_codec
from shackpanel.core.mbd62.messages import Firmware, Port, ReadFirmware, ReadStatus, SetAntenna, SetSplit, Status

hexed = bytes.fromhex

SERIAL_WRITES = [
    (SetAntenna(1, 1), "49 47 01 00 3B"),
    (SetAntenna(1, 6), "49 47 01 05 3B"),
    (SetAntenna(1, None), "49 47 01 0F 3B"),
    (SetAntenna(2, 3), "49 47 02 02 3B"),
    (SetAntenna(2, None), "49 47 02 0F 3B"),
    (SetSplit(1, True, split=3, main=2), "49 47 03 02 01 01 3B"),
    (SetSplit(2, False, split=6, main=1), "49 47 04 05 00 00 3B"),
]
SERIAL_REQUESTS = [*SERIAL_WRITES, (ReadFirmware(), "49 47 57 3B"), (ReadStatus(), "49 47 05 33 3B")]
SERIAL_REPLIES = [
    *SERIAL_WRITES,
    (Firmware(1, 59), "49 47 57 01 3B 3B"),
    (
        Status(Port(2, True, 3, True, 0x3B), Port(None, False, None, False, 1)),
        "49 47 05 01 0F 01 00 02 0F 01 00 3B 01 3B",
    ),
]


def messages(decoder, chunks):
    return [frame.message for chunk in chunks for frame in decoder.feed(chunk) if frame.message]


@pytest.mark.parametrize(
    ("decoder", "message", "wire"),
    [(serial_codec.request_decoder, *each) for each in SERIAL_REQUESTS]
    + [(serial_codec.reply_decoder, *each) for each in SERIAL_REPLIES],
)
def test_serial_message_whole_bytewise_and_with_trailing_data(decoder, message, wire):
    data = hexed(wire)
    assert serial_codec.encode(message) == data
    assert messages(decoder(), [data]) == [message]
    assert messages(decoder(), [bytes([byte]) for byte in data]) == [message]
    assert messages(decoder(), [data + b"IG"]) == [message]


@pytest.mark.parametrize("noise", [b"\x00\xff;;", b"I", b"IG", b"IG\x05\x01", b"IG\x01", b"IG\x09;", b"IG\x03\x00"])
def test_serial_decoder_finds_its_place_after_noise(noise):
    assert messages(serial_codec.reply_decoder(), [noise, hexed("49 47 02 02 3B")]) == [SetAntenna(2, 3)]


@given(
    st.lists(st.one_of(st.binary(max_size=20), st.sampled_from([hexed(wire) for _, wire in SERIAL_REPLIES]))),
    st.integers(1, 9),
)
def test_any_stream_decodes_alike_however_split_and_no_byte_is_lost(pieces, size):
    stream = b"".join(pieces)
    for make in (serial_codec.reply_decoder, serial_codec.request_decoder):
        decoder = make()
        frames = [frame for at in range(0, len(stream), size) for frame in decoder.feed(stream[at : at + size])]
        assert [frame.message for frame in frames if frame.message] == messages(make(), [stream])
        assert b"".join(frame.raw for frame in frames) + decoder.pending == stream
        assert len(decoder.pending) < 14
