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
        return _compiled_once(function, cache=True)
    finally:
        numba.config.CACHE_DIR = usual


def routine(function: _Function) -> _Function:
    """Called from kernels only."""
    return _compiled_once(function, no_cpython_wrapper=True)


def inlined(function: _Function) -> _Function:
    """Called from kernels only, and too small or too hot to be worth a call."""
    return _compiled_once(function, no_cpython_wrapper=True, forceinline=True)


def _compiled_once(function: _Function, **options: bool) -> _Function:
    """numba would compile a function again for each literal and each width of integer that it is called with."""
    dispatcher = numba.njit(**_OPTIONS, **options)(function)
    template_for = dispatcher.get_call_template

    def widened(kind: Any) -> Any:
        return numba.int64 if isinstance(kind, numba.types.Integer) else numba.types.unliteral(kind)

    dispatcher.get_call_template = lambda kinds, named: template_for(tuple(map(widened, kinds)), named)
    return cast(_Function, dispatcher)
