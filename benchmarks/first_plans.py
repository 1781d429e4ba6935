"""A plan first

How often, and how soon, the default portfolio has a replayed plan for the candidate who is third
in first preferences, on each real PrefLib file of 3 to 12 candidates. With `add` and `replace`,
every rule is tried under every schedule. With the other actions a plan need not exist, and the
rules take turns.
"""

from collections.abc import Iterator
from itertools import cycle

import groundswell as gs
from benchmarks.table import ELECTIONS, print_table
from groundswell.model.society import ballots_of
from groundswell.model.tally import Tally
from groundswell.problem import Problem
from groundswell.scenario import Scenario
from groundswell.solvers.core.options import Options
from groundswell.solvers.core.state import SearchState
from groundswell.solvers.solve import run_search

SECONDS = 5
RULES = ["plurality", "borda", "veto", "approval:2", "copeland", "maximin", "condorcet", "smith"]
RULES += ["bucklin", "irv", "schulze", "kemeny"]
SCHEDULES = ["none", "sync", "optimistic", "pessimistic"]


class FirstPlan(SearchState):
    """A search that is over once it has a plan."""

    @property
    def settled(self) -> bool:
        return self.best is not None or super().settled


def run() -> None:
    headings = ["Action", "Schedule", "Runs", "With a plan", "Proved to have none", "Slowest s"]
    print_table(headings, _rows())


def _rows() -> Iterator[tuple[object, ...]]:
    elections = map(gs.read, sorted(ELECTIONS.glob("preflib/*.[st]o[ci]")))
    scenarios = [Scenario.of(each) for each in elections if 3 <= len(each.candidates) <= 12]
    turns = cycle(RULES)
    for action in ("add", "replace", "shift", "swap", "delete"):
        for schedule in SCHEDULES:
            searches = [
                first_plan(scenario, rule=rule, action=action, diffusion=schedule)
                for scenario in scenarios
                for rule in (RULES if action in ("add", "replace") else [next(turns)])
            ]
            times = [seconds for found, _, seconds in searches if found]
            none = sum(impossible for _, impossible, _ in searches)
            yield action, schedule, len(searches), len(times), none, max(times, default=None)


def first_plan(scenario: Scenario, **settings: str) -> tuple[bool, bool, float]:
    """Whether there is a plan in time, whether there is proved to be none, and the seconds."""
    everyone = range(scenario.size)
    votes = Tally(scenario.size, ballots_of(scenario.society)).first_preferences(everyone)
    third = sorted(everyone, key=votes.__getitem__, reverse=True)[2]
    problem = Problem(scenario.with_settings(**settings), third)
    run_search(search := FirstPlan(problem, Options(time_limit=SECONDS)))
    return search.best is not None, search.best is None and search.settled, search.improved_at
