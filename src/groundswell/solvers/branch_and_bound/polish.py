"""Polishing: the cheapest plan under which diffusion goes exactly as it does under the best one.

It is the plain walk, down the one branch that the best plan takes. It proves nothing.
"""

from threading import Timer

from groundswell.errors import LimitError
from groundswell.problem import Problem
from groundswell.replay import Replayed, apply
from groundswell.solvers.branch_and_bound.iteration import offer_flows
from groundswell.solvers.branch_and_bound.layout import CELLS, Layout, Layouts
from groundswell.solvers.branch_and_bound.prover import Tree
from groundswell.solvers.branch_and_bound.rounds import GUIDED
from groundswell.solvers.branch_and_bound.subtrees import root
from groundswell.solvers.branch_and_bound.workers import PlainWorker, Pruning
from groundswell.solvers.core.method import Method
from groundswell.solvers.core.state import SearchState
from groundswell.solvers.jit.decorators import loading

ROWS_PER_LINK = 4
"""Room for the tests of all rounds together, for each link of the graph."""
CELL_WORK, LEAST_WORK, MOST_WORK = 4 * 10**8, 2000, 100_000
"""The larger the program, the fewer pivots it gets."""
SHARE, LONGEST = 0.1, 60
"""A descent cannot pause, so it is given up after this share of the time left, or these seconds."""


class Polish(Method):
    """It takes one step for each new best plan."""

    def __init__(self, search: SearchState) -> None:
        self._search, self._layouts = search, Layouts(search)
        self._polished: Replayed | None = None

    @staticmethod
    def supports(problem: Problem) -> bool:
        return Tree.supports(problem) and problem.scenario.diffusion.schedule != "none"

    @property
    def ready(self) -> bool:
        return self._search.best is not self._polished

    def step(self) -> bool:
        self._polished = best = self._search.best
        try:
            if best is not None:
                polish(self._search, best, self._layouts.within(best.cost))
        except LimitError:
            return False
        return True


def polish(search: SearchState, best: Replayed, layout: Layout) -> None:
    """Offer that plan, if it is found in a moment. The layout must reach as far as the best one."""
    society, width = apply(search.problem.scenario, best.plan), layout.rows.shape[1]
    rows = min(ROWS_PER_LINK * len(layout.graph), CELLS.most // width)
    worker = PlainWorker(layout, Pruning(), exact=False, spare_rows=rows)
    worker.rounds.settings[GUIDED] = True
    for line, voter_type in enumerate(layout.network.types, 1):
        worker.rounds.guide[line] = society.get(voter_type, 0)
    with loading(search):
        worker.walk(0)
    work = min(max(CELL_WORK // (rows * width), LEAST_WORK), MOST_WORK)
    worker.cap_work(work)
    alarm = Timer(min(SHARE * search.remaining, LONGEST), worker.cap_work, [0])
    alarm.daemon = True
    alarm.start()
    with search.interruptible(lambda: worker.cap_work(0)):
        report = worker.search([root(width)], best.cost - 1, work)
    alarm.cancel()
    offer_flows(search, layout, report.flows)
