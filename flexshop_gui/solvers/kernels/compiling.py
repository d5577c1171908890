"""The decorators of all kernels.

Reference counting is off: with it, every call that passes a tuple of arrays pays for atomic counts.
"""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba

from flexshop_gui.solvers.kernel_cache import cache_folder

_Function = TypeVar("_Function", bound=Callable[..., Any])
_OPTIONS = {"nogil": True, "_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}


def kernel(function: _Function) -> _Function:
    """Called from Python, and cached."""
    usual, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(cache_folder())
    try:
        return cast(_Function, numba.njit(cache=True, **_OPTIONS)(function))
    finally:
        numba.config.CACHE_DIR = usual


def routine(function: _Function) -> _Function:
    """Called from kernels only."""
    return cast(_Function, numba.extending.register_jitable(**_OPTIONS)(function))


def inlined(function: _Function) -> _Function:
    """Called from kernels only, and too small or too hot to be worth a call."""
    return cast(_Function, numba.extending.register_jitable(forceinline=True, **_OPTIONS)(function))
