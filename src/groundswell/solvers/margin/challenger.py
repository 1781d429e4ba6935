"""One candidate's attempts on the margin, and what they have shown between them."""

from dataclasses import replace
from math import inf

from groundswell.model.result import Result
from groundswell.problem import Problem
from groundswell.solvers.core.options import Options
from groundswell.solvers.core.state import SearchState
from groundswell.solvers.solve import result_of
from groundswell.solvers.win_rate import with_win_rate


class Challenger:
    def __init__(self, problem: Problem, options: Options) -> None:
        self.search = SearchState(problem, options)
        """The latest attempt, which holds all that the earlier ones found."""
        self.seconds = 0.0
        self.gave_up = False
        """Whether the method ended early with no answer, so that more time would not help."""
        self._tested: Result | None = None

    @property
    def cost(self) -> float:
        best = self.search.best
        return inf if best is None else best.cost

    @property
    def result(self) -> Result:
        return replace(self._tested or result_of(self.search), seconds=self.seconds)

    def renew(self, options: Options, ceiling: float) -> SearchState:
        """Start another attempt, from the best plan and the bound so far."""
        last, search = self.search, SearchState(self.search.problem, options, ceiling)
        search.best, search.finder, search.notes = last.best, last.finder, list(last.notes)
        search.excuses = dict(last.excuses)
        if last.bound:
            search.prove(last.bound, last.proof.method, last.proof.certified)
        self.search = search
        return search

    def test_on_fresh_networks(self, options: Options) -> None:
        search = self.renew(options, self.search.ceiling)
        self._tested = with_win_rate(result_of(search), search)
