"""The MOAS II's panel and set-up."""
