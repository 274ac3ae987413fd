from shackpanel.storage.text_files import FileError
from shackpanel.workers.history_export import ExportWorker


def export(qtbot, text, target):
    worker = ExportWorker(text, target)
    with qtbot.waitSignal(worker.ended, timeout=15_000) as ended:
        worker.start()
    worker.wait()
    return ended.args


def test_a_failure_half_way_leaves_the_old_file(qtbot, tmp_path):
    def text():
        yield "time\n"
        raise FileError(tmp_path, "Damaged.")

    target = tmp_path / "out.csv"
    target.write_text("old")
    assert export(qtbot, text(), target) == [False, f"{tmp_path}: Damaged."]
    assert [each.read_text() for each in tmp_path.iterdir()] == ["old"]


def test_a_missing_folder_is_explained(qtbot, tmp_path):
    saved, message = export(qtbot, (line for line in ["time\n"]), tmp_path / "gone" / "out.csv")
    assert not saved
    assert "Cannot save it" in message


def test_quitting_abandons_it_and_leaves_nothing(qapp, tmp_path):
    worker = ExportWorker((line for line in iter(lambda: "row\n", None)), tmp_path / "out.csv")
    worker.start()
    worker.requestInterruption()
    worker.wait()
    assert list(tmp_path.iterdir()) == []
