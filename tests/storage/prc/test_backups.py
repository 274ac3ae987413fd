import codecs
from datetime import UTC, datetime

import pytest

from shackpanel.storage.prc.backups import edit_backup, parse_backup, read_backup, write_backup
from shackpanel.storage.prc.catalogue import shipped_catalogue
from shackpanel.storage.text_files import FileError
from tests.support.prc import BACKUP

TEXT = BACKUP.read_text(encoding="utf-8")


@pytest.fixture
def path(tmp_path):
    return tmp_path / "backup.toml"


def test_format_1_opens_whole():
    backup = read_backup(BACKUP)
    assert backup[:3] == ("PI0XYZ", "2.0", datetime(2026, 10, 3, 12, 5, tzinfo=UTC))
    assert (backup.note, len(backup.values)) == ("Before the winter", 50)
    assert [backup.values[item] for item in (1, 2, 5, 10, 23, 91, 93)] == ["PI0PRC", "PI0XYZ/B JO22", "", 1, 30, 67, 0]


@pytest.mark.parametrize(
    "data",
    [
        codecs.BOM_UTF8 + TEXT.encode(),
        TEXT.replace("\n", "\r\n").encode("utf-16"),
        f"# Café\n{TEXT}".encode("cp1252"),
        TEXT.replace("[settings]", "[ Settings ]")
        .replace("firmware", "FIRMWARE")
        .replace("PI0PRC", "pi0prc  ")
        .encode(),
        TEXT.replace('"2.0"', "2.0").replace("23 = 30", '"23"="30"\n56 = 12\n90 = 20').encode(),
    ],
    ids=["bom", "utf-16", "cp1252", "case", "quoting and the clock"],
)
def test_it_reads_the_same_however_it_was_saved(path, data):
    path.write_bytes(data)
    assert read_backup(path) == read_backup(BACKUP)


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ("23 = 30", "23 = 300", "0 to 255"),
        ("23 = 30", "23 = thirty", "not valid TOML"),
        ("23 = 30", "23 = true", "whole number"),
        ("23 = 30", "22 = 30", "twice"),
        ("23 = 30", "022 = 30", "twice"),
        ("23 = 30", "16 = 30", "no item 16"),
        ("23 = 30", "83 = 0", "lock the PC out"),
        ("23 = 30", "3 = 0", "[texts]"),
        ("23 = 30", "23 = " + "[" * 500, "nested"),
        ("PI0PRC", "PI0-PRC", '"-"'),
        ("firmware", "frimware", 'Did you mean "firmware"'),
        ("format = 1", "format = 2", "newer"),
    ],
)
def test_damage_is_refused_with_its_line(path, old, new, said):
    with pytest.raises(FileError) as error:
        parse_backup(path, TEXT.replace(old, new))
    assert said in error.value.cause
    assert error.value.line == TEXT[: TEXT.index(old)].count("\n") + 1


def test_a_file_cut_short_anywhere_is_refused(path):
    for length in range(len(TEXT.rstrip())):
        with pytest.raises(FileError) as error:
            parse_backup(path, TEXT[:length])
        assert error.value.line


def test_any_name_and_an_unwritable_text_survive(path):
    backup = read_backup(BACKUP)
    write_backup(
        path, backup._replace(device='<b>"A\\B" é', values=backup.values | {3: "\xff\x00"}), shipped_catalogue()
    )
    again = read_backup(path)
    assert again.device == '<b>"A\\B" é' and set(backup.values) - set(again.values) == {3}


def test_editing_keeps_comments_and_spares_a_file_changed_meanwhile(path):
    text = TEXT.replace("23 = 30", "23 = 30  # mine").replace("[texts]", "[Texts]")
    path.write_text(text)
    edited = edit_backup(path, text, {23: 31, 1: "A"}, must_hold=text)
    assert "23 = 31  # mine" in edited and read_backup(path).values[1] == "A"
    with pytest.raises(FileError, match="Another program"):
        edit_backup(path, text, {23: 32}, must_hold=text)
    assert path.read_text() == edited
