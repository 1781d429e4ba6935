"""What tests share: reference data, seeded elections, and a short way to solve."""

import json
from pathlib import Path

import pytest

from groundswell.model.ballots import all_ballots
from groundswell.model.election import Election, find_candidate
from groundswell.problem import Problem
from groundswell.scenario import Scenario
from groundswell.solvers.core.options import Options
from groundswell.solvers.core.scheduler import Entry, Scheduler
from groundswell.solvers.solve import run_search, solve_problem

ROOT = Path(__file__).parent.parent
REFERENCE = ROOT / "tests" / "reference"
SETTINGS = ("rule", "diffusion", "action", "tie_break", "unique", "rounds")
ACTIONS = ["shift", "swap", "replace", "add", "delete"]
SCHEDULES = ["none", "sync", "optimistic", "pessimistic"]

PAPER_EXAMPLE = Election.from_rankings(
    {"a>b>c": 21, "b>a>c": 10, "b>c>a": 10, "c>b>a": 21, "c>a>b": 42, "a>c>b": 42}
)
FOOLED_A_MIP_SOLVER = Election(
    ("a", "b", "c"), dict(zip(all_ballots(3, False), [60, 311, 66, 159, 106, 298], strict=True))
)


def real_election(name):
    """The path of a real ballot file. They are other people's work, and lie beside the checkout."""
    path = ROOT.parent / "shared" / "elections" / name
    if not path.exists():
        pytest.skip(f"third-party ballot file {name} is not in ../shared/elections")
    return path


def reference(name):
    return [json.loads(line) for line in (REFERENCE / name).read_text().splitlines()]


def problem_of(source, target, **settings):
    scenario = Scenario.of(source).with_settings(**settings)
    return Problem(scenario, find_candidate(target, scenario.candidates))


def small_case(case):
    """The problem in one line of small-cases.jsonl."""
    election = Election.from_rankings(case["voters"], case["candidates"])
    return problem_of(election, case["target"], **{k: case[k] for k in SETTINGS if k in case})


def solved(problem, method, **options):
    return solve_problem(problem, Options(method=method, **{"time_limit": 120, **options}))


def rules_for(size):
    scores = ",".join(str(place * place) for place in reversed(range(size)))
    return [
        *("plurality", "borda", "veto", "approval:2", f"scores:{scores}", "copeland"),
        *("maximin", "condorcet", "smith", "schulze", "bucklin", "irv", "kemeny"),
    ]


def random_election(random, size, types, heaviest, truncated=False):
    """Up to `types` distinct ballots, each with 1 to `heaviest` voters; the rest are empty."""
    ballots = list(all_ballots(size, truncated))
    chosen = random.sample(ballots, min(types, len(ballots)))
    names = tuple("abcdefghijkl"[:size])
    return Election(names, {ballot: random.randint(1, heaviest) for ballot in chosen})


def run_alone(search, start):
    """Run the method that `start` builds, with no other."""
    run_search(search, lambda _: Scheduler(search, [Entry("alone", start)]).run())
    return search
