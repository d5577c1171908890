"""Rests Python's garbage collector while a large file is read or written."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def collector_paused() -> Iterator[None]:
    """Records form no cycles, yet each full collection walks all that were built so far.

    It uses the threshold, because `gc.disable` is the window's switch. Of several pauses, the first one ends them.
    """
    thresholds = gc.get_threshold()
    if not thresholds[0]:
        yield
        return
    gc.set_threshold(0)
    try:
        yield
    finally:
        gc.set_threshold(*thresholds)
