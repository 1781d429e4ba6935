"""The incremental evaluator: basic synchronous diffusion on large graphs, for one walker.

It holds every round of the walker's society. A change of weight can alter the choices of a type
and its neighbours alone, and those alter a few weights of the next round: so a trial takes time
that follows the size of the cascade, whatever the size of the election.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from groundswell.solvers.evaluate.basic import Indices, destination
from groundswell.solvers.evaluate.evaluator import REJECTED, Evaluator, Trial, conclude, evaluate
from groundswell.solvers.evaluate.violation import Violation, credit, measure
from groundswell.solvers.jit.bundles import Bundle
from groundswell.solvers.jit.decorators import Floats, Ints, implements, inner

DEEPEST = 60
"""Later rounds are ignored. They are very rare, and the replay has the last word."""
STATE = np.dtype([("depth", "i8"), ("logged", "i8"), ("stamp", "i8")])


@dataclass(eq=False)
class History(Bundle):
    """Rounds before `state.depth` are played. In the one after, nobody would move."""

    starts: Indices
    neighbours: Indices
    weights: Ints
    """For each round, the weights at its start."""
    choices: Indices
    """For each round and type, where its voters go. It means nothing for an empty type."""
    changes: Ints
    """Two rows in turn: the changes of weight for this round and for the next."""
    lists: Indices
    """Two rows in turn: the types that a round must look at again."""
    stamps: Ints
    """For each type, when it was last listed."""
    log: Ints
    """The (round, type, weight, choice) that the trial has overwritten."""
    totals: Floats
    """The final statistics before the trial."""
    state: NDArray[np.void]


class Incremental(NamedTuple):
    history: History


class IncrementalEvaluator(Evaluator):
    longest_run = 1000

    def build(self) -> Incremental:
        """It starts with a society of nobody."""
        graph = self.simulation.simulator
        types, layers = len(self.simulation.types), min(graph.rounds, DEEPEST) + 1
        history = History(
            starts=graph.starts,
            neighbours=graph.neighbours,
            weights=np.zeros((layers, types), np.int64),
            choices=np.zeros((layers, types), np.uint32),
            changes=np.zeros((2, types), np.int64),
            lists=np.zeros((2, types + 1), np.uint32),
            stamps=np.full(types, -1),
            log=np.zeros((layers * types, 4), np.int64),
            totals=np.zeros(len(self.violation.totals)),
            state=np.zeros(1, STATE),
        )
        return Incremental(history)

    def refresh(self) -> None:
        """Drop the last rounds in which nobody moves any more, since each trial would play them."""
        history = self.compiled.history
        depth = history.state["depth"]
        while depth[0] and np.array_equal(*history.weights[depth[0] - 1 : depth[0] + 1]):
            depth -= 1


@implements(evaluate, Incremental)
def _evaluate(incremental: Incremental, trial: Trial, violation: Violation) -> None:
    history = incremental.history
    state, layer, listed = history.state[0], 0, 0
    for i in range(trial.state[0].changes):
        own = trial.changed[i]
        if trial.weights[own, 0] != history.weights[0, own]:
            history.changes[0, own] = trial.weights[own, 0] - history.weights[0, own]
            listed = _enlist(history, layer, listed, own)
    while listed:
        listed = _disturb(history, layer, listed)
        state.stamp += 1
        if layer == state.depth and not _deepen(history, listed):
            _count(history, violation, listed)
            break
        listed = _play(history, layer, listed)
        layer += 1
    measure(violation)


@implements(conclude, Incremental)
def _conclude(incremental: Incremental, violation: Violation, fate: int) -> None:
    history = incremental.history
    state, log, kept = history.state[0], history.log, fate != REJECTED
    for entry in range(0 if kept else state.logged):
        layer, own = log[entry, 0], log[entry, 1]
        history.weights[layer, own], history.choices[layer, own] = log[entry, 2], log[entry, 3]
    for statistic in range(len(history.totals)):
        total = violation.totals[statistic, 0] if kept else history.totals[statistic]
        violation.totals[statistic, 0] = history.totals[statistic] = total
    state.logged = 0


@inner
def _enlist(history: History, layer: int, listed: int, own: int) -> int:
    """Add a type to a round's list unless it is there, and give the list's new length."""
    history.lists[layer & 1, listed] = own
    listed += history.stamps[own] != history.state[0].stamp
    history.stamps[own] = history.state[0].stamp
    return int(listed)


@inner
def _disturb(history: History, layer: int, listed: int) -> int:
    """Change the listed types' weights, and list the neighbours who hear of it."""
    weights, changes = history.weights[layer], history.changes[layer & 1]
    for i in range(listed):
        own = history.lists[layer & 1, i]
        if changes[own]:
            weights[own] += changes[own]
            for slot in range(history.starts[own], history.starts[own + 1]):
                if weights[history.neighbours[slot]]:
                    listed = _enlist(history, layer, listed, history.neighbours[slot])
    return listed


@inner
def _play(history: History, layer: int, listed: int) -> int:
    """Let the listed types choose again, and list the changes that this makes to the next round."""
    weights, later, following = history.weights[layer], history.changes[~layer & 1], 0
    for i in range(listed):
        own = history.lists[layer & 1, i]
        change, old = history.changes[layer & 1, own], history.choices[layer, own]
        new = destination(history, weights, own) if weights[own] else old
        if change or new != old:
            _log(history, layer, own)
            history.choices[layer, own] = new
            later[old] -= weights[own] - change
            later[new] += weights[own]
            following = _enlist(history, layer + 1, following, old)
            following = _enlist(history, layer + 1, following, new)
    return following


@inner
def _deepen(history: History, listed: int) -> bool:
    """If somebody would move after the last round, add a round in which nobody did so far."""
    layer = history.state[0].depth
    weights = history.weights[layer]
    for i in range(listed if layer + 1 < len(history.weights) else 0):
        own = history.lists[layer & 1, i]
        if weights[own] and destination(history, weights, own) != own:
            for other in range(len(weights)):
                before = weights[other] - history.changes[layer & 1, other]
                history.weights[layer + 1, other], history.choices[layer, other] = before, other
            history.state[0].depth += 1
            return True
    return False


@inner
def _count(history: History, violation: Violation, listed: int) -> None:
    layer = history.state[0].depth
    for i in range(listed):
        own = history.lists[layer & 1, i]
        if history.changes[layer & 1, own]:
            credit(violation, own, history.changes[layer & 1, own])
            _log(history, layer, own)


@inner
def _log(history: History, layer: int, own: int) -> None:
    """Note what a type was before the trial. Its change is thereby spent."""
    state = history.state[0]
    entry = history.log[state.logged]
    entry[0], entry[1] = layer, own
    entry[2] = history.weights[layer, own] - history.changes[layer & 1, own]
    entry[3] = history.choices[layer, own]
    history.changes[layer & 1, own] = 0
    state.logged += 1
