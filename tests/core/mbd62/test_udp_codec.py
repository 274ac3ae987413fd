import pytest
from hypothesis import given
from hypothesis import strategies as st

from shackpanel.core.mbd62 import udp_codec
from shackpanel.core.mbd62.messages import Port, ReadStatus, SetAntenna, SetSplit, Status

hexed = bytes.fromhex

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
