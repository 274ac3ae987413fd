"""A switch, and a preset that trades its two radios' antennas."""

TRADE = """
[[preset]]
name = "Trade"
step = [{ device = "mbd62", radio = 1, antenna = 2 }, { device = "mbd62", radio = 2, antenna = 1 }]
"""


def switch_on_1_and_2(serve):
    box = serve("mbd62", "udp")
    box.act("select 1 1")
    box.act("select 2 2")
    return box
