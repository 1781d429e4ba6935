"""The 240 small cases on two solvers

Every rule, action and schedule under `--method ilp`, within the default time limit. SCIP is far
slower on elections of so few voters, and gets every seventh case.
"""

import json
from collections.abc import Iterator

import groundswell as gs
from benchmarks.table import REFERENCE, print_table

SETTINGS = ("target", "rule", "diffusion", "action", "tie_break", "unique")


def run() -> None:
    headings = ["Solver", "Cases", "Proved at the listed cost", "Slowest, seconds", "In all"]
    print_table(headings, _rows())


def _rows() -> Iterator[tuple[object, ...]]:
    cases = list(map(json.loads, (REFERENCE / "small-cases.jsonl").read_text().splitlines()))
    for solver, chosen in (("cp-sat", cases), ("scip", cases[::7])):
        proved, seconds = 0, []
        for case in chosen:
            election = gs.Election.from_rankings(case["voters"], case["candidates"])
            settings = {name: case[name] for name in SETTINGS}
            result = gs.solve(election, method="ilp", solver=solver, **settings)
            proved += (result.status, result.cost) == ("optimal", case["cost"])
            seconds.append(result.seconds)
        yield solver, len(chosen), proved, max(seconds), sum(seconds)
