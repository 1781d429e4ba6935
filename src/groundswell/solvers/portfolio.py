"""Which methods serve which problem, and their shares of the time. A new method is registered here.

Under `auto` the tree goes first, alone, since it settles most elections before anything else could
start. The heuristics and, for few voters, the enumeration then join it. Where the tree cannot
serve, or has no diffusion to branch on, an integer program works beside them. Time goes to the
tree while its bound is near the best cost, and otherwise to the search.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from groundswell.errors import InputError, unknown
from groundswell.solvers.core.method import Method
from groundswell.solvers.core.scheduler import Entry, Scheduler

if TYPE_CHECKING:
    from groundswell.solvers.core.state import SearchState

HEAD_START = 0.15
"""The tree's seconds alone; at most a tenth of the time limit."""
SEARCH_BESIDE_PROOF, SEARCH_STALLED, SEARCH_GAINING, SEARCH_FAR_AHEAD = 0.04, 0.15, 0.7, 8
ENUMERATION_AHEAD, ENUMERATION_BEHIND = 4, 0.5
POLISHING, ELIMINATION = 0.1, 10
"""Claims on the time, against the tree's 1."""
OUT_OF_REACH = 3
"""The tree's work grows about as the tenth power of its bound, so it will not reach a cost that is
so many times as high."""
STALLED = 3
"""The search has stalled once the best plan has stood this many seconds, and either half of the
time, or while the bound is over half of its cost."""
FEW_TYPES = 200
"""Under diffusion, an integer program or a long condition seldom proves anything on more types."""
PAUSED, LONG_RUN = 0.4, 20
"""Seconds: without a better plan before a long condition is built, and left for that to be worth it
on more types."""

# Each method is imported when it is first wanted: Numba and OR-Tools are slow to load.


def _replay() -> type[Method]:
    from groundswell.solvers.local_search.construction import DoNothing

    return DoNothing


def _construction() -> type[Method]:
    from groundswell.solvers.local_search.construction import Construction

    return Construction


def _search() -> type[Method]:
    from groundswell.solvers.local_search.annealer import Annealer

    return Annealer


def _likely_search() -> type[Method]:
    from groundswell.solvers.chance.annealer import LikelyAnnealer

    return LikelyAnnealer


def _tree() -> type[Method]:
    from groundswell.solvers.branch_and_bound.prover import Tree

    return Tree


def _polish() -> type[Method]:
    from groundswell.solvers.branch_and_bound.polish import Polish

    return Polish


def _enumeration() -> type[Method]:
    from groundswell.solvers.enumeration import Enumeration

    return Enumeration


def _elimination() -> type[Method]:
    from groundswell.solvers.irv import EliminationOrders

    return EliminationOrders


def _ilp() -> type[Method]:
    from groundswell.solvers.mip import IntegerProgram

    return IntegerProgram


def _paper() -> type[Method]:
    from groundswell.solvers.baselines.paper import PaperProgram

    return PaperProgram


def _greedy() -> type[Method]:
    from groundswell.solvers.baselines.greedy import PaperGreedy

    return PaperGreedy


def _annealing() -> type[Method]:
    from groundswell.solvers.baselines.annealing import PaperAnnealing

    return PaperAnnealing


def _brute() -> type[Method]:
    from groundswell.solvers.baselines.brute import BruteForce

    return BruteForce


def _entry(
    load: Callable[[], type[Method]],
    *,
    after: tuple[str, ...] = (),
    when: Callable[[Scheduler], bool] = lambda _: True,
    share: Callable[[Scheduler], float] = lambda _: 1.0,
    optional: bool | Callable[[SearchState], bool] = True,
) -> Entry:
    """A method that is not optional is built for any problem, so that it can say what is wrong."""

    def start(search: SearchState) -> Method | None:
        with search.starting_up():
            kind: Any = load()
        return kind(search) if not optional or kind.supports(search.problem) else None

    def joins(scheduler: Scheduler) -> bool:
        return scheduler.done(*after) and when(scheduler)

    may_fail = optional if callable(optional) else lambda _: optional
    return Entry(load.__name__.lstrip("_"), start, joins, share, may_fail)


def _is_short(search: SearchState) -> bool:
    from groundswell.goals import is_short  # --help reads this table, and must not load NumPy

    return is_short(search.problem)


def _has_a_plan(search: SearchState) -> bool:
    return search.best is not None


def _provers_had_their_start(scheduler: Scheduler) -> bool:
    search = scheduler.search
    late = search.seconds >= min(HEAD_START, search.remaining / 9)
    if scheduler.done("replay"):
        return late or scheduler.done("tree") or not _is_short(search)
    return late and search.problem.scenario.diffusion.one_at_a_time  # that replay may never end


def _has_stalled(search: SearchState) -> bool:
    return search.seconds - search.improved_at > max(STALLED, search.improved_at)


def _can_state_the_rule(scheduler: Scheduler) -> bool:
    """A long condition takes seconds to build, so the heuristics go first."""
    search = scheduler.search
    scenario = search.problem.scenario
    if _is_short(search):
        return True
    if not scheduler.done("construction") or scheduler.done("search"):
        return scheduler.done("construction")
    if scenario.diffusion.schedule == "none" or len(scenario.society) <= FEW_TYPES:
        return search.seconds > min(2 * search.improved_at + PAUSED, search.remaining)
    return _has_stalled(search) and search.remaining > LONG_RUN


def _prefers_tree(scheduler: Scheduler) -> bool:
    """Under diffusion, or to certify, the tree is a better prover than an integer program."""
    search = scheduler.search
    spreads = search.problem.scenario.diffusion.schedule != "none"
    return (spreads or search.options.certify) and _tree().supports(search.problem)


def _needs_a_program(scheduler: Scheduler) -> bool:
    scenario = scheduler.search.problem.scenario
    few = len(scenario.society) <= FEW_TYPES
    if _prefers_tree(scheduler):
        return few and scheduler.done("tree")
    spent = scheduler.done("search") or _has_stalled(scheduler.search)
    hopeful = few or scenario.diffusion.schedule == "none" or spent
    return hopeful and _can_state_the_rule(scheduler)


def _is_tiny(scheduler: Scheduler) -> bool:
    """Whether trying every plan may beat an integer program that has to learn each order."""
    scenario = scheduler.search.problem.scenario
    small = scenario.size <= 4 and scenario.voters <= 40
    return small and scenario.plain and scenario.diffusion.one_at_a_time


def _search_share(scheduler: Scheduler) -> float:
    search, tree = scheduler.search, scheduler.running("tree")
    if tree and tree.promising:
        return SEARCH_BESIDE_PROOF
    near = search.gap_is_narrow and search.seconds > search.improved_at + STALLED
    stalled = search.best is not None and (near or _has_stalled(search))
    proving = scheduler.running("enumeration") or (stalled and search.options.checkpoint)
    if OUT_OF_REACH * search.bound < search.cutoff and not proving:
        return SEARCH_FAR_AHEAD
    return SEARCH_STALLED if stalled else SEARCH_GAINING


def _enumeration_share(scheduler: Scheduler) -> float:
    ahead = scheduler.search.proof.method == "enumeration"
    return ENUMERATION_AHEAD if ahead else ENUMERATION_BEHIND


METHODS: dict[str, tuple[Entry, ...]] = {
    "auto": (
        _entry(_replay, optional=False),
        _entry(_tree, after=("replay",), when=_can_state_the_rule),
        _entry(_construction, when=_provers_had_their_start),
        _entry(_elimination, after=("construction",), share=lambda _: ELIMINATION),
        _entry(_search, after=("elimination",), share=_search_share),
        _entry(
            _polish, after=("elimination",), when=_can_state_the_rule, share=lambda _: POLISHING
        ),
        _entry(_enumeration, after=("elimination",), when=_prefers_tree, share=_enumeration_share),
        _entry(_ilp, after=("elimination",), when=_needs_a_program),
        _entry(_brute, after=("elimination",), when=_is_tiny),
    ),
    "tree": (_entry(_replay), _entry(_tree, after=("replay",), optional=False)),
    "ilp": (_entry(_ilp, optional=False),),
    "paper": (_entry(_paper, optional=False),),
    "search": (
        _entry(_construction),
        _entry(_search, after=("construction",), optional=_has_a_plan),
    ),
    "greedy": (_entry(_greedy, optional=False),),
    "annealing": (_entry(_annealing, optional=False),),
    "brute": (_entry(_brute, optional=False),),
}
"""The portfolio behind each value of `--method`."""

UNDER_CHANCE = (
    _entry(_replay, optional=False),
    _entry(_construction, after=("replay",)),
    _entry(_likely_search, after=("construction",), optional=_has_a_plan),
)
"""The portfolio of `auto` and `search` under turnout, adoption or a random order."""


def find_portfolio(method: str, by_chance: bool = False) -> tuple[Entry, ...]:
    if method not in METHODS:
        raise InputError(unknown("method", str(method), METHODS))
    if by_chance and method not in ("auto", "search"):
        raise InputError(
            f'the method "{method}" does not take turnout, adoption or a random order; '
            'use "auto" or "search"'
        )
    return UNDER_CHANCE if by_chance else METHODS[method]
