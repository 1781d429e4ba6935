"""What the search aims at: the target's condition or, where that is too long to check at each
step, one way to win. The replay judges by the rule itself."""

from itertools import permutations

from groundswell.goals import exact_condition, is_short, sufficient_condition
from groundswell.model.conditions import NEVER, Condition, all_of, any_of
from groundswell.model.society import Society, ballots_of
from groundswell.model.statistics import LinearTally
from groundswell.model.tally import Tally
from groundswell.problem import Problem
from groundswell.rules.condorcet import Condorcet
from groundswell.rules.irv import InstantRunoff
from groundswell.rules.kemeny import Kemeny
from groundswell.rules.maximin import Maximin
from groundswell.rules.schulze import Schulze
from groundswell.rules.smith import Smith

LONGEST_RUNOFF = 30
FINALISTS = 4
ELECT_THE_UNBEATEN = (Kemeny, Maximin, Schulze, Smith)
"""Under these rules, whoever loses to nobody head to head is among the winners."""


def goal_for(problem: Problem, society: Society) -> Condition:
    """`society` is a guess at the one that will vote."""
    size = problem.scenario.size
    if (exact := exact_condition(problem)) is not None:
        return exact
    if is_guesswork(problem):
        return _outlasting(problem, Tally(size, ballots_of(society)))
    if type(problem.scenario.rule) in ELECT_THE_UNBEATEN and not problem.scenario.unique:
        tally, target = LinearTally(size), problem.target
        return all_of(tally.margin(target, rival) >= 0 for rival in tally.others(target))
    if (sufficient := sufficient_condition(problem)) is not NEVER:
        return sufficient
    return Condorcet().condition(LinearTally(size), problem.target, True)


def is_guesswork(problem: Problem) -> bool:
    """Whether the goal depends on the guess, and may hold for a plan that loses."""
    runoff = isinstance(problem.scenario.rule, InstantRunoff)
    return runoff and not is_short(problem) and problem.scenario.size <= LONGEST_RUNOFF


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
