"""The margin of victory under a positional rule, by which the paper's heuristics judge a plan."""

from typing import NamedTuple

import numpy as np

from groundswell.solvers.evaluate.simulator import Simulation, Simulator, settle
from groundswell.solvers.jit.decorators import Ints, inner


class Margin(NamedTuple):
    simulator: Simulator
    leads: Ints
    """For each rival and type, the target's points less the rival's."""
    final: Ints
    """Scratch: the weights after diffusion."""


def build_margin(simulation: Simulation, scores: tuple[int, ...], target: int) -> Margin:
    points = np.full((len(scores), len(simulation.types)), scores[-1], dtype=np.int64)
    for own, (_, ballot) in enumerate(simulation.types):
        points[list(ballot), own] = scores[: len(ballot)]
    leads = points[target] - np.delete(points, target, axis=0)
    return Margin(simulation.simulator, leads, simulation.padded([]))


@inner
def margin_of_victory(margin: Margin, weights: Ints) -> int:
    """After these weights have diffused, the target's points less the best rival's."""
    final = margin.final
    for own in range(len(final)):
        final[own] = weights[own]
    settle(margin.simulator, final, 0)
    least = 2**63 - 1
    for rival in range(len(margin.leads)):
        lead = 0
        for own in range(len(final)):
            lead += margin.leads[rival, own] * final[own]
        least = min(least, lead)
    return least
