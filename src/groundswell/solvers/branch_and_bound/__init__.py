"""The trajectory tree: an exact search through all the ways in which diffusion can go."""

from groundswell.solvers.branch_and_bound.explorers import Pruning
from groundswell.solvers.branch_and_bound.prover import Tree, serves
from groundswell.solvers.core.scheduler import Portfolio, Task
from groundswell.solvers.core.state import SearchState
from groundswell.solvers.local_search.construction import try_doing_nothing

__all__ = ["Pruning", "Tree", "run", "serves"]

ALONE_SECONDS = 0.02
"""Most elections are settled sooner than more threads or methods could be started."""


def run(search: SearchState, pruning: Pruning | None = None) -> None:
    tree = Tree(search, pruning)
    try_doing_nothing(search)
    portfolio = Portfolio(search, [Task(tree.advance, seats=search.options.workers)])
    portfolio.work(ALONE_SECONDS)
    search.watch()
    portfolio.run(search.options.workers)
