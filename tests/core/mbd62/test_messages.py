import pytest

from shackpanel.core.mbd62 import udp_codec
from shackpanel.core.mbd62.messages import ReadFirmware, SetAntenna, SetSplit


@pytest.mark.parametrize(
    "make",
    [
        lambda: SetAntenna(0, 1),
        lambda: SetAntenna(3, 1),
        lambda: SetAntenna(1, 0),
        lambda: SetAntenna(1, 7),
        lambda: SetSplit(1, True, split=7, main=1),
        lambda: udp_codec.encode(ReadFirmware()),
    ],
)
def test_out_of_range_is_refused(make):
    with pytest.raises(ValueError, match=r"must be|serial link"):
        make()
