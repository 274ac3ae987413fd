import pytest

from shackpanel.core.prc.catalogue import Entry
from shackpanel.storage.prc.catalogue import (
    describe_items,
    export_catalogue,
    load_catalogue,
    own_catalogue_path,
    read_catalogue,
    shipped_catalogue,
)
from shackpanel.storage.text_files import FileError
from tests.support.prc import FIXTURES

EXPECTED = {
    2: Entry(number=2, name="Example beacon"),
    23: Entry(
        number=23, name="Example delay", unit="µs", scale=0.5, minimum=1, maximum=60, note="Café test, see page 12"
    ),
    40: Entry(number=40, name="Example mode", choices={0: "Off", 1: "On", 2: "Auto"}),
}
TYPED = """sep=;
My repeater;;;

No.;Name ;UNIT;Scale;Range;Choices;Notes;Ours;
2;Example beacon
;;;;
Item 23; Example delay;µs;0,5;1 to 60;;Café test, see page 12;7
40,0;Example mode;;;;"0=Off;1=On;2=Auto";
41;;;
"""


def test_only_the_documented_items_are_named():
    named = [item for item, entry in shipped_catalogue().items() if not entry.blank]
    assert named == [1, 2, 3, 4, 5, 50, 51, 56, 57, 58, 59, 83, 90] and len(shipped_catalogue()) == 56


@pytest.mark.parametrize("suffix", ["toml", "csv"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_format_1_opens_whole_in_any_encoding(tmp_path, suffix, encoding):
    path = tmp_path / f"items.{suffix.upper()}"
    path.write_text((FIXTURES / f"prc-items-format-1.{suffix}").read_text("utf-8"), encoding, newline="\r\n")
    assert read_catalogue(path) == (EXPECTED, [])


def test_a_table_typed_in_a_european_spreadsheet(tmp_path):
    (tmp_path / "items.csv").write_text(TYPED, "cp1252")
    assert read_catalogue(tmp_path / "items.csv") == (EXPECTED, ["Ours"])


@pytest.mark.parametrize(
    ("name", "text", "line", "said"),
    [
        ("a.csv", "23,Delay\n", 1, "no header"),
        ("a.csv", "item,nmae\n23,A", 1, 'Did you mean "name"'),
        ("a.csv", "item,name\n\n16,A", 3, "no item 16"),
        ("a.csv", "item,name\n23,A\n23,B", 3, "twice"),
        ("a.csv", "item,name\n23,A,B", 2, "no heading"),
        ("a.csv", 'item,name\n23,"A\n24,B', 2, "quotes"),
        ("a.csv", "item;scale\n23;1.000", 2, "thousands"),
        ("a.csv", "item,scale\n23,0", 2, "scale"),
        ("a.csv", "item,range\n23,01-Oct", 2, "0 to 60"),
        ("a.csv", "item,min,max\n23,9,3", 2, "above"),
        ("a.csv", "item,max\n23,300", 2, "before scaling"),
        ("a.csv", "item,choices\n23,Off", 2, "1 = On"),
        ("a.csv", "item,unit\n1,s", 2, "call text"),
        ("a.csv", "item,name\n", None, "no items"),
        ("a.csv", "," * 2**21, None, "1 MB"),
        ("a.xlsx", "PK", None, "as CSV"),
        ("a.toml", "[[item]]\nnumber = 23\nuint = 's'", 3, '"unit"'),
        ("a.toml", "[[item]]\nnumber = 23\n[[item]]\nnumber = 24\nmaximum = 256", 5, "0 to 255"),
        ("a.toml", "format = 2", 1, "newer"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_a_mistake_gets_its_line_and_cause(tmp_path, name, text, line, said):
    (tmp_path / name).write_text(text)
    with pytest.raises(FileError) as error:
        read_catalogue(tmp_path / name)
    assert error.value.line == line and said in error.value.cause


@pytest.mark.parametrize("suffix", ["toml", "csv"])
def test_an_export_imports_unchanged_and_runs_no_formula(tmp_path, suffix):
    odd = Entry(number=10, name="=1+1", unit="'-dB", scale=1000, choices={1: '<b>"A&B", 2=x'}, note="@a;b\nc")
    catalogue = describe_items(tmp_path, [*EXPECTED.values(), odd])
    path = tmp_path / f"out.{suffix}"
    export_catalogue(path, catalogue)
    assert suffix == "toml" or "10,'=1+1," in path.read_text("utf-8")
    assert (
        describe_items(tmp_path / "other", read_catalogue(path).entries.values())
        == catalogue
        == load_catalogue(tmp_path)
    )


def test_a_blank_description_brings_back_the_shipped_one(tmp_path):
    describe_items(tmp_path, EXPECTED.values())
    assert describe_items(tmp_path, [Entry(number=2)])[2].name == "Call text 2"


def test_a_damaged_catalogue_is_never_overwritten(tmp_path):
    describe_items(tmp_path, [])
    own_catalogue_path(tmp_path).write_text("[[item]\n")
    with pytest.raises(FileError, match="line 1"):
        describe_items(tmp_path, EXPECTED.values())
    assert own_catalogue_path(tmp_path).read_text() == "[[item]\n"
