"""What the search aims at: the target's condition or, where that is too long to check at each
step, one way to win. The replay judges by the rule itself."""

from contextlib import suppress
from itertools import permutations

from groundswell.errors import LimitError
from groundswell.model.conditions import Condition, all_of, any_of
from groundswell.model.society import Society, ballots_of
from groundswell.model.statistics import LinearTally
from groundswell.model.tally import Tally
from groundswell.problem import Problem
from groundswell.rules.bucklin import Bucklin
from groundswell.rules.condorcet import Condorcet
from groundswell.rules.copeland import Copeland
from groundswell.rules.irv import InstantRunoff
from groundswell.rules.kemeny import Kemeny
from groundswell.rules.maximin import Maximin
from groundswell.rules.positional import Plurality
from groundswell.rules.schulze import Schulze
from groundswell.rules.smith import Smith

MOST_CANDIDATES = {
    InstantRunoff: 6,
    Kemeny: 5,
    Bucklin: 14,
    Copeland: 14,
    Maximin: 14,
    Smith: 14,
    Schulze: 4,
}
"""For the rules whose conditions grow fast, how many candidates the search states them for."""
LONGEST_RUNOFF = 30
FINALISTS = 4


def goal_for(problem: Problem, society: Society) -> Condition:
    """`society` is a guess at the one that will vote."""
    rule, size, target = problem.scenario.rule, problem.scenario.size, problem.target
    tally = LinearTally(size)
    if size <= MOST_CANDIDATES.get(type(rule), size):
        with suppress(LimitError):
            return problem.condition
    if is_guesswork(problem):
        return _outlasting(problem, Tally(size, ballots_of(society)))
    if isinstance(rule, InstantRunoff | Bucklin):
        return 2 * tally.points(target, Plurality().scores(size)) > tally.voters
    return Condorcet().condition(tally, target, True)


def is_guesswork(problem: Problem) -> bool:
    """Whether the goal depends on the guess, and may hold for a plan that loses."""
    runoff = isinstance(problem.scenario.rule, InstantRunoff)
    return runoff and MOST_CANDIDATES[InstantRunoff] < problem.scenario.size <= LONGEST_RUNOFF


def _outlasting(problem: Problem, count: Tally) -> Condition:
    """The finalists of this count outlast the other rivals, and the target then wins.

    The order in which the others go is taken from the count, since it seldom matters.
    """
    target, tally = problem.target, LinearTally(count.size)
    remaining, rounds = frozenset(count.candidates), []
    while len(remaining) > FINALISTS:
        votes = count.first_preferences(remaining)
        loser = min(sorted(remaining - {target}), key=votes.__getitem__)
        rounds.append((tally.first_preferences(remaining), loser))
        remaining -= {loser}
    early = [votes[c] >= votes[loser] + (c == target) for votes, loser in rounds for c in remaining]
    goes = InstantRunoff("index").eliminates
    endings = (
        all_of(goes(tally, remaining - set(order[:at]), loser) for at, loser in enumerate(order))
        for order in permutations(sorted(remaining - {target}))
    )
    return all_of([*early, any_of(endings)])
