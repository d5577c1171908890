"""Where compiled kernels are kept between starts. Imports no numba."""

import atexit
import hashlib
import os
import platform
import shutil
import sys
import tempfile
import time
from contextlib import suppress
from functools import cache
from pathlib import Path

import numpy as np
from platformdirs import user_cache_path

_KEPT_DAYS = 60


@cache
def cache_folder() -> Path:
    """One folder for each state of the sources, because numba misses edits to a kernel in another file."""
    sources = sorted((Path(__file__).parent / "kernels").glob("*.py"))
    stamps = [(str(path), path.stat().st_mtime, path.stat().st_size) for path in sources]
    key = repr((stamps, sys.version, sys.prefix, platform.machine(), np.__version__))
    name = "kernels-" + hashlib.sha256(key.encode()).hexdigest()[:16]
    try:
        root = Path(os.environ.get("FLEXSHOP_CACHE") or user_cache_path("Flexshop", appauthor=False))
        (root / name).mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=root / name).close()
    except OSError:
        # The variable hands this folder on to the process that compiles.
        root = Path(tempfile.mkdtemp(prefix="flexshop-"))
        os.environ["FLEXSHOP_CACHE"] = str(root)
        atexit.register(shutil.rmtree, root, ignore_errors=True)
        (root / name).mkdir()
    return root / name


def remove_old_caches() -> None:
    for folder in cache_folder().parent.glob("kernels-*"):
        with suppress(OSError):
            if folder != cache_folder() and time.time() - folder.stat().st_mtime > _KEPT_DAYS * 86400:
                shutil.rmtree(folder)
