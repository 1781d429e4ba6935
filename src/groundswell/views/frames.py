"""Each public object as the records of a data frame. Ballots are text, as in "a > b > c"."""

from collections.abc import Iterable, Sequence
from functools import singledispatch
from typing import NamedTuple

from groundswell.api.verifying import Verification
from groundswell.counting import Count
from groundswell.model.ballots import Ranking
from groundswell.model.election import Election
from groundswell.model.result import Result, WinRate
from groundswell.naming import Names
from groundswell.scenario import Scenario
from groundswell.solvers.chance.results import Chances, CostCurve
from groundswell.solvers.results import Results
from groundswell.trajectory import Trajectory
from groundswell.views.sentences import ballot_text


class Records(NamedTuple):
    columns: list[str]
    data: list[Sequence[object]]


@singledispatch
def records(shown: object) -> Records:
    raise TypeError(f"a {type(shown).__name__} has no data frame")


@records.register
def _result(result: Result) -> Records:
    rows = ((_text(m.source), _text(m.destination), m.voters, m.group) for m in result.plan)
    return _records("from to voters", rows, optional="group")


@records.register
def _results(results: Results) -> Records:
    still = {name: result.cost for name, result in results.without_diffusion.items()}
    rows = (
        (
            r.target,
            r.status,
            r.cost,
            r.lower_bound,
            r.method,
            r.seconds,
            still.get(r.target),
            *_rate(r.win_rate),
        )
        for r in results
    )
    columns = "target status cost lower_bound method seconds"
    return _records(columns, rows, optional="cost_without rate low high samples")


@records.register
def _count(count: Count) -> Records:
    rows = (
        (number, name, votes, each.transfers.get(name, 0), name in each.eliminated, each.exhausted)
        for number, each in enumerate(count.rounds, 1)
        for name, votes in each.tally.items()
    )
    return _records("round candidate votes transfer eliminated exhausted", rows)


@records.register
def _trajectory(trajectory: Trajectory) -> Records:
    rows = (
        (step, _text(ranking), voters, group)
        for step, state in enumerate(trajectory.states)
        for ranking, voters, group in state
    )
    return _records("step ballot voters", rows, optional="group")


@records.register
def _chances(chances: Chances) -> Records:
    rows = ((each.candidate, each.rate, each.low, each.high) for each in chances)
    return _records("candidate rate low high", rows)


@records.register
def _curve(curve: CostCurve) -> Records:
    rows = ((point.cost, *_rate(point.win_rate)) for point in curve.points)
    return _records("cost rate low high samples", rows)


@records.register
def _verification(verification: Verification) -> Records:
    rows = [(check.target, check.cost, check.fault) for check in verification.checks]
    return _records("target cost fault", [*rows, *((None, None, f) for f in verification.faults)])


@records.register(Election)
@records.register(Scenario)
def _society(source: Election | Scenario) -> Records:
    scenario = Scenario.of(source)
    types = zip(
        map(Names(scenario).named_type, scenario.society), scenario.society.values(), strict=True
    )
    rows = ((_text(ranking), voters, group) for (ranking, group), voters in types)
    return _records("ballot voters", rows, optional="group")


def _records(columns: str, rows: Iterable[Sequence[object]], optional: str = "") -> Records:
    """The optional columns come last, and each is kept only if some row has a value for it."""
    data, names = list(rows), [*columns.split(), *optional.split()]
    kept = [
        place
        for place in range(len(names))
        if place < len(columns.split()) or any(row[place] is not None for row in data)
    ]
    return Records([names[n] for n in kept], [[row[n] for n in kept] for row in data])


def _text(ranking: Ranking | None) -> str | None:
    return None if ranking is None else ballot_text(ranking)


def _rate(rate: WinRate | None) -> tuple[float | None, ...]:
    return (None,) * 4 if rate is None else (rate.rate, rate.low, rate.high, rate.samples)
