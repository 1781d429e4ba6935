"""A hash of all that a kernel's machine code depends on.

Numba's own cache watches only the kernel's file. This follows the kernel into every function that
it calls and every constant that it reads, wherever they are defined.
"""

import sys
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from functools import cache
from hashlib import sha256
from pathlib import Path
from types import CodeType, FunctionType, ModuleType
from typing import Any

import llvmlite
import numba
import numpy as np

METHODS: defaultdict[type, list[Callable[..., Any]]] = defaultdict(list)
"""For a named tuple, the functions that `implements` has tied to it."""


def fingerprint(kernel: Callable[..., Any], arguments: Iterable[Any]) -> str:
    """Hexadecimal digits that differ whenever the code for these Numba types may."""
    seen: set[object] = set()
    parts = [_toolchain(), *_describe(kernel, seen)]
    for kind in arguments:
        parts += _describe_type(kind, seen)
    return sha256("\n".join(parts).encode()).hexdigest()[:24]


@cache
def _toolchain() -> str:
    """The compilers, their switches, and this package, whose operations kernels are made of."""
    sources = b"".join(path.read_bytes() for path in sorted(Path(__file__).parent.glob("*.py")))
    versions = sys.version, numba.__version__, llvmlite.__version__, np.__version__
    return repr((versions, numba.config.BOUNDSCHECK, sha256(sources).hexdigest()))


def _describe_type(kind: Any, seen: set[object]) -> Iterator[str]:
    yield kind.name
    if owner := getattr(kind, "instance_class", None):
        yield from _describe((owner, *METHODS[owner]), seen)
    for member in getattr(kind, "types", ()):
        yield from _describe_type(member, seen)


def _describe(value: Any, seen: set[object]) -> Iterator[str]:
    """Text that changes with the value, and is the same in every process."""
    value = getattr(value, "py_func", None) or getattr(value, "_defn", value)  # Numba's wrappers
    if isinstance(value, FunctionType | type):
        yield f"{value.__module__}.{value.__qualname__}{getattr(value, '_fields', '')}"
        if isinstance(value, FunctionType) and value not in seen and not _is_toolchain(value):
            seen.add(value)
            cells = [cell.cell_contents for cell in value.__closure__ or ()]
            yield from _describe((value.__defaults__, *cells), seen)
            yield from _describe_code(value.__code__, value, seen)
    elif isinstance(value, tuple):
        yield f"{len(value)} values"
        for member in value:
            yield from _describe(member, seen)
    elif isinstance(value, np.ndarray):
        yield f"{value.dtype}{value.shape}{value.tobytes().hex()}"
    elif isinstance(value, int | float | str | np.generic | np.dtype | None):
        yield repr(value)
    else:
        yield getattr(value, "__name__", type(value).__name__)


def _describe_code(code: CodeType, function: FunctionType, seen: set[object]) -> Iterator[str]:
    yield f"{code.co_code.hex()}{code.co_names}"
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _describe_code(constant, function, seen)
        elif constant is None or constant is not function.__doc__:
            yield repr(constant)
    for name in code.co_names:
        value = function.__globals__.get(name)
        if isinstance(value, ModuleType) and value.__name__.startswith("groundswell"):
            value = tuple(getattr(value, attribute, None) for attribute in code.co_names)
        yield from _describe(value, seen)


def _is_toolchain(function: FunctionType) -> bool:
    return function.__module__.startswith(("numba", "numpy", f"{__package__}."))
