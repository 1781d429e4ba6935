"""Hard targets

The default method on all cores, against the reference's bounds and costs. A proved cost is bold.
"""

from collections.abc import Iterator

from benchmarks.cases import cases
from benchmarks.table import print_table

SECONDS = {"00004-00000103": 60, "00024": 60, "00025": 60, "m5-n1000-": 10}
"""The time limit for each family."""


def run() -> None:
    print_table(["Target", "Listed", "Found", "Seconds"], _rows())


def _rows() -> Iterator[tuple[object, ...]]:
    hard = [(case, limit) for name, limit in SECONDS.items() for case in cases(name) if case.cost]
    for case, limit in hard:
        result = case.solve(time_limit=limit)
        listed, found = span(case.lower_bound, case.cost), span(result.lower_bound, result.cost)
        yield case.name, listed, found, result.seconds


def span(bound: int | None, cost: int | None) -> str:
    if cost is None:
        return "impossible" if bound is None else f"at least {bound:,}"
    return f"**{cost:,}**" if bound == cost else f"{bound:,} to {cost:,}"
