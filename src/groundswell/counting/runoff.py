"""An instant runoff as an official counts it, pile by pile, and the ties that matter to it."""

from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from itertools import accumulate
from typing import NamedTuple

from groundswell.errors import LimitError
from groundswell.model.ballots import Ballot
from groundswell.model.tally import Tally
from groundswell.rules.irv import InstantRunoff


class Stage(NamedTuple):
    votes: dict[int, int]
    loser: int
    """In the last stage, the runner-up."""

    @property
    def tied(self) -> list[int]:
        """Those with the fewest votes."""
        return [c for c, votes in self.votes.items() if votes == self.votes[self.loser]]


def runoff(tally: Tally, favoured: int | None = None) -> list[Stage]:
    """The stages until two are left. Of those tied for last the lowest index goes, unless that
    would cost the favoured candidate the win."""
    piles: dict[int, list[Ballot]] = {candidate: [] for candidate in tally.candidates}
    votes, stages = dict.fromkeys(piles, 0), []
    moving = list(tally.ballots)
    while True:
        for ballot in moving:
            if (choice := next((c for c in ballot if c in piles), None)) is not None:
                piles[choice].append(ballot)
                votes[choice] += tally.ballots[ballot]
        stage = Stage(dict(votes), min(votes, key=votes.__getitem__))
        if favoured is not None and _is_open(stage):
            harmless = (c for c in stage.tied if favoured in _may_win(tally, votes.keys() - {c}))
            stage = stage._replace(loser=next(harmless, stage.loser))
        stages.append(stage)
        if len(piles) <= 2:
            return stages
        moving = piles.pop(stage.loser)
        del votes[stage.loser]


def deciding_tie(tally: Tally, stages: Sequence[Stage]) -> tuple[int, frozenset[int]] | None:
    """The last stage whose tie could have fallen so that another wins, and all who could win."""
    with suppress(LimitError):
        for index, stage in reversed(list(enumerate(stages))):
            if _is_open(stage) and len(winners := _may_win(tally, stage.votes)) > 1:
                return index, winners
    return None


def _is_open(stage: Stage) -> bool:
    """Whether there is a tie for last whose outcome can matter."""
    if len(tied := stage.tied) < 2 or not stage.votes[stage.loser]:
        return False
    # A tail whose votes together are below the next candidate's goes out first in any order.
    rising = sorted(stage.votes.values())
    tails = zip(accumulate(rising), rising[1:], strict=False)
    return not any(tail < following for tail, following in list(tails)[len(tied) - 1 :])


def _may_win(tally: Tally, remaining: Collection[int]) -> frozenset[int]:
    return InstantRunoff("any").winners(Tally(tally.size, _among(tally.ballots, remaining)))


def _among(ballots: Mapping[Ballot, int], remaining: Collection[int]) -> Counter[Ballot]:
    kept: Counter[Ballot] = Counter()
    for ballot, voters in ballots.items():
        if rest := tuple(c for c in ballot if c in remaining):
            kept[rest] += voters
    return kept
