"""What each rule but instant runoff counts, as figures of which the highest is best."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import singledispatch
from typing import NamedTuple

from groundswell.model.tally import Tally
from groundswell.rules.bucklin import Bucklin
from groundswell.rules.copeland import Copeland
from groundswell.rules.kemeny import Kemeny
from groundswell.rules.maximin import Maximin
from groundswell.rules.positional import Approval, Plurality, Positional

MOST_IN_KEMENY_RANKING = 12
"""Beyond this, ranking the losers too can take far longer than finding the winners."""


class Scores(NamedTuple):
    measure: str
    """What the figures are."""
    rounds: Sequence[Mapping[int, float]]


@singledispatch
def scores(rule: object, tally: Tally) -> Scores:
    """Rules that keep no score of their own are shown by their head-to-head contests."""
    wins = {c: sum(tally.margin(c, x) > 0 for x in tally.others(c)) for c in tally.candidates}
    return Scores("Rivals beaten head to head", [wins])


@scores.register
def _positional(rule: Positional, tally: Tally) -> Scores:
    return Scores("Votes" if isinstance(rule, Plurality) else "Points", [_points(rule, tally)])


@scores.register
def _copeland(rule: Copeland, tally: Tally) -> Scores:
    wins = {c: n / 2 if n % 2 else n // 2 for c, n in rule.half_points(tally).items()}
    return Scores("Head-to-head wins; a tie counts one half", [wins])


@scores.register
def _maximin(rule: Maximin, tally: Tally) -> Scores:
    return Scores("Worst head-to-head margin", [rule.worst_margins(tally)])


@scores.register
def _bucklin(rule: Bucklin, tally: Tally) -> Scores:
    depths = [_points(Approval(1), tally)]
    while len(depths) < tally.size - 1 and 2 * max(depths[-1].values()) <= tally.voters:
        depths.append(_points(Approval(len(depths) + 1), tally))
    return Scores("Votes down to the depth that decides", depths)


@dataclass(frozen=True)
class _Among(Tally):
    """The margins among some candidates of a whole tally, numbered afresh."""

    whole: Tally
    members: list[int]

    def margin(self, candidate: int, rival: int) -> int:
        return self.whole.margin(self.members[candidate], self.members[rival])


@scores.register
def _kemeny(rule: Kemeny, tally: Tally) -> Scores:
    if tally.size > MOST_IN_KEMENY_RANKING:
        return scores(None, tally)
    # What follows the winner in a Kemeny ranking is a Kemeny ranking of the rest.
    rest, below = list(tally.candidates), {}
    while rest:
        first = rest.pop(min(rule.winners(_Among(len(rest), {}, tally, rest))))
        below[first] = len(rest)
    return Scores("Rivals placed lower in a Kemeny ranking", [dict(sorted(below.items()))])


def _points(rule: Positional, tally: Tally) -> dict[int, int]:
    points = rule.scores(tally.size)
    return {c: tally.points(c, points) for c in tally.candidates}
