"""Run a formulation on a solver, and pass what it finds and proves to the search.

A formulation's program admits every winning plan within its radius, and may admit losing ones.
So its optimum is a lower bound, and is the answer once its plan survives the replay.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable
from contextlib import closing
from math import inf
from typing import NamedTuple

from groundswell.actions.action import Place
from groundswell.errors import PlanError, SolverError
from groundswell.model.plan import Order, Plan
from groundswell.replay import apply
from groundswell.solvers.core.state import SearchState
from groundswell.solvers.mip.backends import remote
from groundswell.solvers.mip.backends.messages import Backend, Report, Request
from groundswell.solvers.mip.programs.program import COST, ONE, Expression, Matrix, Values, minus

SMALL_RADIUS = 8
"""Up to this cost, plans under diffusion count as few."""


class UnreliableError(SolverError):
    """The solver's word on this problem cannot be taken. The message says why."""


def no_order(values: Values) -> None:
    """Leaves it to the replay to find an order, if it needs one."""


class Moved(NamedTuple):
    """What a variable of the campaign stands for."""

    voters: Expression
    group: int
    tail: Place
    head: Place


class Encoding(NamedTuple):
    matrix: Matrix
    radius: float
    """The program admits every winning plan up to this cost; infinity if it misses no optimum."""
    plan: Callable[[Values], Plan] | None
    """None if the program only gives a bound."""
    order: Callable[[Values], Order | None] = no_order
    small: bool = False
    """Whether plans are so few that trying them beats bounding them."""
    legend: Callable[[], Iterable[Moved]] = tuple


class SolverSession:
    """`method` is the name under which the search records this solver's plans and proofs."""

    def __init__(self, search: SearchState, backend: Backend, method: str) -> None:
        self.search, self.backend, self.method = search, backend, method
        self.proved = 0.0
        """The bound that rests on this solver alone."""

    def solve(self, encoding: Encoding, seconds: float = inf) -> tuple[Report, list[Plan]]:
        """The solver's last report, and its plans that the search did not keep."""
        search = self.search
        if not self.backend.exact and not encoding.matrix.suits_floating_point():
            raise UnreliableError("the numbers are too large for floating point")
        left = search.remaining
        if not self.backend.exact:  # these report only when they end, which they must do in time
            left = max(0.95 * left - 0.2, left / 2)
        backend = self.backend._replace(linear=not encoding.small)
        request = Request(backend, encoding.matrix, min(seconds, left))
        losers, seen, report = [], None, Report()
        with closing(remote.solve(request, search.watch)) as reports:
            for report in reports:
                if report.failure:
                    raise UnreliableError(report.failure)
                if report.values is not None and report.values != seen:
                    losers += self._offer(encoding, seen := report.values)
                self._claim(min(report.bound, encoding.radius + 1))
        return report, losers

    def _offer(self, encoding: Encoding, values: Values) -> list[Plan]:
        if encoding.plan is None:
            return []
        try:
            apply(self.search.problem.scenario, plan := encoding.plan(values))
        except (PlanError, IndexError):
            raise UnreliableError("its answer is no plan") from None
        return [] if self.search.offer(plan, self.method, encoding.order(values)) else [plan]

    def _claim(self, bound: float) -> None:
        if bound > 0:
            self.proved = max(self.proved, bound)
            self.search.prove(bound, self.method)
            if self.search.bound < bound:
                raise UnreliableError("a replayed plan beats its bound")


class Formulation(ABC):
    @abstractmethod
    def encode(self, radius: float) -> Encoding:
        """The program for plans that cost at most `radius`."""

    def widen(self, bound: int) -> float:
        """The radius to try once no plan is cheaper than this."""
        return inf

    def tighten(self, losers: list[Plan]) -> bool:
        """Admit fewer losing plans next time, given some, the optimum last; False if it cannot."""
        return False

    def solve(self, session: SolverSession) -> None:
        """Work until the search is over, which raises `Over`, or the solver's time is."""
        search = session.search
        radius = -1.0
        while True:
            search.watch()
            if (bound := search.bound) > radius:
                radius = self.widen(int(min(bound, COST.most)))
            encoding = self.encode(min(radius, search.cutoff))
            if session.proved and encoding.matrix.cost.keys() - {ONE}:  # not to be proved again
                encoding.matrix.add_row(minus(encoding.matrix.cost, {ONE: int(session.proved)}))
            report, losers = session.solve(encoding)
            search.watch()
            if not report.finished:
                return
            if report.bound < inf and not self.tighten(losers):
                raise UnreliableError("its answer does not survive the replay")
