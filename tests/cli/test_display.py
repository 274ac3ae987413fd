import sys

import pytest

from shackpanel.cli.display import install_advice


@pytest.mark.skipif(sys.platform != "linux", reason="other systems always have a display")
def test_no_display_gets_a_message_instead_of_an_abort(cli):
    done = cli("--demo")
    assert done.returncode == 2 and len(done.stderr.splitlines()) == 2
    assert "There is no display" in done.stderr and "--screenshot" in done.stderr


def test_missing_libraries_become_the_line_that_installs_them():
    advice = install_advice(["libxcb-icccm.so.4", "libxkbcommon-x11.so.0", "libEGL.so.1", "libglib-2.0.so.0"])
    assert advice.endswith("sudo apt install libegl1 libglib2.0-0 libxcb-icccm4 libxkbcommon-x11-0")
