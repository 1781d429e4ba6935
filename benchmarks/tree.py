"""The tree on random elections

Against the paper's integer program, as the voters grow, and in nodes a second against release 1.
"""

import json
from collections.abc import Iterator
from statistics import fmean, median

import groundswell as gs
from benchmarks.cases import Case, cases, real_case
from benchmarks.previous import TODAY, python, release_1
from benchmarks.table import print_table

PAPER_SECONDS, PAPER_ELECTIONS = 20, 2
FAMILIES = ["m3-n1000-", "m3-n10000-", "m4-n1000-", "m4-n10000-", "m5-n10000-", "m5-n1000000-"]
WALKED = [("plain", "00024", 3), ("lazy", "00004-00000103", 3)]
OLD_NAMES = """
from groundswell.solvers.options import Options
from groundswell.solvers.race import Race as SearchState
from groundswell.solvers.tree import Pruning, Tree
step = Tree.advance
"""
NEW_NAMES = """
from groundswell.solvers.branch_and_bound.prover import Pruning, Tree
from groundswell.solvers.core.options import Options
from groundswell.solvers.core.state import SearchState
step = Tree.step
"""
ONE_WALK = """
import sys
from time import thread_time
import groundswell as gs
from groundswell.problem import Problem

file, target, walk = sys.argv[1:]
scenario = gs.Scenario.of(gs.read(file))
runs = []
for _ in range(2):
    problem = Problem(scenario, scenario.candidates.index(target))
    search = SearchState(problem, Options(threads=1, time_limit=0))
    tree = Tree(search, Pruning(plain=walk == "plain", lazy=walk == "lazy"))
    started = thread_time()
    while step(tree):
        pass
    seconds = thread_time() - started
    runs.append((tree.nodes / seconds, seconds))
print(list(max(runs)))
"""


def run() -> None:
    for case in cases("m5-n10000-"):
        case.solve()  # kernels are loaded before any clock runs
    headings = ["Candidates", "Voters", "Elections", "Proved at the listed cost", "Mean, ms"]
    print_table([*headings, "Certified", "Certified, ms"], map(_family, FAMILIES))
    print_table(["Election", "`paper`, s", "Its status", "`auto`, ms", "Ratio"], _against_paper())
    print_table(["Voters", "Median of 40 targets, ms", "Against the first row"], _growing())
    headings = ["Target", "Walk", "Release 1, million nodes a second", "Today", "Ratio"]
    print_table([*headings, "Release 1, s", "Today, s"], _nodes())


def _family(name: str) -> tuple[object, ...]:
    family = cases(name)
    plain = [case.solve() for case in family]
    exact = [case.solve(certify=True) for case in family]
    return (
        len(family[0].election.candidates),
        family[0].election.voters,
        len(family),
        sum(map(Case.is_proved_by, family, plain)),
        1000 * fmean(result.seconds for result in plain),
        sum(result.certified and result.status == "optimal" for result in exact),
        1000 * fmean(result.seconds for result in exact),
    )


def _against_paper() -> Iterator[tuple[object, ...]]:
    for case in cases("m4-n1000-")[:PAPER_ELECTIONS]:
        slow, fast = case.solve(method="paper", time_limit=PAPER_SECONDS), case.solve()
        ratio = "at least " * (slow.status != "optimal") + f"{slow.seconds / fast.seconds:,.0f}"
        yield case.name, slow.seconds, slow.status, 1000 * fast.seconds, ratio


def _growing() -> Iterator[tuple[object, ...]]:
    first = None
    for voters in (10**3, 10**6, 10**9):
        elections = [gs.generate("ic", candidates=4, voters=voters, seed=s) for s in range(10)]
        results = [gs.solve(each, target) for each in elections for target in each.candidates]
        seconds = median(result.seconds for result in results)
        first = first or seconds
        yield voters, 1000 * seconds, seconds / first


def _nodes() -> Iterator[tuple[object, ...]]:
    """One walk alone, in processor time. A node is one linear program. Each is the best of four."""
    with release_1() as old:
        for walk, name, number in WALKED:
            if (case := real_case(name, number)) is None:
                continue
            arguments = str(case.path), case.target, walk
            runs = [
                json.loads(python(source, "-c", imports + ONE_WALK, *arguments))
                for _ in range(2)
                for source, imports in ((old, OLD_NAMES), (TODAY, NEW_NAMES))
            ]
            before, now = (max(run[0] for run in runs[side::2]) / 1e6 for side in (0, 1))
            seconds = (min(run[1] for run in runs[side::2]) for side in (0, 1))
            yield case.name, walk, before, now, now / before, *seconds
