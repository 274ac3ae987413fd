"""The entry point."""

import io
import sys

from shackpanel.cli.root import run


def main() -> None:
    # A Windows console or pipe may not have every character of a name.
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
    sys.exit(run())
