"""What the special methods earn

The default method with and without the enumeration, on random elections of few voters; and with and
without the Benders decomposition, on real elections without diffusion.
"""

from collections.abc import Callable, Iterator
from contextlib import nullcontext
from math import inf
from unittest.mock import patch

import groundswell as gs
from benchmarks.table import ELECTIONS, print_table
from groundswell.solvers import portfolio
from groundswell.solvers.mip import direct

FEW_VOTERS = [(5, 30), (6, 30)]
LARGE = [("00001-00000001.soi", "borda"), ("00005-00000002.toi", "maximin")]


def run() -> None:
    headings = ["Method", "Elections", "Targets", "Proved with it", "Seconds", "Without", "Seconds"]
    print_table(headings, _rows())


def _rows() -> Iterator[tuple[object, ...]]:
    others = tuple(entry for entry in portfolio.METHODS["auto"] if entry.name != "enumeration")
    for size, voters in FEW_VOTERS:
        drawn = [gs.generate(candidates=size, voters=voters, seed=seed) for seed in range(2)]
        yield _compared(
            ("enumeration", f"{size} candidates, {voters} voters; 2 s"),
            lambda drawn=drawn: [r for each in drawn for r in gs.solve(each, time_limit=2)],
            patch.dict(portfolio.METHODS, auto=others),
        )
    for file, rule in LARGE if ELECTIONS.exists() else ():
        election = gs.read(ELECTIONS / "preflib" / file)
        yield _compared(
            ("Benders", f"`{file}`, {rule}; 5 s"),
            lambda election=election, rule=rule: list(
                gs.solve(election, [1, 3], rule=rule, diffusion="none", time_limit=5)
            ),
            patch.object(direct, "FEW_OPTIONS", inf),
        )


def _compared(
    labels: tuple[str, str], solve: Callable[[], list[gs.Result]], removed: object
) -> tuple[object, ...]:
    cells: list[object] = []
    for context in (nullcontext(), removed):
        with context:
            results = solve()
        cells += [sum(r.status == "optimal" for r in results), sum(r.seconds for r in results)]
    return *labels, len(results), *cells
