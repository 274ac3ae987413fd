"""ShackPanel. Its public surface is the command line and its files; no module here is."""

__version__ = "0.1.0"
