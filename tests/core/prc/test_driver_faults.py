"""Ten thousand commands through loss, noise, delay, unplugging and power cycles."""

import random

from shackpanel.core.prc.commands import Fate, ReadSettings, SetClock, WriteReport, WriteSettings
from shackpanel.core.prc.items import STORED_ITEMS
from tests.support.bench import Wire
from tests.support.prc import bench, framed

COMMANDS = 10_000


def test_fault_run():
    chance = random.Random(7)
    rig = bench(Wire(loss=0.02, noise=0.02, jitter=0.01))
    rig.act("refuse 23")
    confirmed = 0
    for _ in range(COMMANDS):
        if not rig.plugged:
            rig.plug()
        if chance.random() < 0.9:
            rig.connect()
        command = some_command(chance)
        before, start = dict(rig.simulator.settings), rig.now
        rig.written.clear()
        ticket = rig.submit(command)
        rig.wait(chance.random() * 0.06)
        disturb(rig, chance, ticket)
        result = rig.finish(ticket, 120)
        confirmed += result.ok
        # Only this command's own writes may appear: nothing earlier is replayed.
        sent = {data for _, data in rig.written if not data.startswith(b":Q")}
        if isinstance(command, SetClock):
            assert all(data[:4] in (b":S38", b":S39") for data in sent)
            shown = rig.state.values[56] * 60 + rig.state.values[57]
            assert not result.ok or shown == (command.time_of_day + rig.now - start) % 86400 // 60
        else:
            assert sent <= {message_for(*each) for each in getattr(command, "values", {}).items()}
        if isinstance(result.detail, WriteReport):
            check(result, rig.simulator.settings, before)
        if not result.ok:
            rig.wire.loss, rig.wire.delay = 0.02, 0
            rig.wait(2)  # what was already on its way lands before the next command is judged
        rig.events.clear()
        if chance.random() < 0.3:
            rig.act("read-only off")
            rig.wire.loss, rig.wire.delay = 0.02, 0
        if chance.random() < 0.02:
            rig.act(f"set {chance.choice(STORED_ITEMS)} {chance.randrange(200)}")
    rig.wire = Wire()
    if not rig.plugged:
        rig.plug()
    rig.wait(15)
    assert len(rig.results) == COMMANDS and COMMANDS / 2 < confirmed < COMMANDS
    assert rig.state.current and rig.state.settings == rig.simulator.settings


def some_command(chance):
    kind = chance.random()
    if kind < 0.03:
        return ReadSettings()
    if kind < 0.06:
        return SetClock(chance.random() * 86400)
    numbers = chance.sample(STORED_ITEMS, chance.choice((1, 1, 1, 3)))
    return WriteSettings({item: f"C{chance.randrange(9)}" if item <= 5 else chance.randrange(256) for item in numbers})


def disturb(rig, chance, ticket):
    match chance.randrange(120):
        case 0:
            rig.unplug()
        case 1:
            rig.act("power-cycle")
        case 2:
            rig.act("read-only buttons")
        case 3:
            rig.cancel(ticket)
        case 4:
            rig.wire.delay = chance.random() * 0.4
        case 5:
            rig.wire.loss = chance.choice((0.3, 0.6))


def message_for(item, value):
    if isinstance(value, str):
        return framed(f"T{item:02X}{value.ljust(15).encode().hex().upper()}")
    return framed(f"S{item:02X}{value:02X}")


def check(result, held, before):
    assert result.ok == all(outcome.fate is Fate.VERIFIED for outcome in result.detail.outcomes)
    for outcome in result.detail.outcomes:
        if outcome.fate is Fate.VERIFIED:
            assert held[outcome.item] == outcome.wanted
        elif outcome.fate is Fate.REFUSED:
            assert held[outcome.item] == outcome.kept != outcome.wanted
        elif outcome.fate is Fate.NOT_WRITTEN:
            assert held[outcome.item] == before[outcome.item]
