import pytest

from shackpanel.storage.history.database import open_in_memory


@pytest.fixture
def database(closing):
    return closing(open_in_memory())


@pytest.fixture
def path(tmp_path):
    return tmp_path / "history.sqlite3"
