"""Draws

The time of one draw at 95% turnout on Burlington's ballots, on one thread and with set-up. The
baseline resamples the ballots in NumPy and calls release 1's `diffuse`.
"""

import sys
import tracemalloc
from collections.abc import Iterator
from time import perf_counter

import groundswell as gs
from benchmarks.previous import python, release_1
from benchmarks.table import ELECTIONS, print_table

BURLINGTON = ELECTIONS / "preflib" / "00005-00000002.toi"
DRAWS = 100_000
BASELINE = """
import sys, time, numpy as np, groundswell as gs
election, random = gs.read(sys.argv[1]), np.random.default_rng(0)
ballots, voters = list(election.ballots), np.array(list(election.ballots.values()))
started = time.perf_counter()
for _ in range(300):
    present = {b: n for b, n in zip(ballots, random.binomial(voters, 0.95).tolist()) if n}
    gs.diffuse(gs.Election(election.candidates, present)).winners
print((time.perf_counter() - started) / 300)
"""


def run() -> None:
    if not BURLINGTON.exists():
        print(f"{BURLINGTON.name} is absent", file=sys.stderr)
        return
    election = gs.read(BURLINGTON)
    with release_1() as source:
        baseline = float(python(source, "-c", BASELINE, str(BURLINGTON)))
    print_table(["Draws", "µs a draw", "Against the baseline"], _speeds(election, baseline))
    print_table(["Voters", "Draws", "µs a draw", "Peak memory, kB"], _sizes(election))


def _speeds(election: gs.Election, baseline: float) -> Iterator[tuple[object, ...]]:
    yield "NumPy and release 1", 1e6 * baseline, 1.0
    for name, draws, settings in [
        ("Borda", DRAWS, {}),
        ("Borda, two threads", DRAWS, {"threads": 2}),
        ("Instant runoff", DRAWS, {"rule": "irv"}),
        ("Borda, adoption 0.5", DRAWS // 10, {"adoption": 0.5}),
        ("Borda, random order", DRAWS // 10, {"diffusion": "random"}),
    ]:
        seconds = _seconds(election, draws, **settings)
        yield name, 1e6 * seconds, baseline / seconds


def _sizes(election: gs.Election) -> Iterator[tuple[object, ...]]:
    for voters, draws in [(10**4, DRAWS), (10**9, DRAWS), (10**9, 5 * DRAWS)]:
        factor = voters / election.voters
        ballots = {ballot: round(factor * count) for ballot, count in election.ballots.items()}
        scaled = gs.Election(election.candidates, ballots)
        seconds = _seconds(scaled, draws)
        tracemalloc.start()
        gs.chances(scaled, turnout=0.95, draws=draws, threads=1)
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        yield scaled.voters, draws, 1e6 * seconds, peak // 1000


def _seconds(election: gs.Election, draws: int, **settings: object) -> float:
    settings = {"turnout": 0.95, "threads": 1, **settings}
    gs.chances(election, draws=1, **settings)
    started = perf_counter()
    gs.chances(election, draws=draws, **settings)
    return (perf_counter() - started) / draws
