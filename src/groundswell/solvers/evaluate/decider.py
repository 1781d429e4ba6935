"""What a decider is: a named tuple of arrays that implements these three, for compiled callers.

Its numbers are 64-bit integers when no count can overflow. Otherwise they are floating point, and
the simulation only guides a search.
"""

from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

Decider = Any
Numbers = NDArray[Any]


def forget(decider: Decider) -> None:
    """Take all types to be empty."""
    raise NotImplementedError


def announce(decider: Decider, network: int, own: int, voters: int) -> None:
    """Take note that a type has gained these voters, or lost them."""
    raise NotImplementedError


def decide(decider: Decider, network: int, step: int, own: int, voters: int) -> int:
    """The type to which a type with so many voters moves in this step, or else `own`."""
    raise NotImplementedError


def starts_of(lengths: Iterable[int] | Numbers) -> NDArray[np.uint32]:
    """Where each of these runs starts when they are laid end to end, and where the last ends."""
    return np.cumsum([0, *lengths], dtype=np.uint32)
