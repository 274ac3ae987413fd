"""Portable Repeater Controller."""
