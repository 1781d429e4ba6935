"""What a compiled simulator is: a named tuple of arrays that implements `settle`."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from groundswell.model.society import VoterType
from groundswell.solvers.jit.decorators import Ints

Simulator = Any
"""A named tuple registered with `@implements(settle, ...)`. It owns its scratch arrays, so it
serves one thread."""


def settle(simulator: Simulator, weights: Ints, world: int = 0) -> None:
    """Diffuse the weights in place, to the end or to the horizon. For compiled callers only."""
    raise NotImplementedError


@dataclass(frozen=True)
class Simulation:
    """A simulator, and what its weights and worlds stand for."""

    simulator: Simulator
    types: list[VoterType]
    """The types asked for, in their order, and then all others to which voters can come."""
    worlds: int = 1
    """How many ways of diffusing there are to try: sampled networks, or orders of moves."""
    needed: int = 1
    """In how many of them the target must win."""
    exact: bool = True
    """False when the counts outgrow 64 bits and are rounded: such a simulation proves nothing."""

    def padded(self, weights: Sequence[int] | Ints) -> Ints:
        """The weights of the first types, and 0 for the rest."""
        padded = np.zeros(len(self.types), dtype=np.int64)
        padded[: len(weights)] = weights
        return padded
