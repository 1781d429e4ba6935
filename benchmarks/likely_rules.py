"""Likely plans under each rule

For Burlington's runner-up, and in the scenario `ages`: 95% turnout, and the default time limit.
"""

import sys
from collections.abc import Iterator
from itertools import product

import groundswell as gs
from benchmarks.draws import BURLINGTON
from benchmarks.table import print_table

RUNNERS_UP = {"borda": "Kiss", "irv": "Wright", "copeland": "Kiss", "plurality": "Kiss"}


def run() -> None:
    headings = ["Election", "Rule", "Action", "Target", "Cost", "Rate", "Low end", "Draws"]
    print_table(headings, _rows())


def _rows() -> Iterator[tuple[object, ...]]:
    if BURLINGTON.exists():
        election = gs.read(BURLINGTON)
        for rule, action in product(RUNNERS_UP, ["shift", "replace"]):
            result = gs.solve(election, RUNNERS_UP[rule], rule=rule, action=action, turnout=0.95)
            yield "Burlington", rule, action, *_cells(result)
    else:
        print(f"{BURLINGTON.name} is absent", file=sys.stderr)
    ages = gs.read("ages")
    loser = min(gs.chances(ages, turnout=0.95), key=lambda chance: chance.rate).candidate
    yield "`ages`", ages.rule.name, ages.action, *_cells(gs.solve(ages, loser, turnout=0.95))


def _cells(result: gs.Result) -> tuple[object, ...]:
    if (rate := result.win_rate) is None:
        return result.target, "none", None, None, None
    return result.target, result.cost, rate.rate, rate.low, rate.samples
