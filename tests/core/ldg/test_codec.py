import pytest
from hypothesis import given
from hypothesis import strategies as st

from shackpanel.core.ldg.codec import (
    SYNC_STRING,
    Decoder,
    MeterFrame,
    Reply,
    Request,
    Synced,
    decode_reply,
    decode_request,
    encode_meter_frame,
    encode_reply,
)

FRAME = b"\x00\xed\x00\x1f\x04\x88;;"


def messages(*pieces):
    decoder = Decoder()
    return [frame.message for piece in pieces for frame in decoder.feed(piece) if frame.message]


@pytest.mark.parametrize(
    ("request_", "sent", "replies"),
    [
        (Request.TOGGLE_ANTENNA, b"A", {b"1": Reply.ANTENNA_1, b"2": Reply.ANTENNA_2}),
        (Request.MEMORY_TUNE, b"T", {b"T": Reply.GOOD, b"M": Reply.FAIR, b"F": Reply.FAILED}),
        (Request.FULL_TUNE, b"F", {b"T": Reply.GOOD, b"M": Reply.FAIR, b"F": Reply.FAILED}),
        (Request.BYPASS, b"P", {b"P": Reply.BYPASSED}),
        (Request.AUTOMATIC_MODE, b"C", {b"A": Reply.AUTOMATIC}),
        (Request.MANUAL_MODE, b"M", {b"M": Reply.MANUAL}),
        (Request.SYNC, b"Z", {}),
        (Request.START_METER, b"S", {}),
        (Request.STOP_METER, b"X", {}),
    ],
)
def test_every_request_and_reply_in_both_directions(request_, sent, replies):
    assert request_.value == sent
    assert decode_request(sent) is request_
    for byte in (bytes([value]) for value in range(256)):
        assert decode_reply(request_, byte) is replies.get(byte)
    assert {encode_reply(reply): reply for reply in replies.values()} == replies


@pytest.mark.parametrize("byte", [b" ", b"\0", b"a"])
def test_wake_up_characters_are_not_requests(byte):
    assert decode_request(byte) is None


def test_the_sync_string_has_fifteen_zeros():
    assert SYNC_STRING == b"000000000000000AzAz"
    assert messages(b"000000000000000AzAz") == [Synced()]
    assert messages(b"00000000000000AzAz") == [Synced()]  # as the maker's text prints it
    assert messages(b"AzAz", b"000000000000000Az") == []


def test_a_meter_frame_in_both_directions():
    assert messages(FRAME) == [MeterFrame(237, 31, 1160)]
    assert encode_meter_frame(MeterFrame(237, 31, 1160)) == FRAME


@pytest.mark.parametrize("frame", [MeterFrame(-1, 0, 0), MeterFrame(0, 4096, 0), MeterFrame(0, 0, 65536)])
def test_words_out_of_range_are_refused(frame):
    with pytest.raises(ValueError, match="must be"):
        encode_meter_frame(frame)


@pytest.mark.parametrize("skipped", range(1, 8))
def test_frames_full_of_semicolons_are_found_from_any_starting_place(skipped):
    stream = b"\x01;\x00;\x02;;;" * 4
    assert messages(stream[skipped:]) == [MeterFrame(315, 59, 571)] * 3


@given(st.lists(st.binary(max_size=12) | st.sampled_from([FRAME, SYNC_STRING, b"000", b";;"])), st.integers(1, 9))
def test_any_bytes_decode_alike_however_they_are_split(parts, size):
    data = b"".join(parts)
    whole, split = Decoder(), Decoder()
    frames = whole.feed(data)
    assert [frame for at in range(0, len(data), size) for frame in split.feed(data[at : at + size])] == frames
    assert len(whole.pending) < len(SYNC_STRING)
    assert b"".join(frame.raw for frame in frames + whole.flush()) == data


@given(st.binary(max_size=100))
def test_it_finds_its_place_after_noise(noise):
    assert messages(noise + SYNC_STRING + FRAME)[-2:] == [Synced(), MeterFrame(237, 31, 1160)]
