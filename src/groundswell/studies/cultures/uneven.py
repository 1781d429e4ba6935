"""The culture in which each ranking's share is itself drawn, uniformly from 0 to 1."""

from collections import Counter
from dataclasses import dataclass

import numpy as np

from groundswell.model.ballots import Ballot, all_ballots, count_ballots
from groundswell.studies.cultures.stagewise import PLACES


@dataclass(frozen=True)
class Uneven:
    """The shares are scaled to add up to the voters, and rounded by largest remainders."""

    name = "uneven"

    def draw(self, random: np.random.Generator, size: int, voters: int) -> Counter[Ballot]:
        PLACES.check(count_ballots(size, False) * size)
        # Whole numbers keep the total exact, however many voters there are.
        shares = random.integers(1, 2**53, count_ballots(size, False)).tolist()
        total = sum(shares)
        weights, remainders = zip(*(divmod(share * voters, total) for share in shares), strict=True)
        ballots = list(all_ballots(size, False))
        drawn = Counter(dict(zip(ballots, weights, strict=True)))
        nearest = np.argsort(-np.array(remainders, np.float64), kind="stable")
        drawn.update(ballots[place] for place in nearest[: voters - sum(weights)])
        return +drawn
