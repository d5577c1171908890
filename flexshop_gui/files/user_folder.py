"""Where settings, autosaves and the log are kept."""

import os
from pathlib import Path

from platformdirs import user_data_path


def user_folder() -> Path:
    """It may not exist yet. FLEXSHOP_HOME moves it, for portable use."""
    return Path(os.environ.get("FLEXSHOP_HOME") or user_data_path("Flexshop", appauthor=False))
