"""Repeater history in SQLite. Times are whole milliseconds since the epoch, and a range leaves out its end."""
