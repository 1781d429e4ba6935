"""The search's steps a second, against release 1

Each evaluator takes steps at a fixed temperature and penalty, in runs that alternate with release
1. A step counts once for each walker. The best of three runs is given.
"""

from collections.abc import Iterator

from benchmarks.previous import TODAY, python, release_1
from benchmarks.table import ELECTIONS, print_table

CASES = [
    ("batch", "00024-00000001.soc", 3, "sync"),
    ("incremental", "00058-00000045.soi", 5, "sync"),
    ("full", "00005-00000002.toi", 3, "pessimistic"),
]
PROGRAM = """
import sys, time, numpy, groundswell as gs
from groundswell.problem import Problem
from groundswell.scenario import Scenario

scenario = Scenario.of(gs.read(sys.argv[1])).with_settings(diffusion=sys.argv[3])
problem = Problem(scenario, int(sys.argv[2]))
try:
    from groundswell.solvers.core.options import Options
    from groundswell.solvers.core.state import SearchState
    from groundswell.solvers.local_search.annealer import Annealer

    walkers = Annealer(SearchState(problem, Options(time_limit=0))).chains[0].walkers
    state = walkers.state
    state["temperature"] = 3
except ImportError:
    from groundswell.solvers.race import Options, Race
    from groundswell.solvers.search.team import Team

    walkers = Team(Race(problem, Options(time_limit=0)), numpy.random.default_rng(0))
    state = walkers.walkers
    state["heat"] = 3
state["penalty"], state["stride"] = 1, 8
started = time.process_time()
while time.process_time() < started + 1:
    list(walkers.walk(2000))
print(walkers.steps * len(state) / (time.process_time() - started))
"""


def run() -> None:
    print_table(["Evaluator", "File", "Release 1", "Today", "Ratio"], _rows())


def _rows() -> Iterator[tuple[object, ...]]:
    with release_1() as old:
        for name, file, target, schedule in CASES:
            arguments = "-c", PROGRAM, str(ELECTIONS / "preflib" / file), str(target), schedule
            runs = [
                [float(python(source, *arguments)) for source in (old, TODAY)] for _ in range(3)
            ]
            before, now = map(max, zip(*runs, strict=True))
            yield name, f"`{file}`", before, now, now / before
