"""The running shack: devices and the services between them. No widgets."""
