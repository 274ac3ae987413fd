"""Runs one-button tunes and keeps the log of tunes."""

from shackpanel.shack.shack import Service


class Tuning(Service):
    pass
