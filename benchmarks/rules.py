"""Rules and schedules

The share proved within the default limit, and the slowest proof. Each random election has 1,000
voters, and its target is the candidate with the lowest Borda score.
"""

from collections.abc import Iterator

import groundswell as gs
from benchmarks.table import print_table

RULES = [
    *("plurality", "borda", "veto", "approval:2", "copeland", "maximin"),
    *("condorcet", "smith", "schulze", "bucklin", "irv", "kemeny"),
]
SCHEDULES = ["none", "sync", "optimistic", "pessimistic"]
ELECTIONS = 2


def run() -> None:
    for size in (3, 4):
        print_table([f"{size} candidates", *SCHEDULES], _rows(size))


def _rows(size: int) -> Iterator[list[str]]:
    elections = [gs.generate("ic", candidates=size, voters=1000, seed=s) for s in range(ELECTIONS)]
    for rule in RULES:
        yield [rule, *(_cell(elections, rule, schedule) for schedule in SCHEDULES)]


def _cell(elections: list[gs.Election], rule: str, schedule: str) -> str:
    results = [gs.solve(each, _weakest(each), rule=rule, diffusion=schedule) for each in elections]
    proved = [result.seconds for result in results if result.status in ("optimal", "infeasible")]
    return f"{len(proved)}/{len(results)}" + (f", {max(proved):.2g} s" if proved else "")


def _weakest(election: gs.Election) -> str:
    def places(candidate: int) -> int:
        return sum(ballot.index(candidate) * voters for ballot, voters in election.ballots.items())

    return election.candidates[max(range(len(election.candidates)), key=places)]
