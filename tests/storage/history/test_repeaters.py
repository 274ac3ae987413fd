import pytest

from shackpanel.storage.history.repeaters import enrol, find_repeater
from tests.support.history import roster

A, B = ("A", "COM1"), ("B", "COM2")


@pytest.mark.parametrize(
    ("later", "owners"),
    [
        pytest.param([roster(("New", "com1"), B)], {"new": "a", "b": "b"}, id="renamed"),
        pytest.param([roster(("X", "COM2"), ("Y", "COM1"))], {"x": "b", "y": "a"}, id="both renamed"),
        pytest.param([roster(("A", "COM9"), B), roster(("New", "COM9"))], {"new": "a"}, id="moved, then renamed"),
        pytest.param([roster(("New", "COM1"), B), roster(A, B)], {"a": "a"}, id="renamed and back"),
        pytest.param([roster(("A", "COM2"), ("B", "COM1"))], {"a": "a", "b": "b"}, id="ports swapped"),
        pytest.param([roster(("New", "COM9"), B)], {"new": None, "a": "a"}, id="replaced"),
        pytest.param([roster(B), roster(("New", "COM1"), B)], {"new": None}, id="removed, and its port reused"),
        pytest.param([roster(B), roster(A, B)], {"a": "a"}, id="removed and added again"),
        pytest.param([roster(("New", "COM1"), shack="file:///other")], {"new": None, "a": "a"}, id="another shack"),
    ],
)
def test_whose_history_each_repeater_gets(database, later, owners):
    enrol(database, roster(A, B))
    first_owner = {find_repeater(database, key): key for key in "ab"}
    for each in later:
        enrol(database, each)
    assert {key: first_owner.get(find_repeater(database, key)) for key in owners} == owners


def test_a_usb_adapter_is_the_same_link_under_any_port_name(database):
    enrol(database, roster(A, usb_serial="FT1"))
    known = find_repeater(database, "a")
    enrol(database, roster(("New", "COM7"), usb_serial="FT1"))
    assert find_repeater(database, "new") == known
