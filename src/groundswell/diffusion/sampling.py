"""Uncertain influence: networks drawn by keeping each arc with its probability."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from groundswell.diffusion.general import ProcessKind
from groundswell.diffusion.influence import Influence
from groundswell.diffusion.process import Process
from groundswell.model.conditions import Exact

_SEEN, _FRESH = range(2)


@dataclass(frozen=True, kw_only=True)
class SampledNetworks:
    kind: ProcessKind
    influence: Influence
    samples: int
    seed: int
    keep: Exact
    """The probability of an arc that has none of its own."""
    fresh_samples: int

    @cached_property
    def processes(self) -> tuple[Process, ...]:
        if self.is_certain:
            return tuple(self.draw((_SEEN, self.seed), 1))
        return tuple(self.draw((_SEEN, self.seed), self.samples))

    def fresh(self) -> Iterator[Process]:
        if self.is_certain:
            return iter(self.processes * self.fresh_samples)
        return self.draw((_FRESH, self.seed), self.fresh_samples)

    @cached_property
    def _probabilities(self) -> NDArray[np.float64]:
        return self.influence.arcs.chances(self.keep)

    @cached_property
    def is_certain(self) -> bool:
        """Whether all draws are the same network, so that one stands for them all."""
        return bool(np.isin(self._probabilities, (0, 1)).all())

    def draw(self, entropy: Iterable[int], count: int) -> Iterator[Process]:
        # NumPy keeps the raw bits of a generator the same from version to version.
        bits = np.random.PCG64(list(entropy))
        for _ in range(count):
            uniform = (bits.random_raw(len(self._probabilities)) >> np.uint64(11)) / 2**53
            yield self.kind(self.influence.keeping(uniform < self._probabilities))
