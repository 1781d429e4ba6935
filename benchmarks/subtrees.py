"""How many workers a proof can keep busy

One cost limit is cut as a cluster would cut it if every open subtree had a worker at once, for one
short task. A wave of tasks lasts as long as its longest, and all the work over the length of all
waves is the mean number of busy workers. Work is counted in the tree's own units, so the figures do
not depend on the machine's load. They leave out the network and Dask's scheduler.
"""

from collections.abc import Iterator
from statistics import median

from benchmarks.cases import real_case
from benchmarks.table import print_table
from groundswell.solvers.branch_and_bound.iteration import CUTS
from groundswell.solvers.branch_and_bound.layout import Layouts
from groundswell.solvers.branch_and_bound.subtrees import root
from groundswell.solvers.branch_and_bound.workers import Pruning, WorkerPool
from groundswell.solvers.core.options import Options
from groundswell.solvers.core.state import SearchState

LIMITS = [("00025", 3, "plain", (80, 90, 100)), ("00004-00000103", 1, "lazy", (46, 56))]
TASK_WORK = 250_000
"""About 50 ms of the plain walk."""


def run() -> None:
    headings = ["Target", "Walk", "Cost limit", "Million units of work", "Subtrees"]
    headings += ["Their median work", "Share that outlasts a task", "Waves", "Busy workers"]
    print_table(headings, _rows())


def _rows() -> Iterator[tuple[object, ...]]:
    for name, number, walk, limits in LIMITS:
        if case := real_case(name, number):
            layout = Layouts(SearchState(case.problem, Options(time_limit=0))).within(max(limits))
            pool = WorkerPool(layout, walk, Pruning(), exact=False)
            yield from ((case.name, walk, limit, *_cut(pool, limit)) for limit in limits)


def _cut(pool: WorkerPool, limit: int) -> tuple[object, ...]:
    wave, works, lengths = [root(pool.layout.rows.shape[1])], [], []
    while wave:
        reports = [pool.search([subtree], limit, TASK_WORK, CUTS) for subtree in wave]
        works += [report.work for report in reports]
        lengths.append(max(report.work for report in reports))
        wave = [subtree for report in reports for subtree in report.left]
    long, total = sum(work >= TASK_WORK for work in works), sum(works)
    busy = total / sum(lengths)
    return total / 1e6, len(works), median(works), long / len(works), len(lengths), busy
