"""New ballots, without a variable for each ranking.

A ballot is written one candidate at a time. Each choice settles its vote in all the open rounds in
which that candidate stands. So ballots are paths through the sets of open rounds.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from groundswell.model.ballots import Ballot
from groundswell.model.statistics import Values
from groundswell.solvers.irv.ledger import Ledger
from groundswell.solvers.irv.piles import Round
from groundswell.solvers.irv.program import PLENTY

SETTLED = -1


class Choice(NamedTuple):
    """The ends are indices of sets of open rounds; set 0 has them all."""

    tail: int
    candidate: int
    head: int


class FreshBallots:
    """No path stops early: the target stands in every round, and a vote for it never hurts it."""

    def __init__(self, ledger: Ledger, target: int) -> None:
        states, self._choices = _choices(ledger, target)
        tails, candidates, heads = np.array(self._choices).T
        self._columns = ledger.variables(np.zeros_like(tails), PLENTY)
        rows = ledger.rows(np.zeros(len(states)), equal=True)
        self.supply = int(rows[0])
        """The row into which each column that buys a new ballot puts a 1."""
        ledger.terms(rows[tails], self._columns, -1)
        ledger.terms(rows[heads[heads != SETTLED]], self._columns[heads != SETTLED], 1)
        is_open = np.array([[r in state for state in (*states, ())] for r in ledger.rounds])
        settles = is_open[:, tails] & ~is_open[:, heads]
        ledger.move(self._columns, ledger.nobody, np.where(settles, candidates, ledger.nobody))

    def read(self, point: Values) -> Iterator[tuple[Ballot, int]]:
        """How the new ballots begin, and how many begin so."""
        flows = zip(self._choices, point[self._columns].tolist(), strict=True)
        left = {choice: flow for choice, flow in flows if flow}
        while left:
            path: list[Choice] = []
            while (state := path[-1].head if path else 0) != SETTLED:
                path.append(next(choice for choice in left if choice.tail == state))
            voters = min(left[choice] for choice in path)
            yield tuple(choice.candidate for choice in path), voters
            left = {c: rest for c, flow in left.items() if (rest := flow - voters * (c in path))}


def _choices(ledger: Ledger, target: int) -> tuple[list[frozenset[Round]], list[Choice]]:
    """The sets of open rounds, and the choices between them.

    A choice that neither wins a wanted vote nor settles a round that could cost one is never
    needed. The target is always a choice, so that every path can end.
    """
    wanted = {lead.ahead for lead in ledger.leads}
    risky = {lead.behind.remaining for lead in ledger.leads}
    named = {pile.candidate for pile in ledger.piles} | {target}
    # One candidate stands for all who have no pile and remain in the same rounds.
    others = sorted(frozenset().union(*ledger.rounds) - named)
    alike = {tuple(c in remaining for remaining in ledger.rounds): c for c in others}
    candidates = [*sorted(named), *alike.values()]
    states = [frozenset(ledger.rounds)]
    index = {states[0]: 0, frozenset(): SETTLED}
    choices = []
    for tail, state in enumerate(states):
        for candidate in candidates:
            settled = [remaining for remaining in state if candidate in remaining]
            if candidate == target or any(r in risky or (r, candidate) in wanted for r in settled):
                rest = state.difference(settled)
                if rest not in index:
                    index[rest] = len(states)
                    states.append(rest)
                choices.append(Choice(tail, candidate, index[rest]))
    return states, choices
