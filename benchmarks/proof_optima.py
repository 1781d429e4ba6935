"""The hardest known optima

The default method on all cores, with no time limit. `proof_resumed` has the optimum of 130.
"""

from collections.abc import Iterator

from benchmarks.cases import real_case
from benchmarks.table import print_table

TARGETS = [("00004-00000103", 1), ("00024", 4), ("00025", 4)]


def run() -> None:
    print_table(["Target", "Listed", "Proved", "Seconds"], _rows())


def _rows() -> Iterator[tuple[object, ...]]:
    for case in filter(None, (real_case(*target) for target in TARGETS)):
        result = case.solve(time_limit=0)
        yield case.name, case.cost, case.is_proved_by(result), result.seconds
