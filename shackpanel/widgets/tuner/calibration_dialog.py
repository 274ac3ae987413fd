"""Calibrates the meter against the true watts of a carrier."""

from PySide6.QtCore import Qt, Slot
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QDoubleSpinBox, QFormLayout, QWidget

from shackpanel.core.config import ConfigError
from shackpanel.core.events import Snapshot
from shackpanel.shack.device import Device
from shackpanel.shack.shack import Shack
from shackpanel.storage.text_files import FileError
from shackpanel.widgets.banner import Banner
from shackpanel.widgets.text import plain_label


class CalibrationDialog(QDialog):
    """Keeps the last carrier's reading, so that the operator can unkey before typing."""

    def __init__(self, parent: QWidget, shack: Shack, device: Device) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle(f"Calibrate {device.name}")
        self._shack, self._device = shack, device
        self._watts = 0.0
        self.measured = plain_label(bold=True)
        self.true_watts = QDoubleSpinBox(minimum=1, maximum=3000, decimals=1, value=100, suffix=" W")
        self.banner = Banner()
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.apply = buttons.addButton("Calibrate", QDialogButtonBox.ButtonRole.AcceptRole)
        self.apply.setDefault(True)
        buttons.accepted.connect(self._save)
        buttons.rejected.connect(self.reject)
        form = QFormLayout(self)
        advice = (
            "Send a steady carrier into a dummy load for a few seconds. Then type the power that a meter you "
            "trust showed. SWR needs no calibration."
        )
        form.addRow(plain_label(advice, wrap=True))
        form.addRow("This meter read", self.measured)
        form.addRow("&True power", self.true_watts)
        form.addRow(self.banner)
        form.addRow(buttons)
        self.setMinimumWidth(360)
        self.true_watts.selectAll()
        device.changed.connect(self._measure)
        device.reconfigured.connect(self._forget)
        self._forget()
        self._measure(device.snapshot)

    @Slot()
    def _forget(self) -> None:
        self._show(0.0)

    @Slot(object)
    def _measure(self, snapshot: Snapshot) -> None:
        meter = snapshot.state.meter
        if meter.now.forward and meter.now.forward >= 0.9 * meter.peak.forward:  # not the carrier's dying edge
            self._show(meter.now.forward)

    def _show(self, watts: float) -> None:
        self._watts = watts
        self.measured.setText(f"{watts:.1f} W" if watts else "no carrier yet")
        self.apply.setEnabled(bool(watts))

    def _save(self) -> None:
        config = self._device.config
        try:
            self._shack.save_device(config, config.calibrated(self._watts, self.true_watts.value()))
        except (ConfigError, FileError) as error:
            self.banner.say(str(error))
        else:
            self.accept()
