"""The window, its dialogs and a package per panel."""
