"""Steady plans on large real elections

Borda, shifts and synchronous diffusion at the default limit, on three seeds, against the best cost
that release 1 ever found.
"""

import json
from collections.abc import Iterator
from typing import Any

import groundswell as gs
from benchmarks.table import ELECTIONS, REFERENCE, print_table

SEEDS = range(3)


def large_targets() -> list[dict[str, Any]]:
    lines = map(json.loads, (REFERENCE / "large-plans.jsonl").read_text().splitlines())
    return [line for line in lines if (ELECTIONS / line["file"]).exists()]


def run() -> None:
    seeds = [f"Seed {seed}" for seed in SEEDS]
    print_table(["File", "Target", "Listed", *seeds, "Worst / listed"], _rows())


def _rows() -> Iterator[tuple[object, ...]]:
    for line in large_targets():
        election = gs.read(path := ELECTIONS / line["file"])
        costs = [gs.solve(election, line["target"], seed=seed).cost for seed in SEEDS]
        yield f"`{path.stem}`", line["target"], line["best"], *costs, max(costs) / line["best"]
