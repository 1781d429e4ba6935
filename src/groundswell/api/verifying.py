"""Replay results, and check a certificate, with no solver."""

import os
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Unpack

from groundswell.api.inputs import ScenarioKeywords
from groundswell.api.saved import Saved, SavedMargin
from groundswell.certificates import contest_of, read_certificate
from groundswell.certificates.checker import Claim, Refused, check
from groundswell.display import Tabular
from groundswell.errors import InputError, LimitError, PlanError, unknown
from groundswell.keywords import spelled_out
from groundswell.model.result import Result, WinRate
from groundswell.model.society import Society
from groundswell.naming import Names
from groundswell.problem import Problem
from groundswell.replay import apply, judge, price
from groundswell.scenario import Scenario
from groundswell.solvers.chance.testing import refutes, retest


@dataclass(frozen=True)
class Check:
    """The verdict on one target's result.

    Attributes
    ----------
    target
        The candidate's name.
    cost
        As claimed; None when the result has no plan.
    fault
        Why the result is false; None when it holds.
    win_rate
        Under chance, the plan's rate on new draws.

    Examples
    --------
    >>> import groundswell as gs
    >>> result = gs.solve("examples/paper.soc", "b")
    >>> check = gs.verify("examples/paper.soc", result).checks[0]
    >>> check.target, check.cost, check.fault
    ('b', 30, None)
    """

    target: str
    cost: int | None
    fault: str | None = None
    win_rate: WinRate | None = None


@dataclass(frozen=True)
class Verification(Tabular):
    """True when every plan is legal, costs what it says and wins, and any certificate holds.

    Attributes
    ----------
    checks
        One for each result.
    faults
        What is false besides the plans, such as the number of voters, the margin or its proof.
    certified
        What the certificate proves: a `winner` and a `bound`. None without one that holds.
    scenario
        The election and the settings under which it was checked.

    Examples
    --------
    >>> import groundswell as gs
    >>> verification = gs.verify("examples/paper.soc", gs.solve("examples/paper.soc"))
    >>> bool(verification), len(verification.checks), verification.faults
    (True, 3, ())
    """

    checks: tuple[Check, ...]
    faults: tuple[str, ...] = ()
    certified: Claim | None = None
    scenario: Scenario | None = field(default=None, repr=False, compare=False)

    @property
    def valid(self) -> bool:
        return not self.faults and not any(check.fault for check in self.checks)

    def __bool__(self) -> bool:
        return self.valid


@spelled_out()
def verify(
    election: object,
    results: object,
    *,
    certificate: str | os.PathLike[str] | None = None,
    **keywords: Unpack[ScenarioKeywords],
) -> Verification:
    """Check saved results against the ballots, exactly and with no solver.

    A replay shows that a plan wins at its cost. Only a certificate shows that none is cheaper.
    Under chance, a plan's rate is measured again on new draws.

    Parameters
    ----------
    election
        An `Election`, a `Scenario`, a path, or another library's ballots.
    results
        A `Result`, `Results` or a `Margin`, or the path of their JSON. All but a lone `Result`
        carry their settings.
    certificate
        The path of the proof that `margin` wrote for its lower bound.
    **keywords
        The settings and reader options of `solve`, in place of those saved with the results.

    Returns
    -------
    Verification
        True if all holds; otherwise its `checks` and `faults` say what does not.

    Raises
    ------
    InputError
        If a file cannot be read, is of another election, or the settings have no certificate.

    Examples
    --------
    >>> import groundswell as gs
    >>> close = gs.margin("examples/trees.abif", rule="irv")
    >>> gs.verify("examples/trees.abif", close).valid
    True
    >>> gs.verify("examples/trees.abif", close, rule="plurality").valid
    False
    """
    saved = Saved.of(results)
    scenario = saved.scenario(election, **keywords)
    scenario.diffusion.require_horizon()
    scenario.winners(scenario.society)  # a rule that does not fit the election is no plan's fault
    faults, certified = list(_other_faults(scenario, saved)), None
    if certificate is not None:
        try:
            certified = _certified(scenario, saved, certificate)
        except Refused as refusal:
            faults.append(f"the certificate does not hold: {refusal}")
    checks = tuple(_check(scenario, result, saved) for result in saved.results)
    return Verification(checks, tuple(faults), certified, scenario)


def _certified(scenario: Scenario, saved: Saved, path: str | os.PathLike[str]) -> Claim:
    """What the certificate proves, which must be no less than the results claim."""
    if saved.margin is None:
        raise InputError("a certificate is for the results of margin, not of solve", saved.file)
    claim = check(contest_of(scenario), read_certificate(path))
    _, bound, winners = saved.margin
    if bound != 0 and (claim.winner,) != winners:
        raise Refused(f"it is for a win by {claim.winner or 'nobody'}")
    if claim.bound is not None and (bound is None or claim.bound < bound):
        claimed = "that no campaign is enough" if bound is None else f"{bound:,}"
        raise Refused(f"it proves a bound of {claim.bound:,}, and the results claim {claimed}")
    return claim


def _check(scenario: Scenario, result: Result, saved: Saved) -> Check:
    if result.target not in scenario.candidates:
        stranger = unknown("candidate", result.target, scenario.candidates)
        return Check(result.target, result.cost, stranger)
    fault = rate = None
    if result.cost is not None:
        problem = Problem(scenario, scenario.candidates.index(result.target))
        try:
            fault, rate = _replay(problem, result)
        except LimitError:
            raise
        except (InputError, PlanError) as error:
            fault = f"the plan is illegal: {error}"
    fault = fault or _false_claim(result, saved)
    if scenario.by_chance and not fault and result.lower_bound != 0:
        fault = "under chance no bound is proved, yet one is given"
    return Check(result.target, result.cost, fault, rate)


def _other_faults(scenario: Scenario, saved: Saved) -> Iterator[str]:
    if saved.voters not in (None, scenario.voters):
        yield f"the results are for {saved.voters:,} voters, and there are {scenario.voters:,}"
    if saved.margin is not None:
        yield from _margin_faults(scenario.certain, saved.margin, saved.results)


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


def _replay(problem: Problem, result: Result) -> tuple[str | None, WinRate | None]:
    """How the plan contradicts the result, if it does; and under chance its rate on new draws."""
    scenario = problem.scenario
    plan = Names(scenario).plan(result.plan)
    society = apply(scenario, plan)
    if (cost := price(problem, plan)) != result.cost:
        return f"the plan is mispriced: it costs {cost}, not {result.cost}", None
    if not scenario.by_chance:
        return _loss(problem, society, result), None
    rate, wanted = retest(problem, plan), float(scenario.chance)
    if refutes(rate, wanted):
        return f"the plan wins only {rate.rate:.3f} of {rate.samples:,} draws, not {wanted:g}", rate
    if result.win_rate is None or result.win_rate.low < wanted:
        return f"the saved win rate does not show a chance of {wanted:g}", rate
    return None, rate


def _loss(problem: Problem, society: Society, result: Result) -> str | None:
    """How the diffusion and the count after the plan contradict the result, if they do."""
    scenario, names = problem.scenario, Names(problem.scenario)
    order = None if result.order is None else tuple(map(names.voter_type, result.order))
    verdict = judge(problem, society, order)
    winners = names.candidates(verdict.winners)
    shown = ", ".join(winners) or "nobody"
    if not verdict.wins:
        in_some_order = scenario.diffusion.one_at_a_time and order is None
        return "the plan loses" if in_some_order else f"the plan loses: it elects {shown}"
    # With no order given, the optimistic replay may win by another order than the solver's.
    comparable = order is not None or scenario.diffusion.schedule != "optimistic"
    if comparable and result.winners and set(result.winners) != set(winners):
        return f"the plan elects {shown}, not {', '.join(result.winners)}"
    return None
