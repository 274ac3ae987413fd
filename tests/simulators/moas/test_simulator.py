import pytest

from shackpanel.simulators.moas import MoasSimulator


class Box:
    def __init__(self, setup="%0;%C11223344;&1;*ATIX;*1;"):
        self.simulator, self.now = MoasSimulator(), 0.0
        self.send(setup)

    def send(self, text):
        self.simulator.feed(text.encode(), self.now)
        return self.wait(0)

    def act(self, line):
        self.simulator.act(line, self.now)
        return self.wait(0)

    def wait(self, ms):
        self.now += ms / 1000
        return b"".join(self.simulator.advance(self.now)).decode()

    @property
    def relays(self):
        return set(self.simulator.memory.closed_relays())

    def inhibited(self, radio):
        return self.simulator.memory.inhibited(self.simulator.memory.stations[radio])


@pytest.fixture
def box():
    return Box()


def test_a_fresh_box_is_inactive_and_remembers_antennas_until_activated():
    box = Box("")
    assert box.send("';!1B15;!2B16;\"B;|;") == '.;"BRRRRRR}}}}}}}}}}}}}}}}}};|00000000000;'
    assert box.inhibited(1)
    assert box.send("*1;';\"B;") == "';\"BRRRRRR11}}}}11}}}}}}}}}};"
    assert box.relays == {5, 6}


def test_a_conflict_is_held_until_the_antenna_is_free(box):
    assert box.send("!1B10;") == "!1F1;!1f1;"
    assert box.send("!2B11;") == "!2C1;!2c1;"
    assert box.relays == {0}
    assert box.send("!1B};") == "!2F1;!2f1;!1F};!1f};"
    assert box.relays == {1}


def test_two_held_requests_resolve_as_a_swap(box):
    box.send("!1B10;!2B21;!1B22;")
    assert box.relays == {0, 1}
    box.send("!2B13;")
    assert box.relays == {2, 3}


def test_nothing_moves_while_the_resolver_is_off(box):
    assert box.send("*r;!1B10;") == ""
    assert box.send("*R;") == "!1F1;!1f1;"


def test_wait_mode_waits_out_the_receive_delay(box):
    box.send("\\1200;!1B10;")
    assert box.act("key 1") == "<11;"
    assert box.send("!1B21;") + box.act("unkey 1") + box.wait(199) == ""
    assert box.wait(2) == ">11;!1F2;!1f2;"


def test_interrupt_mode_inhibits_then_switches_slowly(box):
    box.send("/I1;]20;[30;!1B10;")
    box.act("key 1")
    box.send("!1B21;")
    seen = []
    for ms in (19, 2, 28, 2):
        box.wait(ms)
        seen.append((box.relays, box.inhibited(1)))
    assert seen == [({0}, True), ({1}, True), ({1}, True), ({1}, False)]


def test_a_slow_pair_inhibits_and_receives_on_the_transmit_antenna(box):
    box.send("&f12;!1B10;")
    assert not box.inhibited(1)
    assert box.send("!1T21;") == "!1S2;"
    assert (box.relays, box.inhibited(1)) == ({1}, True)
    box.wait(21)
    assert not box.inhibited(1)
    assert box.act("key 1") + box.act("unkey 1") == "<12;>12;"


def test_alternates_connect_nothing_when_they_conflict(box):
    assert box.send("@12;!1B10;!2B21;!2A32;").endswith("!2A3;")
    box.act("key 1")
    assert box.relays == {0, 2}
    assert box.send("!2A13;") == "!2a1;"
    assert box.relays == {0}


def test_a_system_changes_only_when_all_its_users_receive(box):
    box.send("_S5161;!1B50;!2B51;")
    box.act("key 2")
    box.send("*r;!1B62;!2B63;*R;")
    assert box.relays == {0, 1}
    box.act("unkey 2")
    assert box.relays == {2, 3}


def test_the_first_of_two_interlocked_radios_wins(box):
    box.send("~12;~21;")
    box.act("key 2")
    box.act("key 1")
    assert (box.inhibited(1), box.inhibited(2)) == (True, False)
    box.act("unkey 2")
    assert (box.inhibited(1), box.inhibited(2)) == (False, True)


def test_inhibit_replies_list_who_is_still_inhibited(box):
    assert box.send("(123456;)12;") == "(123456;)3456;"


def test_extra_always_on_and_latched_relays(box):
    assert box.send("!0X0A;!1X0B;") == "!0X;!1X;"
    box.send("!1S0C;!2C0C;")
    seen = []
    for action in ("key 1", "unkey 1", "key 2"):
        box.act(action)
        seen.append(box.relays)
    assert seen == [{10, 11, 12}, {10, 12}, {10}]


def test_reset_and_power_cuts_keep_only_the_unit_id(box):
    assert box.send(':12;^E1;"I;!1B10;').startswith(':10112;"I1;')
    assert box.send("*0;';:;\"I;|;") == '.;:10112;"I;|00000000000;'
    box.send("*1;")
    box.act("power-cycle")
    assert box.send("';:;") == ".;:10112;"


@pytest.mark.parametrize(
    ("command", "error"),
    [("!;", "?A;"), ("Z;", "?U;"), ("~11;", "?T;"), ("@212;", "?T;"), ("_112131;", "?A;"), ("%C" + "1" * 126, "?F;")],
)
def test_errors(box, command, error):
    assert box.send(command) == error


def test_version_1_00_lacks_the_additions(box):
    box.simulator.version = 100
    assert box.send("=1;!1S00;:;") == "?U;?A;:1000;"


def test_a_flood_of_questions_loses_whole_replies():
    box = MoasSimulator(baud=9600)
    box.feed(b"|;" * 400, 0)
    replies = box.advance(60)
    assert set(replies) == {b"|00000000000;"}
    assert len(replies) < 400


def test_unknown_actions_are_refused(box):
    with pytest.raises(ValueError, match="the radio must be 1 to 6"):
        box.act("key 7")
