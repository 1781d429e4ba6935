"""Compiled draws, sixteen at a time: turnout, diffusion, and each candidate's condition."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from groundswell.errors import LimitError
from groundswell.goals import is_short
from groundswell.model.conditions import NEVER, AtLeast, Condition, all_of
from groundswell.model.society import Society, VoterType
from groundswell.model.statistics import LinearTally
from groundswell.problem import Problem
from groundswell.replay import Watch
from groundswell.scenario import Scenario
from groundswell.solvers.chance.plain import Entropy, has_uncertain_influence, networks
from groundswell.solvers.chance.spreading import (
    Spreader,
    build_spreader,
    is_basic,
    seed_lanes,
    spread,
)
from groundswell.solvers.chance.tallies import Count
from groundswell.solvers.chance.variates import binomials
from groundswell.solvers.evaluate.batch import count_batch
from groundswell.solvers.evaluate.violation import Violation, build_violation, measure
from groundswell.solvers.jit.bundles import Bundle
from groundswell.solvers.jit.decorators import Ints, kernel
from groundswell.solvers.jit.vectors import WIDTH

CHUNK_WORK = 2**17
"""Draws times types in a chunk: a few milliseconds."""
NETWORKS = 2 * WIDTH
"""The chunk under uncertain influence, where each draw's network is built in Python."""
MOST_CONDITIONS = 40
"""With more candidates than this, stating every condition takes longer than counting."""


@dataclass(eq=False)
class Poll(Bundle):
    weights: Ints
    """For each type, before turnout."""
    wires: Ints
    """For each candidate, the wire of the violation that is 0 when they win."""
    wins: Ints


class CompiledDraws:
    """The compiled counterpart of `PlainDraws`, for one thread.

    Building one raises `LimitError` where compiled diffusion would be too large, or not exact.
    """

    def __init__(self, scenario: Scenario, society: Society, candidates: Sequence[int]) -> None:
        self._scenario, self._voters = scenario, sum(society.values())
        self._problems = [Problem(scenario, candidate) for candidate in candidates]
        self._types = types = sorted(society)
        if not is_basic(scenario):
            self._types = types = scenario.diffusion.process.reachable(types)
        self._resampled = has_uncertain_influence(scenario)
        self._spreader = self._build_spreader((0,), 1)
        batches = np.clip(CHUNK_WORK // WIDTH // len(types), 1, 256)
        self.chunk = NETWORKS if self._resampled else WIDTH * int(batches)
        stated = self._stated(types)
        self._count = Count(scenario.size, types) if stated is None else None
        self._violation = stated or build_violation(NEVER, types, scenario.size)
        wires = self._violation.inputs[self._violation.starts[-2] :].astype(np.int64)
        weights = np.array([society.get(own, 0) for own in types])
        self._poll = Poll(weights, wires, np.zeros_like(wires))

    def load(self) -> None:
        """Make the kernel's first call, which may compile it."""
        take_draws(self._spreader, self._poll, self._violation, 0, 0, 0)

    def wins(self, entropy: Entropy, draws: int, watch: Watch) -> Ints:
        watch()
        key = int(np.random.SeedSequence(entropy).generate_state(1, np.uint64)[0] >> np.uint64(1))
        if self._resampled:
            self._spreader = self._build_spreader(entropy, draws)
        if self._count is not None:
            return self._counted_in_python(self._count, key, draws, watch)
        self._poll.wins.fill(0)
        take_draws(self._spreader, self._poll, self._violation, key, 0, draws)
        return self._poll.wins.copy()

    def _counted_in_python(self, count: Count, key: int, draws: int, watch: Watch) -> Ints:
        finals = []
        for first in range(0, draws, WIDTH):
            take_draws(self._spreader, self._poll, self._violation, key, first, first + WIDTH)
            finals.append(self._spreader.batch.weights.T.astype(np.float64))
        wins = np.zeros(len(self._problems), np.int64)
        for tally in count.tallies(np.vstack(finals)[:draws]):
            watch()
            winners = self._scenario.rule.winners(tally)
            wins += [problem.is_won(winners) for problem in self._problems]
        return wins

    def _build_spreader(self, entropy: Entropy, draws: int) -> Spreader:
        scenario = self._scenario
        lanes = np.int32 if 2 * self._voters < 2**31 else np.int64
        worlds = networks(scenario, entropy, draws)
        spreader, exact = build_spreader(scenario, self._types, worlds, lanes)
        if not exact or not (is_basic(scenario) or self._voters <= 2 * scenario.voters + 10**5):
            raise LimitError("the counts of this diffusion outgrow 64 bits")
        return spreader

    def _stated(self, types: Sequence[VoterType]) -> Violation | None:
        """All candidates' conditions as the inputs of one gate, if they are short and exact."""
        scenario = self._scenario
        if scenario.size <= MOST_CONDITIONS and is_short(self._problems[0]):
            with suppress(LimitError):
                each = tuple(with_voters(p.condition, scenario.size) for p in self._problems)
                violation = build_violation(AtLeast(len(each), each), types, scenario.size)
                largest = np.abs(violation.worth).max(initial=0) * self._voters
                if np.abs(violation.coefficients).max(initial=0) * largest * scenario.size < 2**52:
                    return violation
        return None


def with_voters(condition: Condition, size: int) -> Condition:
    """When nobody takes part, nobody wins."""
    return all_of([condition, LinearTally(size).voters >= 1])


@kernel
def take_draws(
    spreader: Spreader, poll: Poll, violation: Violation, key: int, start: int, stop: int
) -> None:
    """Add to `poll.wins` those in the draws of this key from `start` to `stop`."""
    batch, dice = spreader.batch, spreader.dice
    for first in range(start, stop, WIDTH):
        seed_lanes(dice, key, first)
        for own in range(len(poll.weights)):
            voters, turnout = poll.weights[own], dice.turnouts[own]
            binomials(batch.weights[own], 0, WIDTH, voters, turnout, dice.streams)
            batch.living[own] = own
        count_batch(batch, violation, spread(spreader, len(poll.weights), first))
        measure(violation)
        for candidate in range(len(poll.wires)):
            for lane in range(min(WIDTH, stop - first)):
                poll.wins[candidate] += violation.wires[poll.wires[candidate], lane] == 0
