"""A simulated YCCC MOAS II."""

from shackpanel.simulators.moas.simulator import MoasSimulator

__all__ = ["MoasSimulator"]
