import pytest
from hypothesis import given
from hypothesis import strategies as st

from shackpanel.core.prc.codec import LONGEST_MESSAGE, Decoder, encode, parse_report, parse_request
from shackpanel.core.prc.items import BYTE_ITEMS
from shackpanel.core.prc.messages import (
    BLOCKS,
    ByteSettings,
    CallText,
    Monitor,
    Query,
    Receipt,
    Sequences,
    SetByte,
    SetText,
    describe,
)
from shackpanel.core.prc.telemetry import Flag, Telemetry
from tests.support.prc import QUERY_3, QUERY_ALL, SET_91, SET_TEXT, M, R, S, T, framed

LIVE = Telemetry(
    firmware=20,
    flags=Flag.SQUELCH_OPEN | Flag.TX_ON,
    hour=1,
    minute=2,
    decivolts=119,
    ctcss=17,
    dtmf_main=44,
    dtmf_sub=0,
)
BYTES = (1, 1, 4, 5, 6, 2, 1, 3, 6, 1, 7, 1, 1, 7, 0, 9, 0, 9, 0, 0, 1, 10, 10)
BYTES += (19, 0, 10, 0, 0, 0, 10, 5, 10, 13, 17, 3, 0, 0, 6, 0, 4, 1, 1, 99, 0, 0)
EXAMPLES = [
    (parse_report, M, Monitor(LIVE, Sequences(50, 0x41))),
    (parse_report, S, ByteSettings(50, BYTES)),
    (parse_report, T, CallText(1, 1, "PI0PRC")),
    (parse_report, R, Receipt(1, Sequences(0x10, 0x12C2))),
    (parse_request, QUERY_3, Query(3)),
    (parse_request, QUERY_ALL, Query(255)),
    (parse_request, SET_91, SetByte(91, 67)),
    (parse_request, SET_TEXT, SetText(1, "PI0PRC")),
]


def messages(parse, *chunks):
    decoder = Decoder(parse)
    return [frame.message for chunk in chunks for frame in decoder.feed(chunk) if frame.message]


@pytest.mark.parametrize(("parse", "data", "message"), EXAMPLES)
def test_the_documents_examples(parse, data, message):
    assert encode(message) == data
    assert messages(parse, data) == [message]
    assert messages(parse, *(bytes([byte]) for byte in data)) == [message]
    assert messages(parse, b"\xff:M14" + data + b":S3") == [message]
    assert describe(message)


def test_items_have_the_documents_places_in_the_s_message():
    places = {item: 4 + 2 * index for index, item in enumerate(BYTE_ITEMS)}
    assert len(places) == 45
    assert [places[item] for item in (10, 20, 30, 40, 52, 58, 70, 80, 91, 93)] == [
        4,
        16,
        26,
        32,
        50,
        58,
        70,
        82,
        88,
        92,
    ]


def test_text_sequence_numbers_are_three_bits_each():
    assert [Sequences(0x10, 0x12C2).of(block) for block in BLOCKS] == [0x10, 2, 0, 3, 1, 1]


@pytest.mark.parametrize(
    ("status", "flag"),
    [("010000", Flag.DISABLED_INTERNAL), ("800000", Flag.READ_ONLY_SERIAL_OFF), ("004000", Flag.OVERLOAD_SUB)],
)
def test_status_bytes_are_system_then_rx_then_tx(status, flag):
    (monitor,) = messages(parse_report, framed(f"M14320041{status}0102012C112C00"))
    assert (monitor.telemetry.flags, monitor.telemetry.voltage) == (flag, 30.0)


@pytest.mark.parametrize(
    "data",
    [M.replace(b"77", b"78"), b":T0101504930505243202020202020202010\r\n", SET_91, SET_TEXT, QUERY_3, framed("X00")],
)
def test_damage_and_our_own_echo_are_not_reports(data):
    assert messages(parse_report, data) == []


@pytest.mark.parametrize(
    "message",
    [
        Query(6),
        SetByte(9, 0),
        SetByte(100, 0),
        SetByte(10, 256),
        SetByte(10, -1),
        SetText(6, "A"),
        SetText(1, "A-B"),
        SetText(1, "A" * 16),
        CallText(8, 1, ""),
        ByteSettings(0, (1, 2)),
        Receipt(256, Sequences(0, 0)),
    ],
)
def test_out_of_range_is_refused(message):
    with pytest.raises(ValueError):
        encode(message)


PIECES = st.binary(max_size=30) | st.sampled_from(
    [M, S, T, R, SET_91, SET_TEXT, b":", b"\n", b"A" * 97, b":" + b"0" * 250]
)


@pytest.mark.parametrize("parse", [parse_report, parse_request])
@given(pieces=st.lists(PIECES), size=st.integers(1, 120))
def test_any_bytes_decode_alike_however_they_are_split(parse, pieces, size):
    stream = b"".join(pieces) + M + SET_91
    decoder, frames = Decoder(parse), []
    for start in range(0, len(stream), size):
        frames += decoder.feed(stream[start : start + size])
        assert len(decoder.pending) <= LONGEST_MESSAGE
    assert frames == Decoder(parse).feed(stream)
    assert b"".join(frame.raw for frame in frames) == stream
    assert frames[-1].message or frames[-2].message


@given(letter=st.sampled_from("MSTRQ"), data=st.binary(min_size=1, max_size=46))
def test_any_content_with_a_good_checksum_is_survived(letter, data):
    for parse in (parse_report, parse_request):
        assert all(map(describe, messages(parse, framed(letter + data.hex().upper()))))
