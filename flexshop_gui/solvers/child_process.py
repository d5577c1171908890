"""Runs a module's `main()` in a process of its own, which can be ended at any moment.

Plain subprocesses are used because multiprocessing would import the caller's script again.
"""

import os
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Sequence
from contextlib import suppress
from importlib import import_module

_FLAG = "--flexshop-child"
_WATCH_INTERVAL = 0.1


def start_child(module: str) -> subprocess.Popen[bytes]:
    """Runs `flexshop_gui.solvers.<module>.main()` with pipes for its standard input and output."""
    command, environment = [sys.executable], dict(os.environ)
    if not getattr(sys, "frozen", False):
        # The child must find the same packages as its parent, and nothing else in the working folder.
        command += ["-P", "-c", f"import sys, {__name__} as child; child.run_if_child(sys.argv[1:])"]
        environment["PYTHONPATH"] = os.pathsep.join(os.path.abspath(entry) for entry in sys.path)
    flags = 0
    if sys.platform == "win32":
        flags = subprocess.CREATE_NO_WINDOW | subprocess.CREATE_NEW_PROCESS_GROUP
    return subprocess.Popen(
        [*command, _FLAG, module, str(os.getpid())],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        env=environment,
        creationflags=flags,
        start_new_session=True,
    )


def end_child(child: subprocess.Popen[bytes]) -> None:
    """Ends it if it is still running, and closes its pipes."""
    child.kill()
    child.wait()
    for pipe in filter(None, (child.stdin, child.stdout)):
        with suppress(OSError):
            pipe.close()


def run_if_child(argv: Sequence[str]) -> None:
    """Given the arguments of a process that `start_child` made, does its work and exits. Otherwise does nothing."""
    if len(argv) < 3 or argv[-3] != _FLAG:
        return
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_exit_with_parent, args=(int(argv[-1]),), daemon=True).start()
    _claim_pipes()
    with suppress(BrokenPipeError):
        import_module(f"{__package__}.{argv[-2]}").main()
        sys.stdout.flush()
    os._exit(0)


def _claim_pipes() -> None:
    """Keeps what compiled libraries print out of the pipe, and gives a windowed build the streams that it lacks."""
    sys.stdin = os.fdopen(os.dup(0), encoding="utf-8")
    sys.stdout = os.fdopen(os.dup(1), "w", encoding="utf-8")
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)


def _exit_with_parent(parent: int) -> None:
    if sys.platform == "win32":
        import _winapi

        with suppress(OSError):
            _winapi.WaitForSingleObject(_winapi.OpenProcess(_winapi.SYNCHRONIZE, False, parent), _winapi.INFINITE)
    else:
        while os.getppid() == parent:
            time.sleep(_WATCH_INTERVAL)
    os._exit(1)
