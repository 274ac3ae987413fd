"""Made-up days in the life of a solar-powered repeater, for the demo's history."""

import numpy as np
from numpy.typing import NDArray

from shackpanel.core.prc.telemetry import Flag
from shackpanel.storage.history.samples import DAY, HOUR, MINUTE, SAMPLE, SAMPLE_TIME, Samples

_PER_SECOND = 1000 // SAMPLE_TIME
_PER_HOUR = HOUR // SAMPLE_TIME
_PER_DAY = DAY // SAMPLE_TIME

# Hours of the local day.
_CHATS = (7.4, 8.1, 10.6, 12.4, 14.8, 16.9, 17.6, 22.1)
_NET = 20.0
_BATTERY_HOURS = (0, 7, 9, 12, 15, 17.5, 19, 24)
_BATTERY_VOLTS = (12.62, 12.4, 12.9, 14.1, 14.2, 13.1, 12.85, 12.62)

# Hours before the end of the week: dull weather drains the battery until the site goes dark.
_DRAIN_HOURS = (-112, -96, -84, -78, -73, -66, -56)
_DRAINED = (0.0, 0.6, 0.9, 1.0, 0.5, 0.25, 0.0)
_OUTAGE_HOURS = (-78, -73)
_FLAT_VOLTS = 11.0
_FINAL_VOLTS = 12.8  # where the lively simulator starts


def ordinary_days(start: int, days: int) -> Samples:
    """Solar charging, chats by day and a net each evening. The same arguments give the same samples."""
    return _days(start, days, 0, _battery(_minutes(start, days)))


def eventful_week(end: int, utc_offset: int) -> Samples:
    """Ordinary days but for one flat battery and the outage that follows."""
    start = end - 7 * DAY
    minutes = _minutes(start, 7)
    hours_left = (minutes - end) / HOUR
    volts = _battery(minutes + utc_offset)
    volts += (_FLAT_VOLTS - volts) * np.interp(hours_left, _DRAIN_HOURS, _DRAINED) ** 0.6
    volts += (_FINAL_VOLTS - volts) * np.interp(hours_left, (-3, -0.3), (0, 1))
    samples = _days(start, 7, utc_offset, volts)
    dark_from, dark_until = (len(samples) + hours * _PER_HOUR for hours in _OUTAGE_HOURS)
    return np.frombuffer(samples[:dark_from].tobytes() + samples[dark_until:].tobytes(), SAMPLE)


def _minutes(start: int, days: int) -> NDArray[np.int64]:
    return np.arange(start, start + days * DAY, MINUTE, dtype=np.int64)


def _battery(local_times: NDArray[np.int64]) -> NDArray[np.float64]:
    volts = np.interp(local_times % DAY / HOUR, _BATTERY_HOURS, _BATTERY_VOLTS)
    cloud = np.sin(local_times / (0.23 * HOUR)) * np.sin(local_times / (1.9 * HOUR)) + np.sin(local_times / (7 * HOUR))
    shaded: NDArray[np.float64] = volts - np.maximum(0, volts - 13.0) * 0.3 * np.maximum(0, cloud)
    return shaded


def _days(start: int, days: int, utc_offset: int, volts_by_minute: NDArray[np.float64]) -> Samples:
    random = np.random.default_rng(start // DAY)
    samples = np.zeros(days * _PER_DAY, SAMPLE)
    samples["time"] = np.arange(start, start + days * DAY, SAMPLE_TIME)
    samples["firmware"] = 20
    per_minute = MINUTE // SAMPLE_TIME
    local_minutes = (_minutes(start, days) + utc_offset) // MINUTE
    samples["hour"] = np.repeat((local_minutes // 60 % 24).astype(np.uint8), per_minute)
    samples["minute"] = np.repeat((local_minutes % 60).astype(np.uint8), per_minute)
    samples["decivolts"] = np.repeat(np.rint(volts_by_minute * 10).astype(np.uint16), per_minute)
    traffic = _Traffic(samples, random)
    for midnight in range(-((start + utc_offset) % DAY) // SAMPLE_TIME, len(samples), _PER_DAY):
        traffic.day(midnight)
    samples["decivolts"][traffic.flags & int(Flag.TX_ON) != 0] -= 3
    samples["flags"] = traffic.flags
    return samples


class _Traffic:
    """Places are counted in samples, and may lie outside the days that are being made."""

    def __init__(self, samples: Samples, random: np.random.Generator) -> None:
        self.flags = np.zeros(len(samples), np.uint32)
        self._samples = samples
        self._random = random

    def day(self, midnight: int) -> None:
        for hour in range(24):
            self._set(midnight + hour * _PER_HOUR, 8, Flag.TX_ON | Flag.CW_BEACON)
        for usual in _CHATS:
            if self._random.random() < 0.7:
                self._contact(midnight + int((usual + self._random.normal(0, 0.25)) * _PER_HOUR), self._between(3, 12))
        self._contact(midnight + int(_NET * _PER_HOUR), self._between(35, 60))
        for _ in range(self._between(6, 16)):
            place = midnight + self._between(6 * _PER_HOUR, _PER_DAY)
            self._set(place, 1, Flag.SQUELCH_OPEN)
            self._set(place, 4, Flag.TX_ON)

    def _contact(self, place: int, overs: int) -> None:
        self._set(place, 2, Flag.TONE_1750)
        for _ in range(overs):
            luck = self._random.random()
            seconds = 200 if luck < 0.008 else self._between(10, 95)
            self._over(place, seconds, loud=luck > 0.994)
            place += (seconds + self._between(5, 12)) * _PER_SECOND
        self._set(place, 6, Flag.TX_ON | Flag.CW_CALL)

    def _over(self, place: int, seconds: int, *, loud: bool) -> None:
        self._set(place, seconds, Flag.SQUELCH_OPEN | Flag.CTCSS)
        self._set(place, min(seconds + 3, 180), Flag.TX_ON)
        if seconds > 180:
            self._set(place + 180 * _PER_SECOND, seconds - 180, Flag.TIME_OUT)
        else:
            self._set(place + (seconds + 1) * _PER_SECOND, 1, Flag.CW_ROGER)
        talking = self._samples[_stretch(place, seconds)]
        talking["ctcss"] = self._between(14, 30) + self._random.integers(0, 3, len(talking))
        talking["dtmf_main"] = self._between(15, 35) + self._random.integers(0, 32, len(talking))
        talking["dtmf_sub"] = self._random.integers(0, 7, len(talking))
        if loud:
            self._set(place + 2, 4, Flag.OVERLOAD_MAIN)
            self._samples["dtmf_main"][_stretch(place + 2, 4)] = 100

    def _set(self, place: int, seconds: int, flags: Flag) -> None:
        self.flags[_stretch(place, seconds)] |= int(flags)

    def _between(self, low: int, high: int) -> int:
        return int(self._random.integers(low, high))


def _stretch(place: int, seconds: int) -> slice:
    return slice(max(0, place), max(0, place + seconds * _PER_SECOND))
