"""Tells each switch and tuner what the rest of the shack knows of its radios. All reasons are merged here."""

from PySide6.QtCore import Signal, Slot

from shackpanel.core.config import fold_name
from shackpanel.core.events import Snapshot
from shackpanel.core.ldg.commands import Transmitter
from shackpanel.core.ldg.config import LdgConfig
from shackpanel.core.switch import Interlocks
from shackpanel.core.switch_config import SwitchConfig
from shackpanel.shack.device import Device
from shackpanel.shack.rigs import Rigs
from shackpanel.shack.shack import Service, Shack


def switch_of(shack: Shack, tuner: LdgConfig) -> Device | None:
    return next((device for device in shack.devices if fold_name(device.name) == fold_name(tuner.switch)), None)


def _tuner_reason(snapshot: Snapshot) -> str:
    if snapshot.live and snapshot.state.tuning:
        return "tuning"
    return "tuner shows power" if snapshot.live and snapshot.state.meter.carrier else ""


class Interlock(Service):
    # After new holds are in place and before old ones are lifted, so that a request which is no longer
    # wanted can be withdrawn before it would go through.
    updated = Signal()

    def __init__(self, shack: Shack) -> None:
        super().__init__(shack)
        self._rigs = shack.service(Rigs)
        self._reasons: dict[Device, dict[int, str]] = {}
        self._tuner_reasons: dict[Device, str] = {}
        self._keying: set[Device] = set()
        self._rigs.changed.connect(self._refresh)
        shack.device_added.connect(self._watch)
        for device in shack.devices:
            self._watch(device)
        self._refresh()

    def set_keying(self, tuner: Device, keying: bool) -> None:
        """A one-button tune holds the antenna from before the carrier until after it."""
        self._keying = self._keying | {tuner} if keying else self._keying - {tuner}
        self._refresh()

    @Slot(object)
    def _watch(self, device: Device) -> None:
        if isinstance(device.config, SwitchConfig):
            device.changed.connect(self._refresh)
        elif isinstance(device.config, LdgConfig):
            device.changed.connect(self._on_tuner_changed)

    @Slot(object)
    def _on_tuner_changed(self, snapshot: Snapshot) -> None:
        tuner = self.sender()
        if not isinstance(tuner, Device) or _tuner_reason(snapshot) != self._tuner_reasons.get(tuner):
            self._refresh()

    @Slot()
    def _refresh(self) -> None:
        devices = self.shack.devices
        reasons = {each: self._from_sources(each.config) for each in devices if isinstance(each.config, SwitchConfig)}
        self._tuner_reasons = {
            each: _tuner_reason(each.snapshot) for each in devices if isinstance(each.config, LdgConfig)
        }
        for tuner in self._tuner_reasons:
            tuner.inform(Transmitter(self._keyed_radio(tuner.config)))
            switch = switch_of(self.shack, tuner.config)
            if switch in reasons and (reason := self._from_tuner(tuner)):
                reasons[switch][tuner.config.radio] = reason
        for switch, held in reasons.items():
            switch.inform(Interlocks(self._reasons.get(switch, {}) | held))
        self._reasons = reasons
        self.updated.emit()
        for switch, held in self._reasons.items():
            switch.inform(Interlocks(held))

    def _from_sources(self, config: SwitchConfig) -> dict[int, str]:
        return {
            radio.number: f"transmitting, says {source.program.label}"
            for radio in config.radios
            if (source := radio.source) and self._rigs.heard(source, radio.number).transmitting
        }

    def _from_tuner(self, tuner: Device) -> str:
        if tuner in self._keying:
            return "tuning"
        return self._tuner_reasons[tuner] or ("transmitting, says rigctld" if self._rig_keyed(tuner.config) else "")

    def _rig_keyed(self, config: LdgConfig) -> bool:
        return config.rig is not None and self._rigs.heard(config.rig).transmitting

    def _keyed_radio(self, config: LdgConfig) -> str:
        switch = switch_of(self.shack, config)
        if switch is None or config.radio is None:
            return "the radio" if self._rig_keyed(config) else ""
        radio = switch.snapshot.state.radio(config.radio) if switch.snapshot.live else None
        keyed = (radio and radio.transmitting) or config.radio in self._from_sources(switch.config)
        name: str = switch.config.radio_label(config.radio)
        return name if keyed or self._rig_keyed(config) else ""
