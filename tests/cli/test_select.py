import pytest

from tests.support.devices import device_toml

NAMES = "radio = [{ number = 1, name = 'K3' }]\nantenna = [{ number = 2, name = '40 m Yagi' }]"


@pytest.fixture
def box(serve, shack_path):
    server = serve("mbd62", "pty")
    shack_path.write_text(device_toml("mbd62", server.link, NAMES) + device_toml("ldg", "COM9"))
    return server


def test_by_name_by_number_and_none(cli, box):
    done = cli("select", "MBD62", "k3", "40 M YAGI")
    assert (done.returncode, done.stdout) == (0, "K3 is on 40 m Yagi.\n")
    assert cli("select", "mbd62", "1", "none").returncode == 0
    stream = box.stream
    assert 0 < stream.index(bytes.fromhex("49 47 01 01 3B")) < stream.index(bytes.fromhex("49 47 01 0F 3B"))


@pytest.mark.parametrize(("action", "cause"), [("key 1", "transmitting"), ("split 2 2", "in use by Radio 2")])
def test_a_request_that_cannot_go_now_changes_nothing_and_exits_1(cli, box, action, cause):
    box.act(action)
    done = cli("select", "mbd62", "1", "2")
    assert done.returncode == 1 and cause in done.stderr
    assert bytes.fromhex("49 47 01") not in box.stream


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("tower 1 1", "no device named"),
        ("mbd62 3 1", "no radio"),
        ("mbd62 1 7", "no antenna"),
        ("ldg 1 1", "is not an"),
    ],
)
def test_a_wrong_name_exits_2_before_anything_is_sent(cli, box, arguments, cause):
    done = cli("select", *arguments.split())
    assert (done.returncode, cause in done.stderr, box.received) == (2, True, [])
