"""Compiling the kernels once. That is done in a process of its own, so that the window keeps the GIL."""

import subprocess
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
    return _loaded.is_set() or (cache_folder() / "complete").exists()


def warm_up(stop: threading.Event) -> bool:
    """Returns once every kernel is ready to run; or False soon after `stop`, while the compiling goes on."""
    while not _loaded.is_set():
        if not _lock.acquire(timeout=_POLL_SECONDS):
            if stop.is_set():
                return False
            continue
        try:
            if not is_compiled() and not _compilers:
                _compilers.append(start_child("warm_up"))
            if not _compilers or _compilers[0].poll() is not None:
                # Should the child have failed, this compiles here instead.
                _use_every_kernel()
                _loaded.set()
                while _compilers:
                    end_child(_compilers.pop())
        finally:
            _lock.release()
        if not _loaded.is_set() and stop.wait(_POLL_SECONDS):
            return False
    return True


def main() -> None:
    _use_every_kernel()
    with suppress(OSError):
        (cache_folder() / "complete").touch()
    remove_old_caches()


def _use_every_kernel() -> None:
    machines = (Machine("A", {"a": 1, "b": 2}), Machine("B", {"a": 2, "b": 1}))
    for method, setup in (("hybrid", 0), ("hybrid", 1), ("ga", 1)):
        jobs = tuple(Job(name, 1, (Operation("a", setup_after=setup), Operation("b"))) for name in "XYZ")
        settings = Settings(method, None, threads=1, iterations=1, ga=GaSettings(population=2, generations=1))
        METHODS[method].load()(Task(Shop(Problem(machines=machines, jobs=jobs)), settings, bound=-1))
