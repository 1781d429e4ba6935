"""The list of open subtrees: the threads' queue, the checkpoint's content and the cluster's tasks.

A subtree is named by the decisions on its path, each written out as an inequality in the flows.
So it is a polytope of plans, and means the same to either walk, in any process. Nothing relies on
a walk making the same choices twice.
"""

from collections.abc import Callable, Iterable
from fractions import Fraction
from itertools import chain
from threading import Lock
from typing import NamedTuple, Self

import numpy as np

from groundswell.checkpoint.contents import SavedIteration, SavedPath
from groundswell.solvers.jit.decorators import Floats


class Subtree(NamedTuple):
    """The plans that satisfy the first `length − 1` rows of `path`, and violate the next."""

    path: Floats
    """Shared by all subtrees that branch off it."""
    length: int
    splits: int
    """Each split halves a node's share of the whole tree."""


def root(width: int) -> Subtree:
    """All plans: those that violate `−1 ≥ 0`."""
    return Subtree(-np.eye(1, width), 1, 0)


class OpenSubtrees:
    """Every winning plan within the cost limit lies in a subtree that is free or leased.

    A lease is replaced only by what its holder reports to be left of it, so a holder that is lost
    or interrupted loses nothing. The share that is proved is counted apart, from the nodes that
    were closed: if a subtree goes missing, the sum never reaches 1.
    """

    def __init__(self, subtrees: Iterable[Subtree], proved: Fraction = Fraction(0)) -> None:
        self.proved = proved
        self.free = list(subtrees)
        self._leases: dict[object, list[Subtree]] = {}
        self._lock = Lock()

    @property
    def exhausted(self) -> bool:
        with self._lock:
            return not self.free and not self._leases

    def lease(self, holder: object, parts: int) -> list[Subtree]:
        """The largest free subtree, and with it one in `parts` of the others."""
        with self._lock:
            self.free.sort(key=lambda subtree: subtree.splits)
            lease = self._leases[holder] = self.free[::parts]
            del self.free[::parts]
            return lease

    def settle(self, holder: object, closed: Fraction, left: list[Subtree], freed: int) -> None:
        """Of the holder's lease only these are left, and it gives up the first `freed` of them."""
        with self._lock:
            del self._leases[holder]
            self.proved += closed
            self.free += left[:freed]
            if left[freed:]:
                self._leases[holder] = left[freed:]

    def release(self, is_lost: Callable[[object], bool]) -> None:
        """Free the whole lease of each holder that is lost."""
        with self._lock:
            for holder in list(filter(is_lost, self._leases)):
                self.free += self._leases.pop(holder)

    def saved(self) -> tuple[tuple[str, int], list[SavedPath]]:
        """The share that is proved, and all that is open, as of one moment."""
        with self._lock:
            proved, subtrees = self.proved, list(chain(self.free, *self._leases.values()))
        paths: dict[int, list[Subtree]] = {}
        for subtree in subtrees:
            paths.setdefault(id(subtree.path), []).append(subtree)
        share = hex(proved.numerator), proved.denominator.bit_length() - 1
        return share, list(map(_saved_path, paths.values()))

    @classmethod
    def restored(cls, saved: SavedIteration, width: int) -> Self:
        subtrees = []
        for branches in saved.paths:
            path = np.zeros((len(branches.rows), width))
            for row, (columns, values) in zip(path, branches.rows, strict=True):
                row[columns] = values
            subtrees += [Subtree(path, length, splits) for length, splits in branches.subtrees]
        return cls(subtrees, Fraction(int(saved.proved[0], 16), 1 << saved.proved[1]))


def _saved_path(branches: list[Subtree]) -> SavedPath:
    rows = branches[0].path[: max(subtree.length for subtree in branches)].astype(np.int64)
    return SavedPath(
        rows=[(row.nonzero()[0].tolist(), row[row != 0].tolist()) for row in rows],
        subtrees=[(subtree.length, subtree.splits) for subtree in branches],
    )
