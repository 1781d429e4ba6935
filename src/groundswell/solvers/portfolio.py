"""The default method: a portfolio of those that suit the problem, sharing one plan and one bound.

The tree goes first, alone, since it settles most elections before anything else could start. The
search and, for few voters, the enumeration then join it. Where the tree cannot serve, or has no
diffusion to branch on, an integer program works beside them.
"""

from collections.abc import Callable, Iterator
from importlib import import_module
from types import ModuleType
from typing import TYPE_CHECKING

from groundswell.errors import InputError, LimitError
from groundswell.scenario import Scenario
from groundswell.solvers.baselines import brute
from groundswell.solvers.core.scheduler import Portfolio, Task, beside
from groundswell.solvers.core.state import SearchState
from groundswell.solvers.local_search.construction import try_doing_nothing, try_simple_plans

if TYPE_CHECKING:
    from groundswell.solvers.branch_and_bound import Tree

HEAD_START = 0.15
"""The tree's seconds alone; at most a tenth of the time limit."""
SEARCH_BESIDE_PROOF, SEARCH_STALLED, SEARCH_GAINING = 0.04, 0.15, 0.7
ENUMERATION_AHEAD, ENUMERATION_BEHIND = 4, 0.5
"""Claims on the time, against the tree's 1."""
STALLED = 3
"""The search has stalled once the best plan has stood this many seconds, and half of the time."""
POLISH_SHARE = 0.1
FEW_TYPES = 200
"""Should the tree give up on more types than this, an integer program would do no better."""


def run(search: SearchState) -> None:
    try_doing_nothing(search)
    search.watch()
    threads, scenario = search.options.workers, search.problem.scenario
    spreads = scenario.diffusion.schedule != "none"
    trees = _module(search, "branch_and_bound")
    tree = trees.Tree(search) if trees.serves(search.problem) else None
    portfolio = Portfolio(search, [])
    if tree is not None:
        portfolio.add(proving := Task(_within_limits(search, tree.advance), seats=threads))
        portfolio.work(min(HEAD_START, search.remaining / 10))
        search.watch()
    try_simple_plans(search)
    search.watch()
    portfolio.add(_search(search, tree))
    if tree is not None and (spreads or search.options.certify):
        portfolio.add(_enumeration(search))
        large = len(scenario.society) > FEW_TYPES
        portfolio.run(threads, lambda: large or proving in portfolio.tasks)
        search.watch()
    runoff = _module(search, "irv")
    if runoff.serves(search.problem):
        runoff.run(search)
        search.watch()
    ilp = _module(search, "mip")
    jobs: list[Callable[[], None]] = [portfolio.work]
    if scenario.plain and scenario.diffusion.one_at_a_time and _is_tiny(scenario):
        jobs.append(lambda: brute.run(search))
    with beside(search, jobs):
        _within_limits(search, lambda: ilp.improve(search, max(threads - 1, 1)))()


def _is_tiny(scenario: Scenario) -> bool:
    """Whether trying every plan may beat an integer program that has to learn each order."""
    return scenario.size <= 4 and scenario.voters <= 40


def _search(search: SearchState, tree: "Tree | None") -> Task:
    def slices() -> Iterator[bool]:
        annealer = _module(search, "local_search").Search(search, search.options.seed)
        polished, due = None, 0.0
        while annealer.advance():
            if tree and search.best is not polished and search.seconds >= due:
                started = search.seconds
                tree.polish()
                polished, due = search.best, started + (search.seconds - started) / POLISH_SHARE
            yield True

    def share() -> float:
        if tree and tree.promising:
            return SEARCH_BESIDE_PROOF
        stalled = search.seconds - search.improved_at > max(STALLED, search.improved_at)
        return SEARCH_STALLED if stalled and search.best else SEARCH_GAINING

    steps = slices()
    return Task(_within_limits(search, lambda: next(steps, False), "The search"), share)


def _enumeration(search: SearchState) -> Task:
    def slices() -> Iterator[bool]:
        try:
            enumeration = _module(search, "enumeration").Enumeration(search)
        except InputError:  # most elections have too many voters for it
            return
        while enumeration.advance():
            yield True

    def share() -> float:
        return ENUMERATION_AHEAD if search.proof.method == "enumeration" else ENUMERATION_BEHIND

    steps = slices()
    return Task(lambda: next(steps, False), share)


def _module(search: SearchState, name: str) -> ModuleType:
    with search.starting_up():
        return import_module(f"groundswell.solvers.{name}")


def _within_limits(
    search: SearchState, advance: Callable[[], bool], name: str = "An exact method"
) -> Callable[[], bool]:
    """A method that meets a limit drops out, and the others go on."""

    def guarded() -> bool:
        try:
            return advance()
        except LimitError as error:
            search.excuse(f"{name} stopped early: {error.cause}.")
            return False

    return guarded
