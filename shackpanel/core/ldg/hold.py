"""For how long a tuner keeps its radio's antenna where it is."""

from shackpanel.core.events import Snapshot
from shackpanel.core.ldg.state import Stream

AFTER_TUNE = 3.0  # for the operator to see the result and let go of the key
UNSEEN = 20.0  # RF in the cable loses a tuner just when there is a carrier; longer than any tune

TUNING = "tuning"


class Hold:
    """Only a meter that shows no power ends it at once."""

    def __init__(self) -> None:
        self.reason = ""
        self.ends_at: float | None = None
        self.blind = False  # the tuner fell silent, so the end of the hold says nothing of the carrier

    def update(self, tuner: Snapshot, now: float) -> None:
        state = tuner.state
        if tuner.live and (state.tuning or state.meter.carrier):
            self._set(TUNING if state.tuning else "tuner shows power")
        elif tuner.live and state.meter.stream is Stream.LIVE:
            self._set("")
        elif self.ends_at is not None:
            if now >= self.ends_at:
                self._set("", blind=self.blind)
        elif tuner.live and self.reason == TUNING:
            self._set("tune just ended", now + AFTER_TUNE)
        elif self.reason:
            self._set("tuner fell silent while in use", now + UNSEEN, blind=True)

    def _set(self, reason: str, ends_at: float | None = None, *, blind: bool = False) -> None:
        self.reason, self.ends_at, self.blind = reason, ends_at, blind
