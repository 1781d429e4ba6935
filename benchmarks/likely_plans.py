"""Likely plans

Plans that win nine times in ten at 95% turnout, on two threads at 30 s a target, against those of
the reference. Each rate is measured again, on 100,000 other draws.
"""

import json
import sys
from collections.abc import Iterator
from statistics import geometric_mean

import groundswell as gs
from benchmarks.table import ELECTIONS, REFERENCE, print_table

SECONDS = 30


def run() -> None:
    headings = ["Election", "Certain cost", "Listed cost", "Cost", "Ratio", "Rate", "Rate again"]
    print_table(headings, _rows())


def _rows() -> Iterator[tuple[object, ...]]:
    ratios = []
    for case in map(json.loads, (REFERENCE / "likely-plans.jsonl").read_text().splitlines()):
        if not (path := ELECTIONS / case["file"]).exists():
            print(f"{case['file']} is absent", file=sys.stderr)
            continue
        election, target = gs.read(path), case["target"]
        settings = {"turnout": case["turnout"], "chance": case["chance"], "threads": 2}
        result = gs.solve(election, target, time_limit=SECONDS, **settings)
        again = gs.chances(election, plan=result, draws=100_000, **settings)[target]
        ratios.append(result.cost / case["cost"])
        costs = case["certain_cost"], case["cost"], result.cost
        yield f"`{path.stem}`", *costs, ratios[-1], result.win_rate.rate, again.rate
    if ratios:
        yield "Geometric mean", None, None, None, geometric_mean(ratios), None, None
