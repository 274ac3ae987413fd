"""The rotating log of the window and the recorder."""

import logging
from contextlib import suppress
from logging.handlers import RotatingFileHandler
from pathlib import Path

LOG_NAME = "shackpanel.log"
_BYTES_PER_FILE = 500_000
_OLDER_FILES = 3


def start_logging(data_dir: Path) -> None:
    """A folder that cannot be written must not keep the shack from running."""
    logging.raiseExceptions = False
    with suppress(OSError):
        data_dir.mkdir(parents=True, exist_ok=True)
        handler = RotatingFileHandler(
            data_dir / LOG_NAME, maxBytes=_BYTES_PER_FILE, backupCount=_OLDER_FILES, encoding="utf-8"
        )
        handler.setFormatter(logging.Formatter("%(asctime)s %(levelname)s %(message)s"))
        logger = logging.getLogger("shackpanel")
        logger.addHandler(handler)
        logger.setLevel(logging.INFO)


def recent_log(data_dir: Path, lines: int) -> list[str]:
    try:
        return (data_dir / LOG_NAME).read_text(encoding="utf-8", errors="replace").splitlines()[-lines:]
    except OSError:
        return []
