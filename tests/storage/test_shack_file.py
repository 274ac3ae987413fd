import tomllib
from pathlib import Path

import msgspec
import pytest
from hypothesis import given
from hypothesis import strategies as st

from shackpanel.core.shack_config import ShackConfig
from shackpanel.storage.shack_file import ShackFile, parse_shack
from shackpanel.storage.text_files import FileError

SAMPLE = (Path(__file__).parents[1] / "fixtures/shack-format-1.toml").read_text(encoding="utf-8")
DEVICE = '[[device]]\nname = "Switch"\nkind = "mbd62"\nlink = "COM3"\n'
MOAS = DEVICE.replace("mbd62", "moas") + "[[device.antenna]]\nnumber = 1\n"


def parsed(text):
    return parse_shack(Path("shack.toml"), text)


def holds(loaded, written):
    if isinstance(written, dict):
        loaded = {str(key): value for key, value in loaded.items()}
        return all(key in loaded and holds(loaded[key], value) for key, value in written.items())
    if isinstance(written, list):
        return len(loaded) == len(written) and all(map(holds, loaded, written))
    return loaded == written


def test_every_value_of_format_1_survives_loading():
    shack, written = msgspec.to_builtins(parsed(SAMPLE)), tomllib.loads(SAMPLE)
    assert holds(shack["devices"], written["device"]) and holds(shack["presets"], written["preset"])


def test_format_1_means_what_it_meant():
    shack = parsed(SAMPLE)
    switch, second, tuner = shack.devices[:3]
    assert (switch.key, str(switch.address)) == ("7f3a09c1", "udp://mbd62a:11001")
    assert [(each.label, str(each.source)) for each in switch.radios] == [
        ("K3", "n1mm://127.0.0.1:12060/1"),
        ("FTdx", "rigctld://127.0.0.1:4532"),
    ]
    assert [(each.name, each.bands) for each in switch.antenna] == [
        ("Tribander", ("20m", "15m", "10m")),
        ("Dipôle 40", ("40m",)),
    ]
    assert (second.line_speed, second.usb_serial, second.delay) == (19200, "A50285BI", 0.2)
    assert (tuner.meter, tuner.switch, tuner.radio, tuner.delay) == (True, "Switch", 1, 1.5)
    assert [(step.device, step.radio, step.antenna, step.tuner) for step in shack.preset("all off").step] == [
        ("Switch", 1, "none", None),
        ("Switch", 2, 2, None),
        ("Tuner", None, None, "bypass"),
    ]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_notepad_files_read_the_same(shack_path, encoding):
    shack_path.write_bytes(SAMPLE.replace("\n", "\r\n").encode(encoding))
    assert ShackFile(shack_path).load() == parsed(SAMPLE)


@pytest.mark.parametrize(
    ("usual", "typed"),
    [
        ('"mbd62"', '"MBD-62"'),
        ('"40m"', '"40 M"'),
        ("[[device", "[[Device"),
        ("[[device.antenna]]\nnumber = 2", "[[DEVICE.Antenna]]\nnumber = 2"),
        ("usb_serial", "USB-Serial"),
        ("number = 2", 'Number = "2"'),
        ('"none"', '"None"'),
        ("meter = true", 'meter = "True"'),
        ("format = 1", ""),
    ],
)
def test_other_case_and_spacing_read_the_same(usual, typed):
    assert parsed(SAMPLE.replace(usual, typed)) == parsed(SAMPLE)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (DEVICE + "buad = 9600", 'line 5: Unknown key "buad". Did you mean "baud"?'),
        (DEVICE + 'baud = "fast"', 'line 5: "baud" must be a whole number, not "fast".'),
        (DEVICE + "baud = 300", "line 5: The Hamplus MBD-62 runs at 9600"),
        (DEVICE + "Name = 'Again'", 'line 2: "name" is given twice.'),
        (DEVICE + "[[device.antenna]]\nnumber = 1\n[[device.antenna]]\nnumber = 9", "line 8: Antenna 9 is out of"),
        (DEVICE + '[[device.antenna]]\nnumber = 1\nbands = ["41m"]', 'line 7: each entry of "bands" must be one of'),
        (MOAS + "relays = { 7 = [0] }", 'line 7: In "relays", the key "7" must be 1 to 6.'),
        (MOAS + "relays = { 1 = [64] }", 'line 7: In "relays", each entry of "1" must be 0 to 63, not 64.'),
        (DEVICE + "[device.radio]\nnumber = 1", 'line 5: "radio" must be a table in [[double brackets]]'),
        (DEVICE + DEVICE.replace("COM3", "COM4"), 'line 6: Two devices are named "Switch".'),
        (DEVICE.replace("mbd62", "mbd63"), 'line 3: "kind" must be one of mbd62, moas, ldg, prc, not "mbd63".'),
        (DEVICE.replace('link = "COM3"', ""), 'line 1: "link" is missing.'),
        (DEVICE.replace('"COM3"', "COM3"), 'line 4: This is not valid TOML (Invalid value). Text goes in "quotes"'),
        (DEVICE.replace('"COM3"', "“COM3”"), "line 4: This is not valid TOML (Invalid value). Use straight quotes"),
        (DEVICE.replace("[[device]]", "[device]"), "line 1: Each device starts with [[device]]"),
        ("format = 2\nnovelty = 1", "line 1: It is in format 2, from a newer ShackPanel"),
        ("\na = " + "[" * 100_000, "line 2: It is nested deeper than the limit of 12"),
        ("a" + ".a" * 100_000 + " = 1", "line 1: It is nested deeper than the limit of 12"),
        (DEVICE * 101, "line 401: A shack can have at most 100 devices."),
    ],
    ids=lambda text: text[-30:],
)
def test_a_mistake_gets_the_file_the_line_and_the_cause(text, message):
    with pytest.raises(FileError) as raised:
        parsed(text)
    assert str(raised.value).startswith(f"shack.toml, {message}")


@given(st.integers(0, len(SAMPLE)), st.integers(0, 12), st.text("[]{}=\"'.,#\n 09aé", max_size=4))
def test_any_slip_of_the_keyboard_loads_or_is_explained(at, removed, typed):
    try:
        assert isinstance(parsed(SAMPLE[:at] + typed + SAMPLE[at + removed :]), ShackConfig)
    except FileError as error:
        assert error.line


def test_a_missing_file_is_an_empty_shack_and_is_not_created(shack_path):
    assert ShackFile(shack_path).load() == ShackConfig()
    assert not shack_path.exists()


@pytest.mark.parametrize("text", ["format = 2", DEVICE + "buad = 1"])
def test_a_file_that_did_not_load_is_never_overwritten(shack_path, text):
    shack_path.write_text(text)
    file = ShackFile(shack_path)
    with pytest.raises(FileError):
        file.load()
    with pytest.raises(FileError, match="nothing was saved"):
        file.save(parsed(DEVICE))
    assert shack_path.read_text() == text


def test_an_edit_by_hand_is_not_clobbered(shack_path):
    shack_path.write_text(DEVICE)
    file = ShackFile(shack_path)
    file.load()
    shack_path.write_text(DEVICE + "# note to self")
    with pytest.raises(FileError, match="Reload it first"):
        file.save(ShackConfig())
    assert shack_path.read_text().endswith("# note to self")
