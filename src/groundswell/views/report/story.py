"""What happens to a society, step by step: the election, a campaign, and then diffusion."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from math import ceil
from typing import NamedTuple

from groundswell.diffusion.process import Process
from groundswell.model.ballots import Ballot
from groundswell.model.plan import Order, Plan
from groundswell.model.result import Result
from groundswell.model.society import Society, as_cast, ballots_of
from groundswell.naming import Names
from groundswell.problem import Problem
from groundswell.replay import apply, judge_world
from groundswell.scenario import Scenario
from groundswell.views.report.standings import Standings, standings
from groundswell.views.report.turns import Turn, turns
from groundswell.views.sentences import counted, describe_process, listed, step_noun

MOST_STEPS = 30
"""A longer diffusion is shown several rounds at a time."""


class Flow(NamedTuple):
    """A way that voters went. An added voter has no source, and a deleted one no destination."""

    group: int
    source: Ballot | None
    destination: Ballot | None


@dataclass(frozen=True)
class Step:
    title: str
    event: str
    """What has just happened, in a sentence."""
    society: Society
    ballots: Counter[Ballot]
    """Those that the society casts, whatever their group."""
    flows: Counter[Flow]
    standings: Standings
    campaign: bool = False


@dataclass(frozen=True)
class Story:
    target: int | None
    """None for the election left to itself."""
    steps: tuple[Step, ...]
    caveat: str
    """What the story leaves out, when it is one of many."""

    @property
    def span(self) -> tuple[float, float]:
        """A range that holds 0 and every step's standings, so that all share one axis."""
        values = [0, *(row.value for step in self.steps for row in step.standings.rows)]
        return min(values), max(values)


def tell(scenario: Scenario, result: Result | None = None) -> Story:
    """Play out a result's plan, or no plan."""
    society, process, order = scenario.society, scenario.diffusion.process, None
    target = None if result is None else scenario.candidates.index(result.target)

    def step(title: str, event: str, flows: Counter[Flow], campaign: bool = False) -> Step:
        standing = standings(scenario, society, target)
        return Step(title, event, as_cast(society), ballots_of(society), flows, standing, campaign)

    steps = [step("The election", "The ballots as they were cast.", Counter())]
    if result is not None:
        plan = Names(scenario).plan(result.plan)
        society = apply(scenario, plan)
        steps.append(step("The campaign", _campaign_event(plan), _campaign_flows(plan), True))
        process, order = _winning_run(scenario, society, result)
    run = list(turns(replace(scenario.diffusion, process=process), society, order))
    stride = ceil(len(run) / MOST_STEPS) or 1
    for start in range(0, len(run), stride):
        stretch = run[start : start + stride]
        society, flows = _played(society, stretch)
        steps.append(step(_title(scenario, stretch), _diffusion_event(flows, stretch), flows))
    return Story(target, tuple(steps), _caveat(scenario, target, bool(run)))


def _winning_run(
    scenario: Scenario, society: Society, result: Result
) -> tuple[Process, Order | None]:
    """A process, and an order where it matters, under which the plan wins."""
    if scenario.by_chance:
        return scenario.diffusion.process, None
    if len(scenario.worlds) == 1:
        order = None if result.order is None else map(Names(scenario).voter_type, result.order)
        return scenario.worlds[0], None if order is None else tuple(order)
    problem = Problem(scenario, scenario.candidates.index(result.target))
    verdicts = ((world, judge_world(problem, world, society)) for world in scenario.worlds)
    return next((world, verdict.order) for world, verdict in verdicts if verdict.wins)


def _title(scenario: Scenario, stretch: Sequence[Turn]) -> str:
    noun, first, last = step_noun(scenario), stretch[0].number, stretch[-1].number
    which = f"{noun} {first:,}" if first == last else f"{noun}s {first:,} to {last:,}"
    return f"Diffusion {which}"


def _played(society: Society, stretch: Sequence[Turn]) -> tuple[Society, Counter[Flow]]:
    weights = Counter(society)
    flows: Counter[Flow] = Counter()
    for _, moves in stretch:
        leaving = {source: weights.pop(source) for source in moves}
        for source, voters in leaving.items():
            weights[moves[source]] += voters
            flows[Flow(source.group, source.ballot, moves[source].ballot)] += voters
    return weights, flows


def _campaign_flows(plan: Plan) -> Counter[Flow]:
    flows: Counter[Flow] = Counter()
    for change, voters in plan.items():
        flows[Flow(change.group, change.source, change.destination)] += voters
    return flows


def _campaign_event(plan: Plan) -> str:
    added = sum(voters for change, voters in plan.items() if change.source is None)
    removed = sum(voters for change, voters in plan.items() if change.destination is None)
    deeds = [
        ("changes", plan.total() - added - removed, "ballot"),
        ("adds", added, "voter"),
        ("removes", removed, "voter"),
    ]
    done = [f"{verb} {counted(number, noun)}" for verb, number, noun in deeds if number]
    return f"The campaign {listed(done)}."


def _diffusion_event(flows: Counter[Flow], stretch: Sequence[Turn]) -> str:
    if len(stretch) > 1:
        return f"Voters change their ballot {flows.total():,} times."
    verb = "changes" if flows.total() == 1 else "change"
    return f"{counted(flows.total(), 'voter')} of {counted(len(flows), 'type')} {verb} ballot."


def _caveat(scenario: Scenario, target: int | None, anyone_moves: bool) -> str:
    schedule, parts = scenario.diffusion.schedule, describe_process(scenario)
    if scenario.sampling is not None and schedule != "none":
        parts.append(
            "Every uncertain arc is present in this run."
            if target is None or scenario.by_chance
            else "This is one of the sampled networks on which the plan wins."
        )
    if schedule != "none" and not anyone_moves:
        parts.append("No opinion spreads: no type can move.")
    elif scenario.diffusion.one_at_a_time:
        parts.append("Types move one at a time, and this is one possible order.")
        if target is None:
            parts.append("Another may end differently.")
        elif schedule != "pessimistic":
            parts.append("The plan may lose in another.")
        else:
            parts.append("The plan wins in all of them.")
    return " ".join(parts)
