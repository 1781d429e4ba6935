"""Conditions for a win that are quick to state, where the rule's own takes too long."""

from contextlib import suppress

from groundswell.errors import LimitError
from groundswell.model.conditions import NEVER, Condition
from groundswell.model.statistics import LinearTally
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
    Schulze: 4,
    Kemeny: 5,
    InstantRunoff: 6,
    Bucklin: 14,
    Copeland: 14,
    Maximin: 14,
    Smith: 14,
}
"""For the rules whose conditions grow fast, up to how many candidates they count as short."""


def is_short(problem: Problem) -> bool:
    size = problem.scenario.size
    return size <= MOST_CANDIDATES.get(type(problem.scenario.rule), size)


def exact_condition(problem: Problem, if_long: bool = False) -> Condition | None:
    """The target's condition. None if it passes a limit, or is long and not wanted `if_long`."""
    with suppress(LimitError):
        if if_long or is_short(problem):
            return problem.condition
    return None


def sufficient_condition(problem: Problem) -> Condition:
    """A short condition under which the target is sure to win alone, or `NEVER`."""
    kind, size, target = type(problem.scenario.rule), problem.scenario.size, problem.target
    if kind not in MOST_CANDIDATES:
        return NEVER
    tally = LinearTally(size)
    firsts = tally.points(target, Plurality().scores(size))
    if kind is Bucklin:
        return 2 * firsts > tally.voters
    beats_all = Condorcet().condition(tally, target, True)
    # With over a third of the first preferences, the target is one of the last two in a runoff.
    return beats_all & (3 * firsts > tally.voters) if kind is InstantRunoff else beats_all
