"""The tuner's literal messages, and its driver beside its simulator."""

from shackpanel.core.ldg.codec import Request
from shackpanel.core.ldg.config import LdgConfig
from shackpanel.core.ldg.driver import LdgDriver
from shackpanel.simulators.ldg import LdgSimulator
from tests.support.bench import Bench
from tests.support.script import Script

SYNC = b"000000000000000AzAz"
IDLE = b"\0\0\0\0\0\0;;"
CARRIER = b"\x00\xed\x00\x1f\x04\x88;;"  # 100 W and an SWR of 1.3 on 20 m


def config(**keys):
    return LdgConfig(name="Tuner", kind="ldg", link="COM3", **keys)


def connected(**keys):
    """A script in which the tuner has answered and may be sent its next request."""
    script = Script(LdgDriver(config(**keys)))
    script.expect(b" X Z", SYNC, within=0.25)
    if keys.get("meter"):
        script.expect(b" S", IDLE, within=0.25)
    script.wait(0.21)
    return script


class WatchedTuner(LdgSimulator):
    hot_switches = 0  # antenna changes under a carrier

    def _obey(self, request, now):
        self.hot_switches += self.keyed and request is Request.TOGGLE_ANTENNA
        super()._obey(request, now)


def bench(wire=None, **keys):
    return Bench(LdgDriver(config(**keys)), WatchedTuner(baud=38400, now=Bench.START), wire).connect()
