"""Finding a winning path through the diagram, or that none fits a budget.

A pass from the last layer to the first finds, for each node, budget and atom, the most that the
rest of a plan can gain. Gates only ask for enough true inputs, so a depth-first descent may turn
back wherever the condition fails even if every atom gains its most.
"""

from dataclasses import dataclass
from itertools import chain

import numpy as np
from numpy.typing import NDArray

from groundswell.model.circuit import Circuit
from groundswell.solvers.enumeration.diagram import Diagram
from groundswell.solvers.enumeration.table import FULL, Table, Words, number
from groundswell.solvers.evaluate.basic import Indices
from groundswell.solvers.evaluate.decider import starts_of
from groundswell.solvers.jit.bundles import Bundle
from groundswell.solvers.jit.decorators import Ints, inner, kernel

UNFINISHED, FOUND, NONE = range(3)
FRAME = np.dtype([("node", "i8"), ("budget", "i8"), ("tried", "i8")])
STATE = np.dtype([("unbounded", "i8"), ("depth", "i8")])


@dataclass(eq=False)
class Descent(Bundle):
    first_row: Ints
    best_gains: Words
    """Row `first_row[node] + budget` has the most that each atom can gain from there."""
    first_input: Indices
    inputs: Indices
    needed: Ints
    wires: Ints
    path: NDArray[np.void]
    """For each layer down to `state.depth`: its node, the budget left, and the edges tried."""
    values: Ints
    """For each layer, the atoms' values so far."""
    state: NDArray[np.void]

    def start(self, budget: int) -> None:
        self.path[0], self.state["depth"] = (0, budget, 0), 0


def build_descent(circuit: Circuit, budgets: Words, layers: int) -> Descent:
    first_row = np.concatenate([[0], np.cumsum(budgets + 1, dtype=np.int64)])
    atoms, gates = circuit.atoms, circuit.gates
    return Descent(
        first_row=first_row,
        best_gains=np.zeros((first_row[-1], len(atoms)), np.int32),
        first_input=starts_of(len(gate.inputs) for gate in gates),
        inputs=np.fromiter(chain.from_iterable(gate.inputs for gate in gates), np.uint32),
        needed=np.array([gate.needed for gate in gates], np.int64),
        wires=np.zeros(len(atoms) + len(gates), np.int64),
        path=np.zeros(layers + 1, FRAME),
        values=np.tile(np.array([atom.constant for atom in atoms], np.int64), (layers + 1, 1)),
        state=np.array([(len(budgets), 0)], STATE),
    )


@kernel
def bound_gains(descent: Descent, diagram: Diagram, nodes: Table, gains: Table, work: int) -> None:
    """Fill in the best gains of more nodes, last first. A node of the last layer gains nothing."""
    state, best_gains, atoms = descent.state[0], descent.best_gains, len(gains.draft)
    while state.unbounded and work > 0:
        state.unbounded -= 1
        node = state.unbounded
        first_edge = diagram.first_edge[node]
        first_choice = diagram.first_choice[nodes.words[nodes.starts[node]]]
        for i in range(diagram.first_edge[node + 1] - first_edge):
            cost, edge = diagram.costs[first_choice + i], diagram.edges[first_edge + i]
            for budget in range(cost, nodes.values[node] + 1):
                best = best_gains[descent.first_row[node] + budget]
                later = best_gains[descent.first_row[edge[0]] + budget - cost]
                for atom in range(atoms):  # the first edge is free, so it fills every row
                    gain = gains.words[edge[1] * atoms + atom] + later[atom]
                    best[atom] = gain if i == 0 or gain > best[atom] else best[atom]
                work -= 1


@kernel
def descend(descent: Descent, diagram: Diagram, gains: Table, seen: Table, work: int) -> int:
    """Go on with the descent. When it says `FOUND`, the path is a winning plan."""
    state, atoms = descent.state[0], len(gains.draft)
    for _ in range(work):
        depth = state.depth
        if depth < 0 or depth == len(descent.path) - 1:
            return NONE if depth < 0 else FOUND
        frame, below = descent.path[depth], descent.path[depth + 1]
        edge = diagram.first_edge[frame.node] + frame.tried
        choice = diagram.first_choice[depth] + frame.tried
        if edge == diagram.first_edge[frame.node + 1] or diagram.costs[choice] > frame.budget:
            state.depth -= 1
            continue
        frame.tried += 1
        below.node, below.tried = diagram.edges[edge, 0], 0
        below.budget = frame.budget - diagram.costs[choice]
        best_gains = descent.best_gains[descent.first_row[below.node] + below.budget]
        for atom in range(atoms):
            value = descent.values[depth, atom] + gains.words[diagram.edges[edge, 1] * atoms + atom]
            descent.values[depth + 1, atom] = seen.draft[atom] = value
            # Optimistic: each atom may take its own best rest of the plan.
            descent.wires[atom] = value + best_gains[atom] >= 0
        seen.draft[atoms] = below.node
        if _holds(descent, atoms) and _is_new(seen, below.budget):
            state.depth += 1
    return UNFINISHED


@inner
def _holds(descent: Descent, atoms: int) -> bool:
    """Evaluate the gates, which come after their inputs. The last wire is the condition."""
    for gate in range(len(descent.needed)):
        met = 0
        for i in range(descent.first_input[gate], descent.first_input[gate + 1]):
            met += descent.wires[descent.inputs[i]]
        descent.wires[atoms + gate] = met >= descent.needed[gate]
    return bool(descent.wires[len(descent.wires) - 1] != 0)


@inner
def _is_new(seen: Table, budget: int) -> bool:
    """Whether no descent has come to the drafted node and values with this much budget."""
    row = number(seen, len(seen.draft))
    if row == FULL:
        return True
    if seen.values[row] > budget:
        return False
    seen.values[row] = budget + 1
    return True
