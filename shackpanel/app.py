"""The entry point."""

import io
import logging
import sys

from shackpanel.cli.root import run


def main() -> None:
    # A Windows console or pipe may not have every character of a name.
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
    # Only the window and the recorder keep a log; a command's stderr is for its one error.
    logging.getLogger("shackpanel").addHandler(logging.NullHandler())
    sys.exit(run())
