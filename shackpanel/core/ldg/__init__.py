"""LDG AT-1000ProII and AT-600ProII tuners."""
