import logging

from shackpanel.storage.log_file import recent_log, start_logging


def test_the_log_rotates_and_keeps_the_newest_lines(tmp_path, monkeypatch):
    logger = logging.getLogger("shackpanel")
    monkeypatch.setattr(logger, "handlers", [])
    monkeypatch.setattr(logger, "propagate", False)
    start_logging(tmp_path)
    for number in range(300):
        logger.info("%s %d", "x" * 10_000, number)
    logger.handlers[0].close()
    assert sorted(path.name for path in tmp_path.iterdir()) == [
        f"shackpanel.log{end}" for end in ("", ".1", ".2", ".3")
    ]
    assert recent_log(tmp_path, 1)[0].endswith(" 299")
