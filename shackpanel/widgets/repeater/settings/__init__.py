"""The repeater controller's Settings tab."""
