import os
import sys
from pathlib import Path

import pytest

from shackpanel.workers.control_socket import ControlListener, call_owner
from tests.support.waiting import wait_for


def test_one_owner_for_a_shack_file_under_any_of_its_names(qapp, closing, shack_path, tmp_path):
    (tmp_path / "alias.toml").symlink_to(shack_path)
    owner = closing(ControlListener(shack_path))
    assert call_owner(shack_path) is None
    assert owner.claim()
    assert not ControlListener(tmp_path / "alias.toml").claim()
    assert closing(ControlListener(tmp_path / "other.toml")).claim()


@pytest.mark.skipif(sys.platform == "win32", reason="a named pipe has no file")
def test_only_its_user_can_open_it_and_lines_pass(qtbot, closing, shack_path):
    owner, lines = closing(ControlListener(shack_path)), []
    owner.claim()
    owner.joined.connect(lambda channel: channel.received.connect(lines.append))
    path = Path(owner._server.fullServerName())
    assert [(each.stat().st_uid, each.stat().st_mode & 0o077) for each in (path, path.parent)] == [(os.getuid(), 0)] * 2
    channel = call_owner(shack_path)
    channel.send(b"one")
    wait_for(qtbot, lambda: lines == [b"one\n"])
