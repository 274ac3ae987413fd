"""Codecs, drivers and rules. No Qt, no I/O, no clock."""
