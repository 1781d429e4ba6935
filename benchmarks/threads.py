"""Threads and certificates

The same short proof on one thread, on two, and on two with every pruning checked exactly. Each
figure is the median of three runs.
"""

from collections.abc import Iterator
from statistics import median

from benchmarks.cases import real_case
from benchmarks.table import print_table

TARGETS = [("00024", 2), ("00024", 3), ("00004-00000103", 3), ("00025", 2)]


def run() -> None:
    headings = ["Target", "Cost", "One thread, s", "Two, s", "Speed-up", "Certified, s", "Ratio"]
    print_table(headings, _rows())


def _rows() -> Iterator[tuple[object, ...]]:
    for case in filter(None, (real_case(*target) for target in TARGETS)):
        settings = [{"threads": 1}, {"threads": 2}, {"threads": 2, "certify": True}]
        case.solve()  # kernels are loaded before any clock runs
        results = [case.solve(time_limit=120, **setting) for setting in settings * 3]
        if not all(map(case.is_proved_by, results)) or not results[-1].certified:
            raise SystemExit(f"{case.name} was not proved at {case.cost}")
        one, two, exact = (median(result.seconds for result in results[i::3]) for i in range(3))
        yield case.name, case.cost, one, two, one / two, exact, exact / two
