import shutil

from shackpanel.simulators.prc import PrcSimulator
from shackpanel.storage.prc.backups import read_backup
from shackpanel.widgets.repeater.settings.backup_dialog import BackupDialog
from shackpanel.widgets.repeater.settings.differences import ComparisonDialog, ReviewDialog
from shackpanel.widgets.repeater.settings.snapshots_dialog import SnapshotsDialog
from tests.support.clicks import answer_question
from tests.support.prc import BACKUP, SET_91, writes

DIFFERENCES = [["Call text 2 (item 2)", '""', '"PI0XYZ/B JO22"'], ["Item 23", "1", "30"], ["Item 91", "99", "67"]]


def test_save_and_compare(keeper, tmp_path):
    menu = keeper.tab.backups
    keeper.type_in(10, "9")
    keeper.choose(menu.save, tmp_path / "saved")
    keeper.told("saved.toml")
    assert read_backup(tmp_path / "saved.toml").values == keeper.server.simulator.settings
    for action, files in ((menu.compare, [BACKUP]), (menu.compare_two, [tmp_path / "saved.toml", BACKUP])):
        keeper.choose(action, *files)
        dialog = keeper.dialog(ComparisonDialog)
        assert keeper.listed(dialog) == DIFFERENCES
        keeper.click(dialog.dismiss)


def test_restore_warns_of_other_firmware_and_one_click_rolls_it_back(keeper, tmp_path):
    original = dict(keeper.server.simulator.settings)
    (tmp_path / "old.toml").write_text(BACKUP.read_text().replace('"2.0"', '"1.9"'))
    keeper.choose(keeper.tab.backups.restore, tmp_path / "old.toml")
    review = keeper.dialog(ReviewDialog)
    assert keeper.listed(review) == DIFFERENCES and "firmware 1.9" in review.banner.text
    keeper.click(review.write)
    keeper.told("verified items 2, 23, 91")
    assert keeper.server.simulator.settings == read_backup(BACKUP).values
    keeper.choose(keeper.tab.backups.roll_back)
    keeper.click(keeper.dialog(SnapshotsDialog).roll_back)
    keeper.told("verified items 2, 23, 91")
    assert keeper.server.simulator.settings == original


def test_a_damaged_backup_is_refused_with_its_line(keeper, tmp_path):
    (tmp_path / "bad.toml").write_text(BACKUP.read_text().replace("93 = 0", "93 = 999"))
    keeper.choose(keeper.tab.backups.restore, tmp_path / "bad.toml")
    keeper.told("line 53")
    assert not writes(keeper.server)


def test_without_a_snapshot_nothing_is_written(keeper):
    (keeper.shack.data_dir / "prc").mkdir(parents=True)
    (keeper.shack.data_dir / "prc" / "snapshots").write_text("in the way")
    keeper.choose(keeper.tab.backups.restore, BACKUP)
    keeper.click(keeper.dialog(ReviewDialog).write)
    keeper.told("No snapshot")
    assert not writes(keeper.server) and keeper.status(23) == "not written"


def test_a_link_lost_half_way_is_accounted_for_and_apply_finishes(serve, start_keeper, monkeypatch):
    server = serve("prc", baud=0)
    store = PrcSimulator._store

    def pull_the_cable_at_23(simulator, item, value, now):
        store(simulator, item, value, now)
        server.plugged = item != 23

    monkeypatch.setattr(PrcSimulator, "_store", pull_the_cable_at_23)
    keeper = start_keeper(server, server.link)
    keeper.choose(keeper.tab.backups.restore, BACKUP)
    keeper.click(keeper.dialog(ReviewDialog).write)
    keeper.told("Sent but not read back: items 2, 23. Not written: item 91.")
    server.act("plug")
    keeper.told("Verified: items 2, 23. Not written: item 91.")
    server.received.clear()
    keeper.click(keeper.tab.apply)
    keeper.click(keeper.dialog(ReviewDialog).write)
    keeper.told("verified item 91")
    assert set(writes(server)) == {SET_91} and server.simulator.settings == read_backup(BACKUP).values


def test_a_backup_is_edited_with_no_controller(start_keeper, tmp_path):
    keeper = start_keeper(None, "/dev/no-such-port")
    path = shutil.copy(BACKUP, tmp_path / "copy.toml")
    keeper.choose(keeper.tab.backups.edit, path)
    dialog = keeper.dialog(BackupDialog)
    keeper.type_in(3, "a?", dialog.editor)
    keeper.click(dialog.save)
    assert '"?"' in dialog.banner.text
    keeper.type_in(3, "new", dialog.editor)
    assert "copy.toml" in keeper.tab.unsaved_work()
    answer_question("Cancel")
    keeper.click(dialog.dismiss)
    keeper.click(dialog.save)
    keeper.until(lambda: "Saved" in dialog.banner.text)
    assert read_backup(path).values == read_backup(BACKUP).values | {3: "NEW"} and not keeper.tab.unsaved_work()
