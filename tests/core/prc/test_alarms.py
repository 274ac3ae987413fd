import pytest
from hypothesis import given
from hypothesis import strategies as st

from shackpanel.core.prc.alarms import Alarm, AlarmKind, AlarmWatch
from shackpanel.core.prc.config import AlarmSettings
from shackpanel.core.prc.telemetry import Flag
from tests.support.history import telemetry

FINE = telemetry()
CAUSES = {
    AlarmKind.LOW_VOLTAGE: (telemetry(11.4), 60, "Low voltage: 11.4 V, under the limit of 11.5 V."),
    AlarmKind.HIGH_VOLTAGE: (telemetry(15.1), 60, "High voltage: 15.1 V, over the limit of 15 V."),
    AlarmKind.BATTERY_LOW: (telemetry(flags=Flag.BATTERY_LOW), 60, "Battery low, says the controller, at 12.6 V."),
    AlarmKind.STUCK_TX: (telemetry(flags=Flag.TX_ON), 900, "Transmitter stuck on: no break for 15 min."),
    AlarmKind.OVERLOAD: (telemetry(flags=Flag.OVERLOAD_SUB), 1, "Input level too high: Sub overload."),
    AlarmKind.DISABLED: (telemetry(flags=Flag.DISABLED_EXTERNAL), 0, "Repeater disabled externally."),
}
ALL_OFF = AlarmSettings(
    low_volts=0,
    high_volts=0,
    battery_low=False,
    stuck_tx_seconds=0,
    overload=False,
    disabled=False,
    link_lost_seconds=0,
)


class Site:
    def __init__(self, settings=None):
        self.watch = AlarmWatch(settings or AlarmSettings())
        self.now = 0.0
        self.changes = []

    def report(self, reading, seconds):
        for _ in range(round(seconds * 2)):
            self.changes += self.watch.observe(reading, self.now)
            self.now += 0.5
        return self

    def be_silent(self, seconds):
        self.changes += self.watch.lose_link("No answer.", self.now)
        self.now += seconds
        if self.watch.deadline is not None and self.watch.deadline <= self.now:
            self.changes += self.watch.tick(self.watch.deadline)
        return self


@pytest.mark.parametrize("kind", CAUSES)
def test_each_alarm_fires_once_and_clears_once_dated_by_its_cause(kind):
    wrong, delay, text = CAUSES[kind]
    site = Site().report(FINE, 10).report(wrong, delay)
    assert site.changes == []
    assert site.report(wrong, 0.5).changes == [Alarm(kind, text, 10)]
    site.report(wrong, 1999.5 - delay).report(FINE, 200)
    assert site.changes == [Alarm(kind, text, 10), Alarm(kind, text, 10, 2010)]


def test_a_lost_link_fires_once_and_clears_once_however_it_flickers():
    site = Site().report(FINE, 10).be_silent(29).report(FINE, 1)
    assert site.changes == []
    site.be_silent(100)
    for _ in range(5):
        site.report(FINE, 2).be_silent(38)
    site.report(FINE, 10)
    started = Alarm(AlarmKind.LINK_LOST, "Link lost. No answer.", 40)
    assert site.changes == [started, started._replace(end=340)]
    assert site.watch.deadline is None


def test_transmit_sags_do_not_fire():
    site = Site()
    for _ in range(20):
        site.report(telemetry(11.2, Flag.TX_ON), 55).report(telemetry(11.6), 5)
    assert site.changes == []


@pytest.mark.parametrize(("wrong", "nearly", "recovered"), [(11.4, 11.8, 11.9), (15.1, 14.7, 14.6)])
def test_voltage_must_recover_by_the_hysteresis(wrong, nearly, recovered):
    site = Site()
    for _ in range(5):
        site.report(telemetry(wrong), 100).report(telemetry(nearly), 100)
    assert [alarm.end for alarm in site.changes] == [None]
    assert [alarm.end for alarm in site.report(telemetry(recovered), 61).changes] == [None, 1000]


@pytest.mark.parametrize("volts", [11.5, 15.0])
def test_the_limit_itself_is_fine(volts):
    assert Site().report(telemetry(volts), 100).changes == []


def test_a_break_in_transmission_starts_the_count_again():
    keyed = telemetry(flags=Flag.TX_ON)
    assert Site().report(keyed, 899).report(FINE, 0.5).report(keyed, 899).changes == []


def test_time_without_a_link_is_no_evidence_and_ends_nothing():
    site = Site(AlarmSettings(link_lost_seconds=0)).report(telemetry(11), 50).be_silent(500).report(telemetry(11), 50)
    assert site.changes == []
    site.report(telemetry(11), 20).report(FINE, 50).be_silent(500).report(FINE, 50)
    assert [alarm.end for alarm in site.changes] == [None]


def test_switching_alarms_off_ends_them_and_starts_no_more():
    everything = telemetry(1, 0x3FFFFF)
    site = Site().report(everything, 901).be_silent(31)
    assert len(site.changes) == 6
    assert site.watch.configure(ALL_OFF, 1000) == [alarm._replace(end=1000) for alarm in site.changes]
    assert len(site.report(everything, 1000).report(telemetry(30), 100).be_silent(1000).changes) == 6


@given(
    st.lists(
        st.tuples(st.sampled_from([None, FINE, *(cause[0] for cause in CAUSES.values())]), st.integers(1, 70)),
        max_size=20,
    )
)
def test_starts_and_ends_alternate_whatever_happens(story):
    site = Site(AlarmSettings(voltage_seconds=10, stuck_tx_seconds=20))
    for reading, seconds in story:
        site.report(reading, seconds) if reading else site.be_silent(seconds)
    site.report(FINE, 61)
    for kind in AlarmKind:
        changes = [alarm for alarm in site.changes if alarm.kind is kind]
        assert changes[::2] == [alarm._replace(end=None) for alarm in changes[1::2]]
        times = [time for alarm in changes[1::2] for time in (alarm.start, alarm.end)]
        assert times == sorted(times)
