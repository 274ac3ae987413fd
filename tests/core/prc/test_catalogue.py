import pytest

from shackpanel.core.prc.catalogue import Entry, find_item, parse_choices

DELAY = Entry(number=23, name="Delay", unit="s", scale=0.1, minimum=1, maximum=60)
MODE = Entry(number=40, name="Mode", choices={0: "Off", 2: "Auto"})


def test_an_unknown_item_is_a_plain_byte():
    entry = Entry(number=23)
    assert (entry.label, entry.low, entry.high, entry.show(7)) == ("Item 23", 0, 255, "7")
    assert "chapter 7.2" in entry.explanation


def test_values_are_shown_scaled_or_by_name():
    assert [DELAY.show(3), DELAY.show_exactly(30), MODE.show(2), MODE.show(7)] == ["0.3 s", "30 (3.0 s)", "Auto", "7"]


@pytest.mark.parametrize(
    ("entry", "text", "value"), [(DELAY, "3", 3), (DELAY, "0.3 s", 3), (DELAY, "3s", 30), (MODE, "auto", 2)]
)
def test_a_bare_number_is_never_scaled(entry, text, value):
    assert entry.parse(text) == value


@pytest.mark.parametrize(
    ("entry", "text"), [(DELAY, "0.3"), (DELAY, "0.35 s"), (DELAY, "61"), (DELAY, ""), (MODE, "1"), (MODE, "٢")]
)
def test_anything_else_is_refused(entry, text):
    with pytest.raises(ValueError):
        entry.parse(text)


@pytest.mark.parametrize(
    "text", ["0=Off|1=On, loud", "0 = Off\n1 = On, loud\n", "0: Off; 1: On, loud", "0=Off, 1=On, loud"]
)
def test_choices_as_people_type_them(text):
    assert parse_choices(text) == {0: "Off", 1: "On, loud"}


def test_a_name_that_two_items_share_finds_neither():
    catalogue = {23: DELAY, 24: Entry(number=24, name="delay"), 40: MODE}
    assert find_item(catalogue, " MODE") is find_item(catalogue, "item 40") is MODE
    with pytest.raises(ValueError, match="items 23, 24"):
        find_item(catalogue, "Delay")


@pytest.mark.parametrize("scale", [1, 0.1, 0.25, 1 / 3, 0.0392157, 0.000001, 10, 1_000_000])
def test_every_amount_that_is_shown_reads_back(scale):
    entry = Entry(number=23, unit="x10", scale=scale)
    assert [entry.from_amount(entry.show(value)) for value in range(256)] == list(range(256))


@pytest.mark.parametrize("text", ["0.35", "6.1", "-1", "soon"])
def test_a_wrong_amount_is_explained_in_the_keepers_unit(text):
    with pytest.raises(ValueError, match=r"0\.1 s to 6\.0 s in steps of 0\.1 s"):
        DELAY.checked(DELAY.from_amount(text))
