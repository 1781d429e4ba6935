"""The paper's search on the budget, which makes an optimiser of a heuristic that only decides."""

from collections import Counter
from collections.abc import Callable, Generator, Iterator
from time import perf_counter
from typing import Protocol

from groundswell.solvers.baselines.shifts import Workspace, build_workspace, served_scores
from groundswell.solvers.core.method import SLICE_SECONDS
from groundswell.solvers.core.state import SearchState
from groundswell.solvers.jit.decorators import loading

GOING, WON, LOST = range(3)
"""How a heuristic stands after a slice of work."""


class Heuristic(Protocol):
    def begin(self, budget: int) -> None:
        """Start afresh from the empty solution in the workspace."""

    def advance(self, steps: int) -> int:
        """Try up to this many solutions. After `WON`, the workspace holds the one that wins."""


def run_heuristic(
    search: SearchState, name: str, make: Callable[[Workspace], Heuristic]
) -> Iterator[None]:
    scores = served_scores(search.problem.scenario, name)
    if search.offer(Counter(), name):
        return
    workspace = build_workspace(search, scores)
    heuristic = make(workspace)
    with loading(search):
        heuristic.advance(0)
    steps = 1

    def succeeds(budget: int) -> Generator[None, None, bool]:
        nonlocal steps
        workspace.reset()
        heuristic.begin(budget)
        state = GOING
        while state == GOING:
            yield
            started = perf_counter()
            state = heuristic.advance(steps)
            if state == GOING and perf_counter() - started < SLICE_SECONDS:
                steps *= 2
        if state == WON:
            search.offer(workspace.plan(), name)
        return state == WON

    most = int(min(workspace.full_cost(), search.cutoff))
    if search.options.budget is None:
        yield from search_budgets(succeeds, most)
    else:
        yield from succeeds(most)
    if search.best is None:
        search.note(f"The {name} heuristic found no plan, which does not prove that there is none.")


def search_budgets(
    succeeds: Callable[[int], Generator[None, None, bool]], most: int
) -> Iterator[None]:
    """Double the budget from 1 until it succeeds or reaches `most`, and then bisect."""
    low, high = 0, 0
    while high < most:
        low, high = high, min(max(1, 2 * high), most)
        if (yield from succeeds(high)):
            break
    else:
        return
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (low, middle) if (yield from succeeds(middle)) else (middle, high)
