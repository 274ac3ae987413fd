import shutil
from pathlib import Path

from shackpanel.core.bands import Band
from shackpanel.storage.band_memory import BandMemory


def test_format_1_opens_whole_and_other_radios_survive_a_save(tmp_path):
    shutil.copy(Path(__file__).parents[1] / "fixtures/band-antennas-format-1.json", tmp_path / "band-antennas.json")
    memory = BandMemory(tmp_path)
    memory.keep("switch", 3, {Band.M6: 5})
    memory.close()
    recalled = [BandMemory(tmp_path).recall("switch", radio) for radio in (1, 2, 3, 4)]
    assert recalled == [{"20m": 1, "40m": 3}, {"70cm": 0}, {"6m": 5}, {}]
