"""An LDG tuner that sleeps, needs its 200 ms, and hears nothing else while it tunes or streams."""

import math
import random

from shackpanel.core.bands import EDGES_KHZ, Band
from shackpanel.core.driver import earliest
from shackpanel.core.ldg.codec import (
    SYNC_STRING,
    MeterFrame,
    Reply,
    Request,
    decode_request,
    encode_meter_frame,
    encode_reply,
)
from shackpanel.core.ldg.meter import PERIOD_KHZ, watts
from shackpanel.simulators.base import Simulator, number_in

# LDG documents only the 200 ms; the other times are our guesses.
AWAKE = 0.3
GAP = 0.2
RELAY_TIME = 0.015
TUNE_TIMES = {Request.MEMORY_TUNE: 0.4, Request.FULL_TUNE: 2.0}
FRAME_EVERY = 0.1

_RESULTS = {"good": Reply.GOOD, "fair": Reply.FAIR, "failed": Reply.FAILED}
_TUNED_SWR = {Reply.GOOD: 1.2, Reply.FAIR: 2.2}
_UNTUNED_SWR = 1.8


class LdgSimulator(Simulator):
    ACTIONS = (
        "key, unkey, power WATTS, band 20m, swr 2.5, result good|fair|failed, antenna 1|2, meter on|off or power-cycle"
    )

    def _start(self, now: float) -> None:
        self.antenna = 1
        self.automatic = False
        self.bypassed = False
        self.keyed = False
        self.has_meter = True
        self.result = Reply.GOOD
        self.swr = _UNTUNED_SWR
        self.power = 100.0
        self.band = Band.M20
        self._random = random.Random(1)
        self._power_up()

    def _power_up(self) -> None:
        self._awake_until = self._deaf_until = -math.inf
        self._frame_at: float | None = None
        self._working: tuple[float, Reply] | None = None

    @property
    def streaming(self) -> bool:
        return self._frame_at is not None

    def _on_data(self, data: bytes, now: float) -> None:
        asleep = now > self._awake_until and not self.streaming
        self._awake_until = now + AWAKE
        request = decode_request(data)
        if request is None or asleep or self._working or now < self._deaf_until:
            return
        if not self.streaming:
            self._obey(request, now)
        elif request is Request.STOP_METER:
            self._frame_at = None
            self._send_frame(now)  # the one that was under way

    def _obey(self, request: Request, now: float) -> None:
        match request:
            case Request.SYNC:
                self._answer(SYNC_STRING, now)
            case Request.START_METER if self.has_meter:
                self._frame_at = now + FRAME_EVERY
            case Request.TOGGLE_ANTENNA:
                self.antenna = 3 - self.antenna
                self._working = now + RELAY_TIME, Reply.ANTENNA_1 if self.antenna == 1 else Reply.ANTENNA_2
            case Request.MEMORY_TUNE | Request.FULL_TUNE:
                self.bypassed = False
                self._working = now + TUNE_TIMES[request], self.result
            case Request.BYPASS:
                self.bypassed, self.swr = True, _UNTUNED_SWR
                self._working = now + RELAY_TIME, Reply.BYPASSED
            case Request.AUTOMATIC_MODE:
                self.automatic, self.bypassed = True, False
                self._answer(encode_reply(Reply.AUTOMATIC), now)
            case Request.MANUAL_MODE:
                self.automatic = False
                self._answer(encode_reply(Reply.MANUAL), now)

    def _answer(self, data: bytes, now: float) -> None:
        self._deaf_until = self._send(data, now) + GAP
        self._awake_until = -math.inf

    def _next_timer(self) -> float | None:
        return earliest(self._frame_at, self._working[0] if self._working else None)

    def _on_timer(self, now: float) -> None:
        if self._working:
            reply, self._working = self._working[1], None
            self.swr = _TUNED_SWR.get(reply, self.swr)
            self._answer(encode_reply(reply), now)
        else:
            self._frame_at = now + FRAME_EVERY
            self._send_frame(now)

    def _send_frame(self, now: float) -> None:
        frame = MeterFrame(0, 0, 0)
        if self.keyed:
            power = self.power * (self._random.uniform(0.8, 1.0) if self.lively else 1)
            forward = math.sqrt(power / watts(1, 13.8))
            period = PERIOD_KHZ / (sum(EDGES_KHZ[self.band]) / 2)
            frame = MeterFrame(round(forward), round(forward * (self.swr - 1) / (self.swr + 1)), round(period))
        self._send(encode_meter_frame(frame), now)

    def _on_action(self, words: list[str], now: float) -> bool:
        match words:
            case ["key" | "unkey" as action] | ["key" | "unkey" as action, "1"]:
                self.keyed = action == "key"
            case ["power", number]:
                self.power = number_in(number, range(1, 2001), "the power")
            case ["band", name] if name in list(Band):
                self.band = Band(name)
            case ["swr", number] if number.replace(".", "", 1).isdecimal() and 1 <= float(number) <= 99:
                self.swr = float(number)
            case ["result", name] if name in _RESULTS:
                self.result = _RESULTS[name]
            case ["antenna", number]:
                self.antenna = number_in(number, range(1, 3), "the antenna")
            case ["meter", "on" | "off" as fitted]:
                self.has_meter, self._frame_at = fitted == "on", None
            case ["power-cycle"]:
                self._power_up()
            case _:
                return False
        return True
