"""Write the proof of a margin's lower bound, in the format of docs/reference/certificates.md.

Each challenger's tree is walked again, depth first, with the cutoff just below the bound.
"""

from collections.abc import Iterator
from dataclasses import replace
from math import floor, inf
from typing import Any

import numpy as np

from groundswell.certificates import contest_of
from groundswell.certificates.checker import FORMAT, KIND
from groundswell.errors import SolverError
from groundswell.problem import Problem
from groundswell.scenario import Scenario
from groundswell.solvers.core.options import Options
from groundswell.solvers.core.state import SearchState
from groundswell.solvers.irv.integers import TOLERANCE
from groundswell.solvers.irv.piles import Lead, Pile, Piles
from groundswell.solvers.irv.relaxation import Relaxation
from groundswell.solvers.irv.tree import Node, OrderTree

Step = dict[str, Any]


def certify(scenario: Scenario, winner: int | None, bound: int | None) -> dict[str, Any]:
    """The certificate that no campaign cheaper than `bound`, or none at all, elects another."""
    contest, piles = contest_of(scenario), Piles.of(scenario)
    cutoff, proofs = inf if bound is None else bound - 1, []
    for challenger in range(scenario.size):
        if challenger != winner and bound != 0:
            search = SearchState(Problem(scenario, challenger), Options(time_limit=0), cutoff)
            proofs.append({"challenger": challenger, "steps": [*_Writer(search, piles).steps()]})
    return {
        "certificate": KIND,
        "format": FORMAT,
        "candidates": list(contest.candidates),
        "actions": sorted(contest.actions),
        "tie_break": contest.tie_break,
        "winner": winner,
        "bound": bound,
        "proofs": proofs,
    }


class _Writer:
    def __init__(self, search: SearchState, piles: Piles) -> None:
        self._search, self._cutoff, self._tree = search, search.cutoff, OrderTree(search, piles)

    def steps(self) -> Iterator[Step]:
        waiting = [self._tree.root]
        while waiting:
            node = waiting.pop()
            if not node.is_open(self._cutoff):
                yield from self._close(node)
                continue
            children, pair, exclusion = self._tree.expand(node)
            if self._search.best is not None:
                raise SolverError("a replayed plan beats the bound, so it has no certificate")
            if pair:
                yield {"before": list(pair)}
            if exclusion:
                (loser, rivals, _), excluded, _ = exclusion
                # Earlier candidates first, so that no pair is decided before its own step.
                for other in sorted(excluded, key=lambda c: (len(node.order.earlier[c]), c)):
                    yield {"before": [loser, other]}
                    yield self._counting_leaf(loser, [*rivals, other])
            waiting += reversed(children)

    def _close(self, node: Node) -> Iterator[Step]:
        if node.counted is not None and node.bound > self._cutoff:
            loser, rivals, _ = self._tree.counting.dearest(node.order, node.counted)[1]
            yield self._counting_leaf(loser, rivals)
        else:
            yield from self._program_leaves(node)

    def _counting_leaf(self, loser: int, rivals: list[int]) -> Step:
        leads, swing = [[loser, c, 1] for c in rivals], self._tree.counting.swing(len(rivals))
        return {"leads": leads, "splits": [], "voters": 0, "cost": swing}

    def _program_leaves(self, node: Node) -> Iterator[Step]:
        """The relaxation's duals; where it is too weak, split on a pile that is fractional."""
        ledger, _ = self._tree.write(node.leads)
        program = ledger.finished()
        solution = Relaxation(program, self._search).solve(program)
        if solution is None:
            elastic = program.elastic()
            solution = Relaxation(elastic, self._search).solve(elastic)
            if solution is None or not program.refuted_by(solution.duals):
                raise SolverError("rounding in a linear program left a case with no certificate")
            multipliers, cost = program.multipliers(solution.duals)[0], 0
        elif program.bound(solution.duals) > self._cutoff:
            multipliers, cost = program.multipliers(solution.duals)
        else:
            votes = ledger.votes + solution.point[: len(ledger.piles)]
            distances = np.abs(votes - np.rint(votes))
            if distances.max() <= TOLERANCE:
                raise SolverError("a case needs a finer split than a certificate can state")
            split = int(distances.argmax())
            yield from self._split(node, ledger.piles[split], floor(votes[split]))
            return
        times, pairs = multipliers[ledger.lead_rows].tolist(), node.pairs
        yield {
            "leads": [[*pair, each] for pair, each in zip(pairs, times, strict=False) if each],
            "splits": times[len(pairs) :],
            "voters": multipliers[ledger.voters_row[0]],
            "cost": cost,
        }

    def _split(self, node: Node, pile: Pile, most: int) -> Iterator[Step]:
        yield {"round": sorted(pile.remaining), "candidate": pile.candidate, "at_most": most}
        empty = Pile(frozenset({self._search.problem.target}), node.pairs[0].loser)
        at_most = Lead(empty, pile, -most)
        for side in (at_most, at_most.negated()):
            yield from self._program_leaves(replace(node, demands=(*node.demands, side)))
