"""The search alone, and sparse elections

The search on one core against the listed costs, on each target that the reference leaves unproved
or takes from a real election of four candidates or more. Then the enumeration on every candidate
of random elections with 5 candidates.
"""

from collections import Counter
from collections.abc import Iterator
from random import Random
from statistics import fmean, median

import groundswell as gs
from benchmarks.cases import cases
from benchmarks.table import ELECTIONS, print_table
from groundswell.problem import Problem
from groundswell.scenario import Scenario
from groundswell.solvers import enumeration
from groundswell.solvers.core.options import Options
from groundswell.solvers.core.state import SearchState
from groundswell.solvers.solve import run_search

SEARCH_SECONDS = 3
SPARSE_ELECTIONS = 20


def run() -> None:
    headings = ["Target", "Listed", f"Search, {SEARCH_SECONDS} s", "Ratio"]
    print_table(headings, _searches())
    headings = ["Voters", "Targets", "Proved in 10 s", "Highest cost", "Median s", "Slowest s"]
    print_table(headings, map(_enumerations, (10, 20, 30)))


def _searches() -> Iterator[tuple[object, ...]]:
    ratios = []
    for case in cases():
        hard = case.path.is_relative_to(ELECTIONS) or case.lower_bound < case.cost
        if hard and case.cost and len(case.election.candidates) > 3:
            found = case.solve(method="search", time_limit=SEARCH_SECONDS)
            ratios.append(found.cost / case.cost)
            yield case.name, case.cost, found.cost, ratios[-1]
    yield "Mean", None, None, fmean(ratios)


def _enumerations(voters: int) -> tuple[object, ...]:
    searches = []
    for random in map(Random, range(SPARSE_ELECTIONS)):
        ballots = Counter(tuple(random.sample(range(5), 5)) for _ in range(voters))
        scenario = Scenario.of(gs.Election(tuple("abcde"), ballots))
        for target in range(5):
            run_search(search := SearchState(Problem(scenario, target), Options()), enumeration.run)
            searches.append((search.settled, int(search.bound), search.seconds))
    proved, costs, seconds = zip(*searches, strict=True)
    return voters, len(searches), sum(proved), max(costs), median(seconds), max(seconds)
