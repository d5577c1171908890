"""Compiling the kernels once. That is done in other processes, so that the window keeps the GIL."""

import gc
import subprocess
import sys
import threading
from contextlib import suppress

from flexshop_gui.shop.problem import Job, Machine, Operation, Problem
from flexshop_gui.shop.resolved import Shop
from flexshop_gui.shop.run import GaSettings, Settings
from flexshop_gui.solvers.child_process import end_child, start_child
from flexshop_gui.solvers.kernel_cache import cache_folder, remove_old_caches
from flexshop_gui.solvers.methods import METHODS
from flexshop_gui.solvers.task import Task

_POLL_SECONDS = 0.05
_lock = threading.Lock()
_loaded = threading.Event()
_compilers: list[subprocess.Popen[bytes]] = []


def is_compiled() -> bool:
    return _loaded.is_set() or all((cache_folder() / part).exists() for part in _PARTS)


def warm_up(stop: threading.Event) -> bool:
    """Returns once every kernel is ready to run; or False soon after `stop`, while the compiling goes on."""
    while not _loaded.is_set():
        if _lock.acquire(blocking=False):
            try:
                _advance()
            finally:
                _lock.release()
        if not _loaded.is_set() and stop.wait(_POLL_SECONDS):
            return False
    return True


def _advance() -> None:
    if not is_compiled() and not _compilers:
        for part in _PARTS:
            with suppress(OSError):
                _compilers.append(child := start_child("warm_up"))
                if child.stdin:
                    child.stdin.write(f"{part}\n".encode())
                    child.stdin.flush()
    if all(child.poll() is not None for child in _compilers):
        while _compilers:
            end_child(_compilers.pop())
        # This loads the cache, and compiles here whatever a failed child left undone.
        for use in _PARTS.values():
            use()
        _loaded.set()


def main() -> None:
    gc.disable()
    part = sys.stdin.readline().strip()
    _PARTS[part]()
    with suppress(OSError):
        (cache_folder() / part).touch()
    remove_old_caches()


def _small_shop() -> Shop:
    machines = (Machine("A", {"a": 1, "b": 2}), Machine("B", {"a": 2, "b": 1}))
    return Shop(
        Problem(machines=machines, jobs=tuple(Job(name, 1, (Operation("a"), Operation("b"))) for name in "XYZ"))
    )


def _use_annealing() -> None:
    import numpy as np

    from flexshop_gui.solvers.construction import Builder
    from flexshop_gui.solvers.encoding import Encoding

    builder = Builder(Encoding(_small_shop()), 0)
    options = builder.model.steps["first_option"].astype(np.int64)
    builder.mend(builder.solution(np.array([options, options, options])), 1)


def _use_the_rest() -> None:
    for method in ("hybrid", "ga"):
        settings = Settings(method, None, threads=1, iterations=1, ga=GaSettings(population=2, generations=1))
        METHODS[method].load()(Task(_small_shop(), settings, bound=-1))


_PARTS = {"annealing": _use_annealing, "rest": _use_the_rest}
"""Two halves that take about equally long."""
