"""Replay results exactly, with no solver."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Unpack

from groundswell.api.inputs import ScenarioKeywords
from groundswell.api.saved import Saved, SavedMargin
from groundswell.errors import InputError, LimitError, PlanError, unknown
from groundswell.keywords import spelled_out
from groundswell.model.result import Result
from groundswell.naming import Names
from groundswell.problem import Problem
from groundswell.replay import judge, replay
from groundswell.scenario import Scenario


@dataclass(frozen=True)
class Check:
    """The verdict on one target's result."""

    target: str
    cost: int | None
    """As claimed; None when the result has no plan."""
    fault: str | None = None
    """Why the result is false; None when it holds."""


@dataclass(frozen=True)
class Verification:
    """True when every plan is legal, costs what it says and wins."""

    checks: tuple[Check, ...]
    faults: tuple[str, ...] = ()
    """What is false besides the plans, such as the number of voters or the margin."""

    @property
    def valid(self) -> bool:
        return not self.faults and not any(check.fault for check in self.checks)

    def __bool__(self) -> bool:
        return self.valid


@spelled_out()
def verify(election: object, results: object, **keywords: Unpack[ScenarioKeywords]) -> Verification:
    """Replay the plans in a `Result`, in `Results` or a `Margin`, or in a JSON file of them.

    `Results` and files carry their settings; a lone `Result` needs those that it was solved with.
    The keywords are the settings and reader options of `solve`. A replay shows that a plan wins at
    its cost; it cannot show that no plan is cheaper.
    """
    saved = Saved.of(results)
    scenario = saved.scenario(election, **keywords)
    scenario.diffusion.require_horizon()
    scenario.winners(scenario.society)  # a rule that does not fit the election is no plan's fault
    checks = tuple(
        Check(result.target, result.cost, _fault(scenario, result) or _false_claim(result, saved))
        for result in saved.results
    )
    return Verification(checks, tuple(_other_faults(scenario, saved)))


def _other_faults(scenario: Scenario, saved: Saved) -> Iterator[str]:
    if saved.voters not in (None, scenario.voters):
        yield f"the results are for {saved.voters:,} voters, and there are {scenario.voters:,}"
    if saved.margin is not None:
        yield from _margin_faults(scenario, saved.margin, saved.results)


def _margin_faults(
    scenario: Scenario, claim: SavedMargin, results: Sequence[Result]
) -> Iterator[str]:
    """The margin is 0 for a tie, and otherwise the cost of a challenger's cheapest plan."""
    margin, bound, winners = claim
    if margin is None and not results:
        return  # time ran out before anything was claimed
    if not _are_present_winners(scenario, winners):
        yield f"with no campaign, it is not {' and '.join(winners) or 'nobody'} who wins"
        return
    costs = [each.cost for each in results if each.cost is not None and (each.target,) != winners]
    shown = 0 if len(set(winners)) > 1 else min(costs, default=None)
    if margin != shown:
        proof = "no challenger has a plan" if shown is None else f"the replays show {shown}"
        yield f"the margin is given as {'unknown' if margin is None else margin}, but {proof}"
    elif margin is not None and (bound is None or bound > margin):
        yield f"a lower bound of {bound} does not fit a margin of {margin}"


def _are_present_winners(scenario: Scenario, winners: Sequence[str]) -> bool:
    """One type at a time, each must win in some order; that nobody else does is a solver's task."""
    if not set(winners) <= set(scenario.candidates):
        return False
    claimed, society = set(map(scenario.candidates.index, winners)), scenario.society
    if not scenario.diffusion.one_at_a_time:
        return judge(Problem(scenario, 0), society).winners == claimed
    hopeful = scenario.with_settings(diffusion="optimistic", unique=False)
    return all(judge(Problem(hopeful, winner), society).wins for winner in claimed)


def _false_claim(result: Result, saved: Saved) -> str | None:
    """How the result contradicts itself, if it does."""
    status, cost, bound = result.status, result.cost, result.lower_bound
    if cost is None:
        if result.plan:
            return "there are moves, but no cost"
        return (
            f"the status is {status}, with no cost" if status in ("optimal", "feasible") else None
        )
    if status in ("infeasible", "unknown"):
        return f"the status is {status}, yet there is a cost"
    if bound is not None and (bound > cost or (status == "optimal" and bound != cost)):
        return f"a lower bound of {bound} does not fit a cost of {cost} that is {status}"
    if saved.budget is not None and cost > saved.budget:
        return f"the cost of {cost} passes the budget of {saved.budget}"
    return None


def _fault(scenario: Scenario, result: Result) -> str | None:
    """How the replay contradicts the result, if it does."""
    if result.target not in scenario.candidates:
        return unknown("candidate", result.target, scenario.candidates)
    if result.cost is None:
        return None
    names = Names(scenario)
    problem = Problem(scenario, scenario.candidates.index(result.target))
    try:
        order = None if result.order is None else tuple(map(names.voter_type, result.order))
        replayed = replay(problem, names.plan(result.plan), order)
    except LimitError:
        raise
    except (InputError, PlanError) as error:
        return f"the plan is illegal: {error}"
    if replayed.cost != result.cost:
        return f"the plan is mispriced: it costs {replayed.cost}, not {result.cost}"
    winners = names.candidates(replayed.verdict.winners)
    shown = ", ".join(winners) or "nobody"
    if not replayed.verdict.wins:
        in_some_order = scenario.diffusion.one_at_a_time and order is None
        return "the plan loses" if in_some_order else f"the plan loses: it elects {shown}"
    # With no order given, the optimistic replay may win by another order than the solver's.
    comparable = order is not None or scenario.diffusion.schedule != "optimistic"
    if comparable and result.winners and set(result.winners) != set(winners):
        return f"the plan elects {shown}, not {', '.join(result.winners)}"
    return None
