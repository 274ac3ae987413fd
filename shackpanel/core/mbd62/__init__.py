"""Hamplus MBD-62 antenna switch."""
