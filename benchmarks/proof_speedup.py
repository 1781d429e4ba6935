"""A proof of a minute, on threads and on a cluster

The tree alone proves that a budget does not suffice: on one thread and on two, and on a Dask
cluster on this machine with one worker and with two.
"""

from collections.abc import Iterator

from benchmarks.cases import Case, real_case
from benchmarks.processes import dask_cluster
from benchmarks.table import print_table

BUDGET = 119


def run() -> None:
    if case := real_case("00025", 3):
        print(f"{case.name}, with a budget of {BUDGET}.\n")
        print_table(["On", "One, s", "Two, s", "Speed-up"], _rows(case))


def _rows(case: Case) -> Iterator[tuple[object, ...]]:
    def seconds(**options: object) -> float:
        result = case.solve(method="tree", budget=BUDGET, time_limit=0, **options)
        if result.status != "infeasible" or result.notes:
            raise SystemExit(f"{case.name}: {result}")
        return result.seconds

    def on_cluster(workers: int) -> float:
        with dask_cluster(workers) as (address, _):
            return seconds(threads=1, scheduler=address)

    one, two = seconds(threads=1), seconds(threads=2)
    yield "threads", one, two, one / two
    one, two = on_cluster(1), on_cluster(2)
    yield "Dask workers", one, two, one / two
