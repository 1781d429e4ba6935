"""What a method is: something that takes short steps on a search state."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Iterator
from functools import cached_property
from time import perf_counter
from typing import TYPE_CHECKING, Protocol

if TYPE_CHECKING:
    from groundswell.problem import Problem
    from groundswell.solvers.core.state import SearchState

SLICE_SECONDS = 0.01


class Over(Exception):  # noqa: N818
    """Raised by `SearchState.watch` to unwind a method that has nothing more to do."""


class Method(Protocol):
    """It hands plans to `search.offer` and bounds to `search.prove`, and returns nothing.

    It may raise `Over` anywhere, and `LimitError` for a problem that turns out too large.
    """

    parallel: bool = False
    """Whether several threads may step it at once."""
    external: bool = False
    """Whether it works in another process. Then a step may be long, and has a thread of its own."""

    @staticmethod
    def supports(problem: Problem) -> bool:
        """Whether it can take this problem."""
        return True

    @property
    def ready(self) -> bool:
        """False while it waits for what another method may find."""
        return True

    @property
    def promising(self) -> bool:
        """Whether a proof seems within reach of the time left."""
        return False

    @abstractmethod
    def step(self) -> bool:
        """Work for some milliseconds, and return whether there is more to do."""


class Stepwise(Method):
    """A method written as a generator, which yields wherever it can pause."""

    def __init__(self, search: SearchState) -> None:
        self.search = search

    @abstractmethod
    def steps(self) -> Iterator[object]: ...

    def step(self) -> bool:
        end = perf_counter() + SLICE_SECONDS
        return any(perf_counter() > end or self.search.over for _ in self._steps)

    @cached_property
    def _steps(self) -> Iterator[object]:
        return self.steps()
