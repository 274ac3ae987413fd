import pytest

from shackpanel.core.mbd62.config import Mbd62Config


@pytest.mark.parametrize(
    ("link", "port"),
    [
        ("udp://mbd62", 11000),
        ("udp://mbd62a", 11001),
        ("UDP://MBD62C.local", 11003),
        ("udp://mbd62e.shack.example", 11005),
        ("udp://mbd62f", 11000),
        ("udp://mbd62ab", 11000),
        ("udp://127.0.0.1", 11000),
        ("udp://mbd62b:4000", 4000),
    ],
)
def test_host_name_picks_the_port(link, port):
    assert Mbd62Config(name="Switch", kind="mbd62", link=link).address.port == port
