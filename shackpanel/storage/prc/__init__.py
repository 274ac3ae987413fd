"""A repeater controller's backups, snapshots and item catalogue."""
