"""The repeater panel."""
