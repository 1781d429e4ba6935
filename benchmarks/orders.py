"""Diffusing a large election, and searching one-at-a-time orders

The second table decides the paper's Theorem 1 for graphs of 6 vertices and 9 edges, at budget 0.
"""

import sys
from collections.abc import Iterator, Sequence
from importlib import import_module
from time import perf_counter

import groundswell as gs
from benchmarks.table import ELECTIONS, ROOT, print_table

DUBLIN_NORTH = ELECTIONS / "preflib/00001-00000001.soi"


def run() -> None:
    if ELECTIONS.exists():
        print_table(["Election", "Types", "Rounds", "Seconds to diffuse"], [_dublin_north()])
    else:
        print("Dublin North is skipped: the real ballot files are not in ../shared/elections.\n")
    print_table(["Graph", "Cover size", "Status", "Seconds"], _covers())


def _dublin_north() -> Sequence[object]:
    election, diffuse = gs.read(DUBLIN_NORTH), gs.diffuse
    start = perf_counter()
    states = diffuse(election).states
    return "Dublin North", len(states[0]), len(states) - 1, perf_counter() - start


def _covers() -> Iterator[Sequence[object]]:
    sys.path.append(str(ROOT / "tests"))
    reductions = import_module("test_reductions")
    for name, edges in reductions.CUBIC_GRAPHS.items():
        least = reductions.least_cover(edges)
        for size in (least, least - 1):
            election = gs.vertex_cover_election(edges, size)
            result = gs.solve(
                election, "p", rule="plurality", diffusion="optimistic", budget=0, time_limit=60
            )
            yield name, size, result.status, result.seconds
