"""An MBD-62 on either link. It protects nothing, so a driver's mistake shows."""

from msgspec.structs import replace

from shackpanel.core.mbd62 import serial_codec, udp_codec
from shackpanel.core.mbd62.messages import (
    ANTENNAS,
    RADIOS,
    Firmware,
    Port,
    ReadFirmware,
    ReadStatus,
    Reply,
    Request,
    SetAntenna,
    SetSplit,
    Status,
)
from shackpanel.simulators.base import Simulator, number_in

FIRMWARE = Firmware(1, 59)  # 59 is ";", which trips a decoder that looks for the terminator


class Mbd62Simulator(Simulator):
    ACTIONS = "key RADIO, unkey RADIO, select RADIO ANTENNA|none, split RADIO ANTENNA|none or power-cycle"

    def _start(self, now: float) -> None:
        self.ports = {radio: Port() for radio in RADIOS}
        self._decoder = serial_codec.request_decoder()

    def _on_data(self, data: bytes, now: float) -> None:
        if self.udp:
            request = udp_codec.decode_request(data)
            if request and isinstance(reply := self._obey(request), Status):
                self._send(udp_codec.encode(reply), now)
            return
        for _, request in self._decoder.feed(data):
            if request:
                self._send(serial_codec.encode(self._obey(request)), now)

    def _obey(self, request: Request) -> Reply:
        match request:
            case ReadFirmware():
                return FIRMWARE
            case ReadStatus():
                return Status(*self.ports.values())
            case SetAntenna(radio, antenna):
                self._change(radio, antenna=antenna)
            case SetSplit(radio, True, split, main):
                self._change(radio, split_on=True, split_antenna=split, antenna=main)
            case SetSplit(radio):
                self._change(radio, split_on=False, split_antenna=None)
        return request

    def _change(self, radio: int, **changes: object) -> None:
        self.ports[radio] = replace(self.ports[radio], **changes)

    def _on_action(self, words: list[str], now: float) -> bool:
        match words:
            case ["key" | "unkey" as verb, radio]:
                self._change(number_in(radio, RADIOS, "the radio"), send_active=verb == "key")
            case ["select", radio, antenna]:
                self._change(number_in(radio, RADIOS, "the radio"), antenna=_antenna(antenna))
            case ["split", radio, antenna]:
                split = _antenna(antenna)
                self._change(number_in(radio, RADIOS, "the radio"), split_on=split is not None, split_antenna=split)
            case ["power-cycle"]:
                # What a real box remembers is not documented. The radios' key lines stay as they are.
                self.ports = {radio: Port(send_active=port.send_active) for radio, port in self.ports.items()}
                self._decoder = serial_codec.request_decoder()
            case _:
                return False
        return True


def _antenna(word: str) -> int | None:
    return None if word == "none" else number_in(word, ANTENNAS, "the antenna")
