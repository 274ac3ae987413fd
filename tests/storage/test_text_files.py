import os
from pathlib import Path

import pytest

from shackpanel.storage.text_files import FileError, read_text, spreadsheet_text, write_atomically


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
def test_text_reads_alike_however_it_was_saved(tmp_path, encoding, ending):
    (tmp_path / "file").write_bytes(f"# Dipôle €{ending}b{ending}".encode(encoding))
    assert read_text(tmp_path / "file") == "# Dipôle €\nb\n"


@pytest.mark.parametrize(
    ("content", "cause"),
    [(b"a\nb\x00c", "line 2: It is not readable"), (b"#" * (2**20 + 1), "limit of 1 MB")],
    ids=["binary", "large"],
)
def test_what_is_not_a_small_text_is_refused(tmp_path, content, cause):
    (tmp_path / "file").write_bytes(content)
    with pytest.raises(FileError, match=cause):
        read_text(tmp_path / "file")


@pytest.mark.parametrize("name", ["Антенна".encode("cp1251"), "八木天线".encode("gbk"), "Dipôle ".encode() + b"\xe9"])
def test_another_code_page_is_refused_rather_than_garbled(tmp_path, name):
    (tmp_path / "file").write_bytes(b"a\n" + name)
    with pytest.raises(FileError, match=r"line 2: .*Save it as UTF-8"):
        read_text(tmp_path / "file")


def test_a_full_disk_leaves_the_old_file_and_no_litter(tmp_path, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    write_atomically(tmp_path / "file", "old")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(FileError, match="No space left"):
        write_atomically(tmp_path / "file", "new")
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {"file": "old"}


def test_saving_keeps_a_symbolic_link_and_the_permissions(tmp_path):
    real, link = tmp_path / "real", tmp_path / "link"
    real.write_text("old")
    real.chmod(0o600)
    link.symlink_to(real)
    write_atomically(link, "new")
    assert (Path.readlink(link), real.read_text(), real.stat().st_mode & 0o777) == (real, "new", 0o600)


@pytest.mark.parametrize(("text", "cell"), [("=1+1", "'=1+1"), (" @x", "' @x"), ("-3", "'-3"), ("A&B", "A&B")])
def test_a_cell_never_runs_as_a_formula(text, cell):
    assert spreadsheet_text(text) == cell
