from collections.abc import Callable, Iterable
from dataclasses import dataclass
from itertools import permutations

import numpy as np

from groundswell.limits import Limit
from groundswell.model.conditions import Condition, all_of, any_of
from groundswell.model.statistics import LinearTally
from groundswell.model.tally import Tally
from groundswell.rules.smith import Smith

CANDIDATES = Limit(9, "candidates for Schulze as a linear condition")

Join = Callable[[Iterable[Condition]], Condition]


@dataclass(frozen=True)
class Schulze:
    """A path's strength is its least margin. A winner's strongest path to each rival is at least
    as strong as that rival's strongest path back."""

    name = "schulze"

    def winners(self, tally: Tally) -> frozenset[int]:
        # Only the Smith set can win, and no strongest path between its members leaves it.
        members = sorted(Smith().winners(tally))
        strength = np.array([[tally.margin(a, b) for b in members] for a in members])
        for via in range(len(members)):
            strength = np.maximum(strength, np.minimum.outer(strength[:, via], strength[via]))
        return frozenset(members[i] for i in np.flatnonzero((strength >= strength.T).all(axis=1)))

    def condition(self, tally: LinearTally, target: int, unique: bool) -> Condition:
        """Every strength is some pair's margin, so paths are compared at each margin as a level.

        A winner has a path to a rival at every positive level at which the rival has one back.
        Beating is transitive, so a sole winner beats each rival: at some level, only it has a path.
        """
        CANDIDATES.check(tally.size)
        margins = {pair: tally.margin(*pair) for pair in permutations(tally.candidates, 2)}
        rivals, levels = tally.others(target), []
        for level in margins.values():
            strong = {pair: margin >= level for pair, margin in margins.items()}
            weak_back = {(b, a): ~link for (a, b), link in strong.items()}
            reached = _paths(strong, target, rivals, any_of, all_of)
            cut_off = _paths(weak_back, target, rivals, all_of, any_of)
            levels.append((level > 0, reached, cut_off))
        if unique:
            return all_of(
                any_of(all_of([counts, reached[r], cut[r]]) for counts, reached, cut in levels)
                for r in rivals
            )
        return all_of(
            ~counts | all_of(reached[r] | cut[r] for r in rivals) for counts, reached, cut in levels
        )


def _paths(
    links: dict[tuple[int, int], Condition], start: int, ends: list[int], some: Join, every: Join
) -> dict[int, Condition]:
    """For each end: that on `some` path from the start, `every` link holds (Floyd and Warshall)."""
    paths = dict(links)
    for done, via in enumerate(ends, 1):
        for a in (start, *ends[done:]):
            for b in ends:
                if b not in (a, via):
                    paths[a, b] = some([paths[a, b], every([paths[a, via], paths[via, b]])])
    return {end: paths[start, end] for end in ends}
