"""Decides, from a fresh status, the next safe write towards what was asked for."""

from shackpanel.core.mbd62.messages import RADIOS, Port, SetAntenna, SetSplit, Status, Write
from shackpanel.core.switch import Role
from shackpanel.core.switch_config import SwitchConfig

Targets = dict[int, int | None]  # each radio's antenna


def unmet(role: Role, targets: Targets, status: Status) -> Targets:
    return {radio: antenna for radio, antenna in targets.items() if not _is_met(role, antenna, status.port(radio))}


def refusal(config: SwitchConfig, role: Role, targets: Targets, status: Status) -> str:
    """Why these unmet targets must not be written, if they must not."""
    for radio, antenna in targets.items():
        if antenna is None:
            continue
        name, wanted = config.radio_label(radio), config.antenna_label(antenna)
        other = _other(radio)
        theirs, leaving = status.port(other), other in targets
        if antenna == theirs.antenna and not leaving:
            return f"{wanted} is in use by {config.radio_label(other)}. Release it there first, or swap."
        if antenna == theirs.split and not (leaving and targets[other] is None):
            return f"{wanted} is in use by {config.radio_label(other)} as its split antenna. End that split first."
        if role is Role.SPLIT:
            main = status.port(radio).antenna
            if main is None:
                return f"{name} has no main antenna. Choose that first, then the split."
            if main == antenna:
                return f"{wanted} is {name}'s main antenna. Choose another for the split."
            if main in (theirs.antenna, theirs.split):
                return f"Both radios are on {config.antenna_label(main)}. Move one of them first."
    return ""


def next_write(role: Role, targets: Targets, status: Status) -> Write:
    """For unmet targets that were not refused. No write ever gives both radios one antenna."""
    for radio, antenna in targets.items():
        port, theirs = status.port(radio), status.port(_other(radio))
        if role is Role.SPLIT and antenna is not None and port.antenna is not None:
            return SetSplit(radio, True, split=antenna, main=port.antenna)
        if port.split_on and antenna in (None, port.split):
            return _split_off(radio, port)
        if antenna is None or antenna not in (theirs.antenna, theirs.split):
            return SetAntenna(radio, antenna)
    # Each wants the other's, and the box cannot change both at once.
    return SetAntenna(next(iter(targets)), None)


def _is_met(role: Role, antenna: int | None, port: Port) -> bool:
    if antenna is None:
        return not port.split_on and (role is Role.SPLIT or port.antenna is None)
    return antenna == (port.split if role is Role.SPLIT else port.antenna)


def _split_off(radio: int, port: Port) -> SetSplit:
    # The serial command must name two antennas even now, so it names ones that the radio has.
    own = port.antenna or port.split or 1
    return SetSplit(radio, False, split=port.split or own, main=own)


def _other(radio: int) -> int:
    return sum(RADIOS) - radio
