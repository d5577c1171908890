import os

import pytest

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")


@pytest.fixture(autouse=True)
def private_home(tmp_path, monkeypatch):
    """Keeps settings, autosaves and logs of tests away from the user's own."""
    monkeypatch.setenv("FLEXSHOP_HOME", str(tmp_path / "flexshop-home"))
