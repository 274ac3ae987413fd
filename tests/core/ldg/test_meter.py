import pytest

from shackpanel.core.ldg.codec import MeterFrame
from shackpanel.core.ldg.meter import band_of_period, swr_of
from shackpanel.core.ldg.state import Reading, Stream
from tests.support.ldg import CARRIER, IDLE, connected


def stream(script, frame, seconds):
    for _ in range(round(seconds * 10)):
        script.wait(0.1)
        script.reply(frame)
    return script.state.meter


@pytest.mark.parametrize(
    ("keys", "reading"),
    [
        ({}, Reading(99.7, 1.7, 1.3)),
        ({"supply_volts": 12.0}, Reading(75.4, 1.3, 1.3)),
        ({"calibration": 0.4}, Reading(39.9, 0.7, 1.3)),
    ],
)
def test_watts_swr_and_band(keys, reading):
    meter = stream(connected(meter=True, **keys), CARRIER, 0.1)
    assert (meter.now, meter.band) == (reading, "20m")


@pytest.mark.parametrize(
    ("band", "words"),
    [
        ("160m", (8230, 9145)),
        ("80m", (4110, 4710)),
        ("40m", (2250, 2355)),
        ("20m", (1140, 1180)),
        ("15m", (766, 782)),
        ("10m", (550, 590)),
        (None, (0, 1, 113, 1400, 65535)),
    ],
)
def test_the_reported_period_words_name_their_bands(band, words):
    assert {band_of_period(word) for word in words} == {band}


@pytest.mark.parametrize(
    ("forward", "reflected", "swr"),
    [(0, 0, None), (5, 4, None), (200, 0, 1), (200, 100, 3), (200, 200, 99), (30, 90, 99)],
)
def test_swr(forward, reflected, swr):
    assert swr_of(MeterFrame(forward, reflected, 1160)) == swr


def test_the_peak_and_the_carrier_outlast_the_power_for_a_moment():
    script = connected(meter=True)
    stream(script, CARRIER, 0.3)
    meter = stream(script, IDLE, 0.5)
    assert (meter.now, meter.peak.forward, meter.carrier) == (Reading(), 99.7, True)
    meter = stream(script, IDLE, 2)
    assert (meter.peak, meter.carrier) == (Reading(), False)


def test_readings_fall_to_zero_when_the_stream_stops():
    script = connected(meter=True)
    stream(script, CARRIER, 0.3)
    script.wait(1.1)
    meter = script.state.meter
    assert (meter.stream, meter.now, meter.peak, meter.carrier) == (Stream.SILENT, Reading(), Reading(), False)


def test_a_fast_stream_is_thinned_without_losing_its_peak():
    script, shown = connected(meter=True), []
    for count in range(500):
        script.wait(0.002)
        script.reply(CARRIER if count == 123 else bytes([0, 100 + count % 50]) + IDLE[2:])
        if script.state.meter.now not in shown[-1:]:
            shown.append(script.state.meter.now)
    assert len(shown) <= 14
    assert script.state.meter.peak.forward == 99.7
