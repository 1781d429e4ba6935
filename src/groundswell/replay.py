"""The judge of every plan: plain Python on exact numbers, sharing no code with the kernels."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from groundswell.diffusion.orders import Goal, endings, find_ending, follow
from groundswell.diffusion.process import Process
from groundswell.diffusion.schedules import synchronous
from groundswell.errors import PlanError
from groundswell.goals import exact_condition, sufficient_condition
from groundswell.model.ballots import Ballot, named
from groundswell.model.conditions import ALWAYS, Condition
from groundswell.model.plan import Order, Plan
from groundswell.model.society import Society, VoterType
from groundswell.problem import Problem
from groundswell.scenario import Scenario

Watch = Callable[[], None]
"""Called often during long work; it raises to stop that work."""


class Verdict(NamedTuple):
    wins: bool
    winners: frozenset[int]
    """Empty when a search of the one-at-a-time orders shows that the target does not win."""
    order: Order | None = None
    """Under `optimistic`, an order in which the target wins; under `pessimistic`, one in which it
    loses."""


@dataclass(frozen=True)
class Replayed:
    plan: Plan
    cost: int
    verdict: Verdict


def replay(
    problem: Problem, plan: Plan, order: Order | None = None, watch: Watch = lambda: None
) -> Replayed:
    """Price a plan and play it out. An illegal plan, or order, raises `PlanError`.

    Under `optimistic`, a given order is followed; without one, all orders are searched.
    """
    society = apply(problem.scenario, plan)
    return Replayed(plan, price(problem, plan), judge(problem, society, order, watch))


def price(problem: Problem, plan: Plan) -> int:
    cost = 0
    for change, voters in plan.items():
        each = problem.campaign.cost(change)
        if each is None:
            source, destination = (_text(problem.scenario, b) for b in change[1:3])
            raise PlanError(f"{problem.scenario.action} cannot turn {source} into {destination}")
        cost += each * voters
    return cost


def apply(scenario: Scenario, plan: Plan) -> Society:
    """The society once the plan is carried out, before diffusion."""
    taken: Counter[VoterType] = Counter()
    recruited: Counter[VoterType] = Counter()
    society = Counter(scenario.society)
    for (group, source, destination, latent), voters in plan.items():
        if not isinstance(voters, int) or voters <= 0:
            raise PlanError(f"a move must take a whole, positive number of voters, not {voters}")
        if source is not None:
            taken[VoterType(group, source)] += voters
        if latent is not None:
            recruited[VoterType(group, latent)] += voters
        if destination is not None:
            society[VoterType(group, destination)] += voters
    for (group, ballot), voters in taken.items():
        _check_supply(scenario, ballot, voters, scenario.groups[group].voters.get(ballot, 0))
    for (group, ballot), voters in recruited.items():
        _check_supply(scenario, ballot, voters, scenario.groups[group].latent.get(ballot, 0))
    society -= taken
    if not society:
        raise PlanError("the plan leaves no voter")
    return society


def judge(
    problem: Problem, society: Society, order: Order | None = None, watch: Watch = lambda: None
) -> Verdict:
    """Whether the target wins once this society has diffused."""
    scenario = problem.scenario
    if len(scenario.worlds) == 1:
        return judge_world(problem, scenario.worlds[0], society, order, watch)
    verdicts = [judge_world(problem, world, society, None, watch) for world in scenario.worlds]
    wins = Counter(winner for verdict in verdicts for winner in verdict.winners)
    return Verdict(
        wins=sum(verdict.wins for verdict in verdicts) >= scenario.worlds_needed,
        winners=frozenset(c for c, times in wins.items() if times >= scenario.worlds_needed),
    )


def judge_world(
    problem: Problem,
    process: Process,
    society: Society,
    order: Order | None = None,
    watch: Watch = lambda: None,
) -> Verdict:
    """Whether the target wins once this society has diffused by one process."""
    scenario, diffusion = problem.scenario, problem.scenario.diffusion
    diffusion.require_horizon()
    if diffusion.schedule == "sync":
        for later in synchronous(process, society, diffusion.rounds):
            society = later
            watch()
    elif diffusion.schedule == "optimistic" and order is not None:
        winners = scenario.winners(follow(process, society, order, diffusion.rounds))
        return Verdict(problem.is_won(winners), winners, order)
    elif diffusion.one_at_a_time:
        return _judge_orders(problem, process, society, watch)
    winners = scenario.winners(society)
    return Verdict(problem.is_won(winners), winners)


def _judge_orders(problem: Problem, process: Process, society: Society, watch: Watch) -> Verdict:
    scenario = problem.scenario
    rounds = scenario.diffusion.rounds
    if scenario.diffusion.schedule == "optimistic":
        won = find_ending(process, society, rounds, _goal(problem, wins=True), watch)
        if won is None:
            return Verdict(False, frozenset())
        return Verdict(True, scenario.winners(won.society), won.order)
    if lost := find_ending(process, society, rounds, _goal(problem, wins=False), watch):
        return Verdict(False, frozenset(), lost.order)
    always = set(scenario.winners(next(endings(process, society, rounds, watch)).society))
    for rival in always - {problem.target}:
        if find_ending(process, society, rounds, _goal(Problem(scenario, rival), False), watch):
            always.remove(rival)
    return Verdict(True, frozenset(always))


def _goal(problem: Problem, wins: bool) -> Goal:
    def met(society: Society) -> bool:
        return problem.is_won(problem.scenario.winners(society)) == wins

    def necessary(if_long: bool) -> Condition:
        exact = exact_condition(problem, if_long)
        known = ALWAYS if exact is None else exact if wins else ~exact
        return known if wins else ~sufficient_condition(problem) & known

    return Goal(problem.scenario.size, met, necessary)


def _check_supply(scenario: Scenario, ballot: Ballot, wanted: int, there: int) -> None:
    if wanted > there:
        raise PlanError(f"the plan takes {wanted} voters of {_text(scenario, ballot)}, of {there}")


def _text(scenario: Scenario, ballot: Ballot | None) -> str:
    return "no ballot" if ballot is None else " > ".join(named(ballot, scenario.candidates))
