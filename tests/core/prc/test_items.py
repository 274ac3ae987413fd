import pytest

from shackpanel.core.prc.items import checked, listed


def test_call_texts_are_upper_cased_and_keep_leading_spaces():
    assert checked(1, " pi0xyz/b 73   ") == " PI0XYZ/B 73"


@pytest.mark.parametrize(
    ("item", "value", "said"),
    [
        (1, "PI0-X", '"-"'),
        (1, "straße", '"ß"'),
        (1, "A\tB", "U+0009"),
        (1, "A" * 16, "16 characters"),
        (10, 256, "0 to 255"),
        (10, "x", "0 to 255"),
        (51, 2, "0 to 1"),
        (56, 24, "0 to 23"),
        (90, 20, "read-only"),
        (16, 1, "no item 16"),
    ],
)
def test_what_cannot_be_written_is_named(item, value, said):
    with pytest.raises(ValueError) as error:
        checked(item, value)
    assert said in str(error.value)


def test_lists_of_items_use_runs():
    assert (listed([23]), listed([12, 1, 2, 3, 10, 11, 20, 21])) == ("item 23", "items 1-3, 10-12, 20, 21")
