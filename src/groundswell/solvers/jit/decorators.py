"""How kernels are compiled and cached.

Kernels allocate nothing: Python makes their arrays and bundles them. That lets us turn off
Numba's reference counting, which otherwise dominates short loops.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, TypeVar, cast

import numpy as np
from numba import njit
from numba.core import event
from numba.extending import overload
from numpy.typing import NDArray

from groundswell.solvers.core.state import SearchState
from groundswell.solvers.jit.cache import KernelCache
from groundswell.solvers.jit.fingerprint import METHODS
from groundswell.solvers.jit.linking import LinkOnly, SelfContained

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]
Function = TypeVar("Function", bound=Callable[..., Any])

_OPTIONS = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}
_INNER = {**_OPTIONS, "no_cpython_wrapper": True, "pipeline_class": LinkOnly}


def kernel(function: Function) -> Function:
    """Compile a function that Python calls. It releases the GIL, and is cached on disk."""
    compiled = njit(nogil=True, pipeline_class=SelfContained, **_OPTIONS)(function)
    compiled._cache = KernelCache(function)
    return cast(Function, compiled)


def inner(function: Function) -> Function:
    """Compile a function that only other compiled functions call."""
    return cast(Function, njit(**_INNER)(function))


def inline(function: Function) -> Function:
    """The same for a short function in a hot loop, where passing the bundles would cost most."""
    return cast(Function, njit(forceinline=True, **_INNER)(function))


def implements(generic: Callable[..., Any], bundle: type) -> Callable[[Function], Function]:
    """Make a function what compiled code runs for `generic` when its first argument is a `bundle`.

    This is a method call for named tuples, settled when the caller is compiled.
    """

    def register(function: Function) -> Function:
        def choose(*arguments: Any) -> Function | None:
            return function if getattr(arguments[0], "instance_class", None) is bundle else None

        METHODS[bundle].append(function)
        overload(generic, jit_options=_OPTIONS, strict=False)(choose)
        return function

    return register


@contextmanager
def loading(search: SearchState) -> Iterator[None]:
    """Make a kernel's first call in here: the clock stops, and the user hears of any compiling."""

    class Announce(event.Listener):  # type: ignore[misc]
        def on_start(self, _: object) -> None:
            search.compiling = True

        def on_end(self, _: object) -> None:
            pass

    try:
        with search.starting_up(), event.install_listener("numba:compile", Announce()):
            yield
    finally:
        search.compiling = False
