"""Compile every kernel ahead of its use.

A kernel has a variant for each evaluator and width of integer that it can meet. A method loads its
variant when it is built, so it is enough to build each method on a sample of each kind of problem.
"""

from collections.abc import Callable, Iterator
from contextlib import suppress
from fractions import Fraction
from functools import partial
from itertools import islice, permutations, product
from pathlib import Path
from tempfile import TemporaryFile
from typing import Any

from groundswell.diffusion.custom import LinearProcess, Listener
from groundswell.errors import InputError
from groundswell.formats.scenarios import build_scenario
from groundswell.model.ballots import Ranking
from groundswell.model.conditions import Condition, Exact
from groundswell.model.election import Election
from groundswell.problem import Problem
from groundswell.scenario import Scenario
from groundswell.solvers.baselines.annealing import PaperAnnealing
from groundswell.solvers.baselines.greedy import PaperGreedy
from groundswell.solvers.branch_and_bound.layout import Layouts
from groundswell.solvers.branch_and_bound.workers import WALKS, Pruning, WorkerPool
from groundswell.solvers.chance.annealer import LikelyAnnealer
from groundswell.solvers.chance.draws import build_draws
from groundswell.solvers.core.method import Method
from groundswell.solvers.core.options import Options
from groundswell.solvers.core.state import SearchState
from groundswell.solvers.enumeration import Enumeration
from groundswell.solvers.evaluate.cascade import FEWEST_TYPES
from groundswell.solvers.jit.cache import folders
from groundswell.solvers.local_search.annealer import Annealer

WEIGHTS = (5, 10**6, 10**10)
"""Voters a type, for lanes of 16, 32 and 64 bits."""
TINY = Fraction(1, 10**20)
"""With such a coefficient, a process outgrows whole numbers and is compiled in floating point."""


def cache_folder() -> Path:
    """Where the code will be saved. With nowhere to save it, compiling would be for nothing."""
    for folder in folders():
        with suppress(OSError):
            folder.mkdir(parents=True, exist_ok=True)
            with TemporaryFile(dir=folder):
                return folder
    raise InputError("no folder for the compiled code is writable; set NUMBA_CACHE_DIR to one")


def compilations() -> list[Callable[[], object]]:
    """Jobs that between them compile every variant. One that finds it cached is quick."""
    basic = [_election(3, 3, weight) for weight in WEIGHTS] + [_election(6, 200, 5)]
    others = list(_other_processes())
    one_at_a_time = [each.with_settings(diffusion="optimistic") for each in (basic[0], *others)]
    return [
        *(partial(_walks, _election(size, types, 5)) for size, types in ((3, 3), (5, 100))),
        partial(_run, Enumeration, basic[0]),
        *(partial(Annealer, _search(each)) for each in (*basic, *others, *one_at_a_time)),
        *(partial(_draws, each.with_settings(turnout=0.9)) for each in (*basic, *others)),
        partial(_draws, basic[0].with_settings(diffusion="random")),
        *(
            partial(_run, *job)
            for job in product((PaperGreedy, PaperAnnealing), (basic[0], *others))
        ),
    ]


def _election(size: int, types: int, weight: int) -> Scenario:
    """The last candidate, who is every sample's target, loses."""
    ballots = dict.fromkeys(islice(permutations(range(size)), types), weight)
    return Scenario.of(Election(tuple("abcdef"[:size]), ballots))


def _other_processes() -> Iterator[Scenario]:
    """Local elections on a small and on a sparse network, and a process of linear conditions."""
    for scale, people in product((1, TINY), (2, FEWEST_TYPES)):
        ring = [(str(one), str((one + 1) % people), scale) for one in range(people)]
        yield _network(people, network=ring, reach="all")
    for scale in (1, TINY):
        yield _network(2, process=LinearProcess(partial(_follows, scale)))


def _network(people: int, **diffusion: Any) -> Scenario:
    groups = {str(person): "a>b" for person in range(people)}
    return build_scenario(
        groups=groups, candidates=["a", "b"], diffusion={"rounds": 2, **diffusion}
    )


def _follows(scale: Exact, listener: Listener, ranking: Ranking) -> Condition:
    return scale * listener.voters(ranking) >= listener.weight


def _search(scenario: Scenario) -> SearchState:
    return SearchState(Problem(scenario, scenario.size - 1), Options(time_limit=0, threads=1))


def _run(method: Callable[[SearchState], Method], scenario: Scenario) -> None:
    """For the methods that load their kernels as they go."""
    search = _search(scenario)
    search.ceiling = 1
    running = method(search)
    while not search.over and running.step():
        pass


def _walks(scenario: Scenario) -> None:
    layout = Layouts(_search(scenario)).within(1)
    for walk in WALKS:
        WorkerPool(layout, walk, Pruning(), False).take()


def _draws(scenario: Scenario) -> None:
    build_draws(scenario, scenario.society, range(scenario.size))
    LikelyAnnealer(_search(scenario))
