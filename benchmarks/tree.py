"""The tree on random elections

Against the paper's integer program, as the voters grow, and in nodes a second.
"""

from collections.abc import Iterator
from statistics import fmean, median

import groundswell as gs
from benchmarks.cases import Case, cases, real_case
from benchmarks.table import print_table
from groundswell.solvers.branch_and_bound.prover import Tree
from groundswell.solvers.branch_and_bound.workers import Pruning
from groundswell.solvers.core.options import Options
from groundswell.solvers.core.state import SearchState

PAPER_SECONDS, PAPER_ELECTIONS = 60, 2
FAMILIES = ["m3-n1000-", "m3-n10000-", "m4-n1000-", "m4-n10000-", "m5-n10000-", "m5-n1000000-"]


def run() -> None:
    for case in cases("m5-n10000-"):
        case.solve()  # kernels are loaded before any clock runs
    headings = ["Candidates", "Voters", "Elections", "Proved at the listed cost", "Mean, ms"]
    print_table([*headings, "Certified", "Certified, ms"], map(_family, FAMILIES))
    print_table(["Election", "`paper`, s", "Its status", "`auto`, ms", "Ratio"], _against_paper())
    print_table(["Voters", "Median of 40 targets, ms", "Against the first row"], _growing())
    print_table(["Target", "Nodes", "Seconds", "Million nodes a second"], _nodes())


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
    """The plain walk alone, on one core. A node is one linear program."""
    for case in filter(None, (real_case("00024-00000001", number) for number in (2, 3))):
        search = SearchState(case.problem, Options(threads=1, time_limit=0))
        tree = Tree(search, Pruning(lazy=False))
        while tree.step():
            pass
        yield case.name, tree.nodes, search.seconds, tree.nodes / search.seconds / 1e6
