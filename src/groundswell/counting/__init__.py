"""The count as an official would show it: no campaign and no diffusion."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import zip_longest
from typing import NamedTuple

from groundswell.counting.runoff import Stage, deciding_tie, runoff
from groundswell.counting.scores import scores
from groundswell.display import Plottable
from groundswell.model.ballots import named
from groundswell.model.society import Society, ballots_of
from groundswell.model.tally import Tally
from groundswell.rules.condorcet import Condorcet
from groundswell.rules.irv import InstantRunoff
from groundswell.scenario import Scenario


@dataclass(frozen=True)
class Round:
    """One round of a count.

    Attributes
    ----------
    tally
        The votes, or the rule's score, of each candidate who is still in, in candidate order.
    eliminated
        Who goes out after this round: one candidate under instant runoff, until two are left.
    exhausted
        The ballots so far that rank nobody who is still in.
    transfers
        The votes that each candidate receives from the one who goes out.

    Examples
    --------
    >>> import groundswell as gs
    >>> gs.count("examples/trees.abif", rule="irv").rounds[1].eliminated
    ('Birch',)
    """

    tally: Mapping[str, float]
    eliminated: tuple[str, ...] = ()
    exhausted: int = 0
    transfers: Mapping[str, int] = field(default_factory=dict)


class DecidingTie(NamedTuple):
    """A tie for last in an instant runoff, on which the winner depends."""

    round: int
    """From 1."""
    tied: tuple[str, ...]
    possible_winners: tuple[str, ...]


@dataclass(frozen=True, kw_only=True, repr=False)
class Count(Plottable):
    """The count of an election under one rule. `count` makes one.

    Attributes
    ----------
    rounds
        Under instant runoff, one for each candidate who goes out, and the final. Under Bucklin,
        one for each depth. Otherwise, one.
    winners
        Several if they tie, and none if the rule elects nobody.
    measure
        What the figures in a tally are, such as "Votes" or "Points".
    deciding_tie
        The tie that decides the winner, if one does: its `round`, the `tied` candidates and the
        `possible_winners`.
    notes
        Cautions, such as that no rule was given and that the rule matters.

    Examples
    --------
    >>> import groundswell as gs
    >>> counted = gs.count("examples/trees.abif", rule="irv")
    >>> counted.winners, len(counted.rounds)
    (('Maple',), 3)
    """

    scenario: Scenario
    rounds: tuple[Round, ...]
    winners: tuple[str, ...]
    measure: str
    deciding_tie: DecidingTie | None = None
    notes: tuple[str, ...] = ()
    reader: Mapping[str, object] = field(default_factory=dict)
    _tally: Tally

    @cached_property
    def margins(self) -> tuple[tuple[int, ...], ...]:
        """The head-to-head matrix in candidate order: by how many voters a row beats a column."""
        everyone = self._tally.candidates
        return tuple(tuple(self._tally.margin(a, b) for b in everyone) for a in everyone)

    @cached_property
    def condorcet_winner(self) -> str | None:
        """The candidate who beats every other head to head, if there is one."""
        return next((self.scenario.candidates[c] for c in Condorcet().winners(self._tally)), None)

    @cached_property
    def standing(self) -> tuple[str, ...]:
        """Every candidate, best first: the winners, then by the last round and figure reached."""
        reached = {
            name: (name in self.winners, number, votes)
            for number, each in enumerate(self.rounds)
            for name, votes in each.tally.items()
        }
        return tuple(sorted(reached, key=reached.__getitem__, reverse=True))

    @property
    def is_runoff(self) -> bool:
        """Whether candidates go out round by round."""
        return isinstance(self.scenario.rule, InstantRunoff)

    def __repr__(self) -> str:
        rule = self.scenario.rule.name
        return f"Count(rule={rule!r}, winners={self.winners}, rounds={len(self.rounds)})"


def count_society(scenario: Scenario, society: Society, favoured: int | None = None) -> Count:
    """Under the tie-break "any", ties fall the favoured candidate's way."""
    tally, names = Tally(scenario.size, ballots_of(society)), scenario.candidates
    winners, tie = named(tuple(sorted(scenario.rule.winners(tally))), names), None
    if isinstance(scenario.rule, InstantRunoff):
        stages = runoff(tally, favoured if scenario.rule.tie_break == "any" else None)
        measure, rounds = "Votes", _runoff_rounds(stages, tally.voters, names)
        if found := deciding_tie(tally, stages):
            index, possible = found
            tied = named(tuple(stages[index].tied), names)
            tie = DecidingTie(index + 1, tied, named(tuple(sorted(possible)), names))
    else:
        measure, figures = scores(scenario.rule, tally)
        rounds = [Round({names[c]: score for c, score in each.items()}) for each in figures]
    return Count(
        scenario=scenario,
        rounds=tuple(rounds),
        winners=winners,
        measure=measure,
        deciding_tie=tie,
        _tally=tally,
    )


def _runoff_rounds(stages: Sequence[Stage], voters: int, names: Sequence[str]) -> list[Round]:
    rounds = []
    for (votes, loser), following in zip_longest(stages, stages[1:]):
        later = following.votes if following else {}
        rounds.append(
            Round(
                tally={names[c]: number for c, number in votes.items()},
                eliminated=(names[loser],) if following else (),
                exhausted=voters - sum(votes.values()),
                transfers={names[c]: later[c] - votes[c] for c in later if later[c] > votes[c]},
            )
        )
    return rounds
