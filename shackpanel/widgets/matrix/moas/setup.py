"""Describes a MOAS II station."""

from shackpanel.widgets.setup_page import SetupPage


class MoasSetup(SetupPage):
    pass
