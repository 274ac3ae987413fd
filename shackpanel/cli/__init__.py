"""The commands. They use the same workers as the window."""
