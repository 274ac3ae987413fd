import pytest
from hypothesis import given
from hypothesis import strategies as st

from shackpanel.core.mbd62 import serial_codec, udp_codec
from shackpanel.core.mbd62.config import Mbd62Config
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
UDP_REQUESTS = [
    (ReadStatus(), "FE 01 FD"),
    (SetAntenna(1, 1), "FE 02 00 FD"),
    (SetAntenna(1, None), "FE 02 0F FD"),
    (SetAntenna(2, 6), "FE 03 05 FD"),
    (SetSplit(1, True, split=3, main=2), "FE 04 01 02 01 FD"),
    (SetSplit(2, True, split=5, main=4), "FE 05 01 04 03 FD"),
    (SetSplit(1, False, split=1, main=1), "FE 04 00 00 00 FD"),
    (SetSplit(2, False, split=1, main=1), "FE 05 00 00 00 FD"),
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


@pytest.mark.parametrize(("message", "wire"), UDP_REQUESTS)
def test_udp_request(message, wire):
    assert udp_codec.encode(message) == hexed(wire)
    assert udp_codec.decode_request(hexed(wire)) == message


def test_udp_split_off_sends_zeros_whatever_the_antennas():
    assert udp_codec.encode(SetSplit(2, False, split=5, main=4)) == hexed("FE 05 00 00 00 FD")


def test_udp_status_of_the_makers_capture():
    status = Status(Port(2, True, 3), Port(4, True, 5))
    captured = hexed("31 2e 33 2e 31 2e 31 2e 32 2e 34 2e 30 2e 30 2e 30 2e 30 2e 66 66")
    assert udp_codec.decode_status(captured) == status
    assert udp_codec.encode(status) == b"1.3.1.1.2.4.0.0.0.0.ff"


def test_udp_status_with_nine_fields_leaves_bp_unknown():
    assert udp_codec.decode_status(b"1.2.0.0.f.f.0.0.0.ff") == Status(Port(2, bp=None), Port(3, bp=None))


@pytest.mark.parametrize(
    "datagram", [b"", b"\xfe\x01\xfd", b"1.2.0.0.f.f.0.0.ff", b"7.2.0.0.f.f.0.0.0.0.ff", b"1.3.1.1.2.4.0.0.0.0."]
)
def test_udp_non_status_is_refused(datagram):
    assert udp_codec.decode_status(datagram) is None


@given(st.binary(max_size=30))
def test_udp_decoders_take_any_bytes(datagram):
    request = udp_codec.decode_request(datagram)
    assert request is None or udp_codec.encode(request) == datagram
    assert udp_codec.decode_status(datagram) is None or b"ff" in datagram.lower()


@pytest.mark.parametrize(
    "make",
    [
        lambda: SetAntenna(0, 1),
        lambda: SetAntenna(3, 1),
        lambda: SetAntenna(1, 0),
        lambda: SetAntenna(1, 7),
        lambda: SetSplit(1, True, split=7, main=1),
        lambda: udp_codec.encode(ReadFirmware()),
    ],
)
def test_out_of_range_is_refused(make):
    with pytest.raises(ValueError, match=r"must be|serial link"):
        make()


@pytest.mark.parametrize(
    ("link", "port"),
    [
        ("udp://mbd62", 11000),
        ("udp://mbd62a", 11001),
        ("UDP://MBD62C.local", 11003),
        ("udp://mbd62e.shack.example", 11005),
        ("udp://mbd62f", 11000),
        ("udp://mbd62ab", 11000),
        ("udp://127.0.0.1", 11000),
        ("udp://mbd62b:4000", 4000),
    ],
)
def test_host_name_picks_the_port(link, port):
    assert Mbd62Config(name="Switch", kind="mbd62", link=link).address.port == port
