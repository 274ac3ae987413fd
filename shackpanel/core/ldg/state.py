"""What the tuner last reported. It cannot be asked, so anything may be unknown."""

from enum import StrEnum

from msgspec import Struct

from shackpanel.core.bands import Band
from shackpanel.core.events import DeviceState, Event
from shackpanel.core.ldg.commands import Action
from shackpanel.core.ldg.config import LdgConfig


class Mode(StrEnum):
    AUTO = "auto"
    MANUAL = "manual"


class Outcome(StrEnum):
    GOOD = "good"
    FAIR = "fair"
    FAILED = "failed"
    UNKNOWN = "unknown"  # the tuner never said

    @property
    def label(self) -> str:
        return {"good": "Good match", "fair": "Fair match", "failed": "Tune failed", "unknown": "No result"}[self]

    @property
    def explanation(self) -> str:
        return {
            "good": "SWR below 1.5",
            "fair": "SWR 1.5 to 3",
            "failed": "no match, or no carrier",
            "unknown": "the tuner did not answer",
        }[self]


class Stream(StrEnum):
    OFF = "off"
    STARTING = "starting"
    LIVE = "live"
    PAUSED = "paused"  # for a command
    SILENT = "silent"


class Reading(Struct, frozen=True):
    forward: float = 0.0  # watts
    reflected: float = 0.0
    swr: float | None = None  # None without a carrier


class MeterState(Struct, frozen=True):
    stream: Stream = Stream.OFF
    now: Reading = Reading()
    peak: Reading = Reading()
    band: Band | None = None  # of the last carrier
    carrier: bool = False  # outlasts the gaps in speech and Morse, and a pause of the stream


class LdgState(DeviceState, frozen=True, kw_only=True):
    antenna: int | None = None
    mode: Mode | None = None
    bypass: bool | None = None
    last_tune: Outcome | None = None
    pending: tuple[Action, ...] = ()
    meter: MeterState = MeterState()

    @property
    def tuning(self) -> bool:
        return any(action.tunes for action in self.pending)

    def as_json(self, config: LdgConfig) -> dict[str, object]:
        now = self.meter.now
        meter = {"forward": now.forward, "reflected": now.reflected, "swr": now.swr, "band": self.meter.band}
        return {
            "antenna": self.antenna,
            "mode": self.mode,
            "bypass": self.bypass,
            "tuning": self.tuning,
            "last_tune": self.last_tune,
            "meter": meter if self.meter.stream is Stream.LIVE else None,
        }

    def as_lines(self, config: LdgConfig) -> list[str]:
        lines = [
            f"Antenna: {self.antenna or 'unknown'}",
            f"Mode: {self.mode or 'unknown'}",
            f"Bypass: {'unknown' if self.bypass is None else 'on' if self.bypass else 'off'}",
        ]
        if self.tuning:
            lines.append("Tuning now")
        elif self.last_tune:
            lines.append(f"Last tune: {self.last_tune}")
        if self.meter.stream is Stream.LIVE:
            now = self.meter.now
            swr = f", SWR {now.swr:.1f}" if now.swr else ""
            lines.append(f"Meter: {now.forward:.0f} W forward, {now.reflected:.0f} W reflected{swr}")
        return lines


class Tuned(Event, frozen=True):
    """A tune has ended, whoever asked for it."""

    outcome: Outcome
    antenna: int | None
    band: Band | None  # by the meter
