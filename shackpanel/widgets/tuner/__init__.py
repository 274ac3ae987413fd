"""The tuner panel."""
