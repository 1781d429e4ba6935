"""The end of a trajectory: branch on the rule's condition, and then on fractional flows.

The voters are in *blocs*. A bloc's weight is a row, and each of its voters adds a credit to each
atom of the condition. Gates only ask for enough true inputs, so more credit never hurts.
"""

from dataclasses import dataclass
from math import gcd

import numpy as np

from groundswell.solvers.branch_and_bound.branching import (
    CLOSED,
    FAILS,
    HOLDS,
    abandon,
    allows,
    close,
    draft,
    impose,
    split,
    suspend,
)
from groundswell.solvers.branch_and_bound.rounding import WHOLE, cut_off, fractional
from groundswell.solvers.branch_and_bound.simplex import out_of_reach, value_at
from groundswell.solvers.branch_and_bound.stack import Stack
from groundswell.solvers.jit.bundles import Bundle
from groundswell.solvers.jit.decorators import Floats, Ints, inline, inner
from groundswell.solvers.jit.lanes import LANES, add_rows, copy_row, fill, fused, load, store

FOUND = CLOSED + 1
"""The top node's point is a winning plan."""

NO_ATOM = -1

DENIED, OPEN, MET = range(3)
"""A wire is false in all of the node, false at the node's point, or true at that point."""


@dataclass(eq=False)
class Goal(Bundle):
    credits: Floats
    """For each type, what a voter there adds to each atom. Further lines are for the walks."""
    sums: Floats
    """The atoms' constants, and then their values at the point."""
    gates: Ints
    """For each gate: how many true inputs it needs, and where they start and end in `inputs`."""
    inputs: Ints
    wires: Ints
    denied: Ints
    """The atoms that are false in the top node; each node knows how many."""
    blocs: Ints
    """For each bloc, the line of its weight and the line of its credits."""
    killer: Ints
    """The atom that last closed a node, if the condition always requires it. It is tried first."""


@inner
def branch_on_goal(stack: Stack, goal: Goal, weights: Floats, blocs: int, denied: int) -> int:
    """Narrow the top node until its point is a winning plan, or it is closed."""
    if goal.killer[0] != NO_ATOM:
        row = stack.rows[draft(stack)]
        _sum_atom(row, goal, weights, blocs, goal.killer[0])
        gap = -value_at(stack, stack.state[0].top, row)
        if gap >= 1 and out_of_reach(stack, row, 1.0, gap):
            return close(stack)
    while True:
        before = stack.state[0].top
        node = stack.nodes[before]
        node.cursor = denied
        _evaluate_atoms(stack, goal, weights, blocs, denied)
        status = _propagate(goal)
        if status == DENIED:
            return close(stack)
        if not node.solved:
            return abandon(stack)
        if status == OPEN:
            atom, required = _branching_atom(goal)
            _draft_atom(stack, goal, weights, blocs, atom)
            side = impose(stack) if required else split(stack)
            if side == CLOSED and required and not denied:
                goal.killer[0] = atom
            if side == FAILS:
                goal.denied[denied] = atom
                denied += 1
        elif fractional(stack) != WHOLE:
            side = cut_off(stack, fractional(stack))
        elif node.rows + 2 >= len(stack.rows):
            return abandon(stack)
        else:
            suspend(stack)
            return FOUND
        if side == CLOSED:
            return CLOSED
        after = stack.nodes[stack.state[0].top]
        after.stage, after.round = node.stage, node.round


@inner
def narrow(stack: Stack, goal: Goal, weights: Floats, blocs: int) -> int:
    """Impose the atoms that the condition cannot do without, or close the node. Never split.

    Any other atom counts as true if it holds somewhere in the node.
    """
    _evaluate_atoms(stack, goal, weights, blocs, 0)
    status = _propagate(goal)
    while status == OPEN and stack.nodes[stack.state[0].top].solved:
        atom, required = _branching_atom(goal)
        _draft_atom(stack, goal, weights, blocs, atom)
        if not required:
            goal.wires[atom] = MET if allows(stack) else DENIED
        elif impose(stack) == CLOSED:
            return CLOSED
        else:
            _evaluate_atoms(stack, goal, weights, blocs, 0)
        status = _propagate(goal)
    return close(stack) if status == DENIED else HOLDS


@inner
def _evaluate_atoms(stack: Stack, goal: Goal, weights: Floats, blocs: int, denied: int) -> None:
    state, values = stack.state[0], goal.sums[1]
    state.work += 1 + (len(values) >> 4)
    copy_row(values, goal.sums[0])
    for bloc in range(blocs):
        weight = value_at(stack, state.top, weights[goal.blocs[bloc, 0]])
        add_rows(values, values, weight, goal.credits[goal.blocs[bloc, 1]])
    for atom in range(len(goal.denied)):
        goal.wires[atom] = MET if values[atom] >= -2 * state.tolerance else OPEN
    for i in range(denied):
        goal.wires[goal.denied[i]] = DENIED


@inner
def _propagate(goal: Goal) -> int:
    """Set the gates from the atoms, and return the state of the whole condition."""
    status = DENIED
    for gate in range(len(goal.gates)):
        met = possible = 0
        for i in range(goal.gates[gate, 1], goal.gates[gate, 2]):
            met += goal.wires[goal.inputs[i]] == MET
            possible += goal.wires[goal.inputs[i]] != DENIED
        needed = goal.gates[gate, 0]
        status = MET if met >= needed else OPEN if possible >= needed else DENIED
        goal.wires[len(goal.denied) + gate] = status
    return status


@inner
def _branching_atom(goal: Goal) -> tuple[int, bool]:
    """An open atom that would help the condition, and whether the condition cannot do without it.

    The most violated atom of a gate is the likeliest to close the node.
    """
    atoms, required = len(goal.denied), True
    wire = atoms + len(goal.gates) - 1
    while wire >= atoms:
        gate, possible, lowest = goal.gates[wire - atoms], 0, np.inf
        for i in range(gate[1], gate[2]):
            other = goal.inputs[i]
            possible += goal.wires[other] != DENIED
            value = goal.sums[1, other] if other < atoms else 0.0
            if goal.wires[other] == OPEN and value < lowest:
                wire, lowest = other, value
        required &= possible == gate[0]
    return wire, required


@inline
def _sum_atom(row: Floats, goal: Goal, weights: Floats, blocs: int, atom: int) -> None:
    for block in range(len(row) >> 3):
        j, total = block * LANES, fill(0.0)
        for bloc in range(blocs):
            credit = goal.credits[goal.blocs[bloc, 1], atom]
            total = fused(total, fill(credit), load(weights[goal.blocs[bloc, 0]], j))
        store(row, j, total)
    row[0] += goal.sums[0, atom]


@inner
def _draft_atom(stack: Stack, goal: Goal, weights: Floats, blocs: int, atom: int) -> None:
    """In lowest terms: rounding the constant down cuts off points that are not whole."""
    row = stack.rows[draft(stack)]
    _sum_atom(row, goal, weights, blocs, atom)
    divisor = 0
    for j in range(1, len(row)):
        divisor = gcd(divisor, int(row[j]))
        if divisor == 1:
            return
    for j in range(len(row) if divisor else 0):
        row[j] = int(row[j]) // divisor
