"""Reading a cast vote record

Each file is read by a process of its own. Memory is that process's peak, Python included.
"""

import random
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.table import print_table

READ = """
import resource, sys, time, groundswell as gs
read, start = gs.read, time.process_time()
election = read(sys.argv[1])
seconds = time.process_time() - start
unit = 1e6 if sys.platform == "darwin" else 1e6 / 1024
peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / unit
print(election.voters, len(election.ballots), seconds, peak)
"""
RANKS = 5
FILES = [
    # rows, candidates, whether each row has an id, shape
    (100_000, 6, False, "ranks"),
    (1_000_000, 6, False, "ranks"),
    (100_000, 6, True, "ranks"),
    (1_000_000, 6, True, "ranks"),
    (1_000_000, 6, True, "grid"),
    (1_000_000, 12, True, "ranks"),
    (1_000_000, 20, True, "ranks"),
]


def run() -> None:
    headings = ["Rows", "Candidates", "Ids", "Shape", "File MB", "Distinct ballots"]
    print_table([*headings, "CPU seconds", "Peak MB"], (_measured(*file) for file in FILES))


def _measured(rows: int, size: int, ids: bool, shape: str) -> tuple[object, ...]:
    with TemporaryDirectory() as folder:
        path = Path(folder) / "record.csv"
        with path.open("w") as file:
            file.writelines(lines(rows, size, ids, shape))
        output = subprocess.check_output([sys.executable, "-c", READ, path], text=True)
        voters, distinct, seconds, peak = map(float, output.split())
        if voters != rows:
            sys.exit(f"{rows:,} rows were read as {voters:,.0f} voters")
        return rows, size, ids, shape, path.stat().st_size / 1e6, int(distinct), seconds, peak


def lines(rows: int, size: int, ids: bool, shape: str) -> Iterator[str]:
    """Voters rank 1 to 5 candidates at random, which gives more distinct ballots than real ones."""
    chance = random.Random(0)
    names = [f'"Surname {number}, Given"' for number in range(1, size + 1)]
    header = names if shape == "grid" else [f"Rank {place + 1}" for place in range(RANKS)]
    yield ",".join(["Ballot ID"] * ids + ["Precinct", *header]) + "\n"
    for row in range(rows):
        ballot = chance.sample(names, chance.randint(1, RANKS))
        if shape == "grid":
            cells = [str(ballot.index(name) + 1) if name in ballot else "" for name in names]
        else:
            cells = ballot + ["undervote"] * (RANKS - len(ballot))
        yield ",".join([f"A-{row:08}"] * ids + [f"Ward {row % 200}", *cells]) + "\n"
