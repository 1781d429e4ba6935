"""Start-up

The wall time of whole commands, from a cold cache of kernels and from a warm one. Runs alternate
with release 1's, and the median is shown.
"""

from collections.abc import Iterator
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from time import perf_counter

from benchmarks.previous import TODAY, python, release_1
from benchmarks.table import ROOT, print_table

SOLVE = ["solve", str(ROOT / "examples" / "paper.soc")]
COMMANDS = [
    ("`--help`", ["--help"], 5),
    ("the first `solve`, which compiles", SOLVE, 1),
    ("a small `solve` after that", SOLVE, 31),
    ("the same with `--json`", [*SOLVE, "--json"], 31),
]


def run() -> None:
    with release_1() as previous, TemporaryDirectory() as cache:
        print_table(["Command", "Release 1, s", "Today, s", "Ratio"], _rows(previous, cache))


def _rows(previous: Path, cache: str) -> Iterator[tuple[object, ...]]:
    for label, arguments, repeats in COMMANDS:
        pairs = [
            [_seconds(source, arguments, cache) for source in (previous, TODAY)]
            for _ in range(repeats)
        ]
        then, now = map(median, zip(*pairs, strict=True))
        yield label, then, now, now / then


def _seconds(source: Path, arguments: list[str], cache: str) -> float:
    start = perf_counter()
    python(source, "-m", "groundswell", *arguments, NUMBA_CACHE_DIR=cache)
    return perf_counter() - start
