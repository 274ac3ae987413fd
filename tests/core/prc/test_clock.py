from datetime import datetime

import pytest

from shackpanel.core.prc.clock import drift, drift_text
from shackpanel.core.prc.telemetry import Telemetry


@pytest.mark.parametrize(
    ("clock", "pc", "said"),
    [
        ((23, 59), (0, 0), "in step"),
        ((0, 3), (23, 58), "5 min fast"),
        ((10, 0), (11, 0), "1 h slow"),
        ((1, 2), (10, 30), "9 h 28 min slow"),
    ],
)
def test_drift_goes_the_short_way_round_midnight(clock, pc, said):
    live = Telemetry(
        firmware=20, flags=0, hour=clock[0], minute=clock[1], decivolts=0, ctcss=0, dtmf_main=0, dtmf_sub=0
    )
    assert drift_text(drift(live, datetime(2026, 1, 1, *pc))) == said
