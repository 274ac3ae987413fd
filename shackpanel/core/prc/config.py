"""A repeater controller's entry in the shack file."""

from shackpanel.core.config import DeviceConfig


class PrcConfig(DeviceConfig, frozen=True, kw_only=True):
    pass
