"""The simulator against runs recorded from the designer's emulator."""

import json
from pathlib import Path

import pytest

from shackpanel.simulators.moas import MoasSimulator

TRACE = Path(__file__).resolve().parents[4] / "shared" / "traces" / "moas2.jsonl"
SIXBIT = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz{}"


def closed_in(reply):
    return [relay for relay in range(64) if SIXBIT.index(reply[-2 - relay // 6]) >> relay % 6 & 1]


@pytest.mark.skipif(not TRACE.exists(), reason="the recorded runs are not part of the project")
def test_every_recorded_step():
    runs = [json.loads(line) for line in TRACE.read_text().splitlines()]
    assert runs
    for number, run in enumerate(runs, 1):
        box, now = MoasSimulator(), 0
        box.feed(run["setup"].encode(), now)
        for step in run["steps"]:
            now += 20
            if "send" in step:
                box.feed(step["send"].encode(), now)
            else:
                action = "key" if "key" in step else "unkey"
                box.act(f"{action} {step[action]}", now)
            now += 20
            box.advance(now)
            box.feed(b'"B;|;', now)
            status, relays = (reply.decode() for reply in box.advance(now))
            assert (status, closed_in(relays)) == (step["status"], step["relays"]), f"run {number}: {step}"
