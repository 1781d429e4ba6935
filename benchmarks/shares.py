"""The default portfolio against the search alone

One target from each large real election, for 5 seconds. The rules and actions take turns.
"""

from collections.abc import Iterator
from itertools import cycle

import groundswell as gs
from benchmarks.plans import large_targets
from benchmarks.table import ELECTIONS, print_table

SECONDS = 5
RULES = ["kemeny", "irv", "copeland", "plurality", "maximin", "bucklin", "schulze"]
ACTIONS = ["swap", "shift", "replace"]


def run() -> None:
    print_table(["File", "Rule", "Action", "`search`", "`auto`", "Ratio"], _rows())


def _rows() -> Iterator[tuple[object, ...]]:
    rules, actions = cycle(RULES), cycle(ACTIONS)
    for file, target in {line["file"]: line["target"] for line in large_targets()}.items():
        election = gs.read(path := ELECTIONS / file)
        for _ in range(2):
            settings = {"rule": next(rules), "action": next(actions)}
            alone, auto = (
                gs.solve(election, target, method=method, time_limit=SECONDS, **settings).cost
                for method in ("search", "auto")
            )
            ratio = auto / alone if auto and alone else None
            yield f"`{path.stem}`", *settings.values(), alone, auto, ratio
