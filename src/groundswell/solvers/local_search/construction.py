"""Construction heuristics, which need only the replay, and so serve every rule, action and process.

A *push* is an all-out campaign of one simple kind, with its most promising changes first. When one
wins, bisection looks for a short beginning of it that wins too.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from itertools import chain
from math import inf

from groundswell.actions.add import Add
from groundswell.actions.replace import Replace
from groundswell.actions.swap import Swap
from groundswell.model.ballots import Ballot, promoted
from groundswell.model.plan import Change, Plan, plan_of
from groundswell.problem import Problem
from groundswell.solvers.core.method import Stepwise
from groundswell.solvers.core.state import SearchState
from groundswell.solvers.local_search.brief import BriefReplay

Push = list[tuple[Change, int]]

NAME = "construction"
HALVINGS = 20
PATIENCE, LONG_PATIENCE = 0.02, 0.3
"""The share of the time left that may go to improving on a first plan. It is long where the
annealing may bring nothing: under `pessimistic` its plans are often too hard to prove, and under
chance it takes few steps on more than `MANY_TYPES`."""
MANY_TYPES = 2000


class DoNothing(Stepwise):
    """Judges the empty plan. A search of orders that takes long is tried again, for longer."""

    def steps(self) -> Iterator[None]:
        replay = BriefReplay(self.search)
        while not replay.offer(Counter(), "replay") and replay.gave_up:
            replay.seconds *= 3
            yield
        _prove_first_bound(self.search)


class Construction(Stepwise):
    def steps(self) -> Iterator[None]:
        if self.search.options.method == "search":
            BriefReplay(self.search).offer(Counter(), "search")
            yield
        yield from _simple_plans(self.search)


def try_doing_nothing(search: SearchState) -> None:
    """Replay the empty plan, however long that takes."""
    search.offer(Counter(), "replay")
    _prove_first_bound(search)


def _prove_first_bound(search: SearchState) -> None:
    """The empty plan has been judged. If it lost, and nothing is free, plans cost at least 1."""
    if search.best is not None and not search.best.cost:
        search.prove(0, "replay", certified=True)
    elif search.ceiling >= 0 and search.problem.scenario.cheapest_step:
        search.prove(1, "replay", certified=True)


def try_simple_plans(search: SearchState, patience: float = PATIENCE) -> None:
    """Offer the plans that are easy to build. They are seldom the cheapest."""
    for _ in _simple_plans(search, patience):
        pass


def _simple_plans(search: SearchState, patience: float = PATIENCE) -> Iterator[None]:
    scenario = search.problem.scenario
    slow_draws = scenario.by_chance and len(scenario.society) > MANY_TYPES
    if slow_draws or scenario.diffusion.schedule == "pessimistic":
        patience = LONG_PATIENCE
    enough = search.seconds + patience * search.remaining
    replay = BriefReplay(search)
    for push in filter(None, _pushes(search.problem)):
        losing, winning = 0, _affordable(search, push)
        if not winning or not replay.offer(_beginning(push, winning), NAME):
            winning = 0
        for _ in range(HALVINGS):
            yield
            if winning - losing > 1 and search.seconds < enough and not search.over:
                middle = (losing + winning) // 2
                won = replay.offer(_beginning(push, middle), NAME)
                losing, winning = (losing, middle) if won else (middle, winning)
        if search.over or (search.best is not None and search.seconds >= enough):
            return


def champions(problem: Problem) -> list[Ballot]:
    """Complete rankings led by the target, in which each rival takes each other place once.

    The first is as close as can be to the most popular ballot.
    """
    scenario, target = problem.scenario, problem.target
    popular = max(scenario.society, key=scenario.society.__getitem__).ballot
    rivals = [c for c in dict.fromkeys((*popular, *range(scenario.size))) if c != target]
    return [(target, *rivals[turn:], *rivals[:turn]) for turn in range(max(len(rivals), 1))]


def _pushes(problem: Problem) -> Iterator[Push]:
    scenario, target = problem.scenario, problem.target
    led = champions(problem)
    bullet: list[Ballot] = [(target,)] if scenario.truncated else []
    favourites, replaces = [bullet or led[:1], led], Replace() in scenario.actions
    # These come first since they win wherever first places suffice, with a short proof.
    for ballots in favourites:
        yield from _floods(problem, ballots)
    if replaces:
        yield _converted(problem, lambda _: favourites[0])
    yield (lifted := _converted(problem, lambda ballot: [promoted(ballot, target, scenario.size)]))
    yield (recruited := list(_recruited(problem)))
    yield (purged := _converted(problem, lambda ballot: [] if ballot[0] == target else [None]))
    yield (listed := list(_listed(problem)))
    if not replaces and Swap() in scenario.actions:
        yield _converted(problem, lambda _: led[:1])
    if replaces or Swap() in scenario.actions:
        yield _converted(problem, lambda _: led)
    if sum(map(bool, (lifted, recruited, purged, listed))) > 1:
        yield _within_stock(problem, chain(listed, recruited, lifted, purged))
    yield from _lone_survivor(problem)


def _converted(problem: Problem, into: Callable[[Ballot], Iterable[Ballot | None]]) -> Push:
    """Deal all voters out to their destinations, where the campaign can take them there."""
    push, dealt, rival = [], 0, _leading_rival(problem)
    for (group, ballot), voters in problem.scenario.society.items():
        destinations = list(into(ballot))
        for turn, destination in enumerate(destinations):
            share = (voters + (turn + dealt) % len(destinations)) // len(destinations)
            change = Change(group, ballot, destination)
            cost = problem.campaign.cost(change) if share and destination != ballot else None
            if cost is not None:
                push.append((cost / _gain(problem, change, rival), -voters, change, share))
        dealt += voters
    return [(change, share) for *_, change, share in sorted(push, key=lambda entry: entry[:2])]


def _floods(problem: Problem, ballots: list[Ballot]) -> Iterator[Push]:
    """Enough new voters, in the cheapest group, to outweigh all the present ones."""
    scenario = problem.scenario
    if Add() in scenario.actions and not problem.campaign.recruits:
        group = min(range(len(scenario.groups)), key=lambda index: scenario.groups[index].price)
        voters = scenario.size * scenario.voters + 1
        yield [(Change(group, None, ballot), voters) for ballot in ballots]


def _recruited(problem: Problem) -> Iterator[tuple[Change, int]]:
    """The latent voters who put the target first, or can be made to."""
    for index, group in enumerate(problem.scenario.groups):
        for ballot, voters in group.latent.items():
            lifted = promoted(ballot, problem.target, problem.scenario.size)
            if problem.campaign.cost(change := Change(index, None, lifted, ballot)) is not None:
                yield change, voters


def _listed(problem: Problem) -> Push:
    """The listed moves that favour the target, each for as many voters as it can take."""
    scenario = problem.scenario
    helpful = [move for move in scenario.listed if _rise(problem, move.change, problem.target) > 0]
    helpful.sort(key=lambda move: -_rise(problem, move.change, problem.target))
    plenty = scenario.size * scenario.voters + 1
    return _within_stock(problem, ((move.change, plenty) for move in helpful))


def _lone_survivor(problem: Problem) -> Iterator[Push]:
    """Delete all but the type that likes the target best."""
    society = problem.scenario.society
    kept = min(
        society, key=lambda own: (_place(problem, own.ballot, problem.target), -len(own.ballot))
    ).ballot
    yield _converted(problem, lambda ballot: [] if ballot == kept else [None])


def _within_stock(problem: Problem, push: Iterable[tuple[Change, int]]) -> Push:
    left = {(group, ballot): voters for (group, ballot), voters in problem.scenario.society.items()}
    kept = []
    for change, voters in push:
        if change.source is not None:
            voters = min(voters, left.setdefault((change.group, change.source), 0))
            left[change.group, change.source] -= voters
        kept.append((change, voters))
    return kept


def _leading_rival(problem: Problem) -> int:
    """The candidate with the most first preferences, the target aside."""
    votes: Counter[int] = Counter()
    for (_, ballot), voters in problem.scenario.society.items():
        votes[ballot[0]] += voters * (ballot[0] != problem.target)
    return max(votes, key=votes.__getitem__)


def _place(problem: Problem, ballot: Ballot | None, candidate: int) -> float:
    """No ballot at all is as good as one with the candidate halfway down."""
    last = problem.scenario.size - 1
    if ballot is None:
        return last / 2
    return ballot.index(candidate) if candidate in ballot else last


def _rise(problem: Problem, change: Change, candidate: int) -> float:
    return _place(problem, change.source, candidate) - _place(
        problem, change.destination, candidate
    )


def _gain(problem: Problem, change: Change, rival: int) -> float:
    """The places that the target gains, and half of those that the rival loses."""
    return max(_rise(problem, change, problem.target) - _rise(problem, change, rival) / 2, 0) + 1


def _affordable(search: SearchState, push: Push) -> int:
    """How many voters the longest beginning takes whose cost would be news."""
    left, taken = search.cutoff, 0
    if left >= 0:
        for change, voters in push:
            each = left < inf and search.problem.campaign.cost(change)
            if each and each * voters > left:
                return taken + int(left // each)
            left, taken = left - (each or 0) * voters, taken + voters
    return taken


def _beginning(push: Push, voters: int) -> Plan:
    changes = []
    for change, most in push:
        changes.append((change, min(most, voters)))
        voters -= min(most, voters)
    return plan_of(changes)
