"""Waiting for real threads and links."""

PATIENCE_MS = 15_000  # only a failing test waits this long


def wait_for(qtbot, condition):
    qtbot.waitUntil(lambda: bool(condition()), timeout=PATIENCE_MS)
