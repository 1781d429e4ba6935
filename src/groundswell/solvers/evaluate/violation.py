"""Constraint violation: how far the target is from winning, and 0 exactly when its condition holds.

An inequality is violated by the number of voters who would have to change to meet it, at best. A
gate that needs k of its inputs is violated by the sum of their k least violations. Sixteen
elections are measured at once, one in each lane.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain

import numpy as np

from groundswell.limits import Limit
from groundswell.model.circuit import Circuit
from groundswell.model.conditions import Condition
from groundswell.model.society import VoterType
from groundswell.model.statistics import BallotTable
from groundswell.solvers.evaluate.basic import Indices
from groundswell.solvers.evaluate.decider import starts_of
from groundswell.solvers.jit.bundles import Bundle
from groundswell.solvers.jit.decorators import Floats, inner
from groundswell.solvers.jit.vectors import WIDTH, floats, if_greater, load, store

CELLS = Limit(50_000_000, "types times counts for the search")
FAR = 1e30
"""The violation of a condition that cannot hold."""


@dataclass(eq=False)
class Violation(Bundle):
    """Wires are atoms and then gates, as in a `Circuit`. An atom's inputs are statistics."""

    worth: Floats
    """For each type, what one voter adds to each statistic."""
    totals: Floats
    """For each statistic, its value in each lane."""
    starts: Indices
    inputs: Indices
    coefficients: Floats
    constants: Floats
    scales: Floats
    """For each atom, one over the most that one voter can change it."""
    needed: Indices
    wires: Floats
    least: Floats
    """Scratch: a gate's least inputs, in rising order."""
    values: Floats
    """One row: the result."""
    outcomes: Floats
    """One row: a fingerprint of how each lane's diffusion ended, if the evaluator takes one."""
    light: Floats
    """One number: a type that ends no heavier than this is left out of the fingerprint."""


def build_violation(condition: Condition, types: Sequence[VoterType], size: int) -> Violation:
    circuit = Circuit.of(condition)
    terms = [atom.terms for atom in circuit.atoms]
    statistics = {key: None for key, _ in chain.from_iterable(terms)}
    column = {statistic: index for index, statistic in enumerate(statistics)}
    CELLS.check(len(types) * max(len(statistics), size))
    table = BallotTable(size, [ballot for _, ballot in types])
    worth = np.zeros((len(types), len(statistics)))
    for statistic, index in column.items():
        worth[:, index] = statistic.values(table)
    spans = np.maximum(np.ptp(worth, axis=0), 1).tolist()
    rows = [[column[key] for key, _ in atom] for atom in terms]
    rows += [list(gate.inputs) for gate in circuit.gates]
    reach = [sum(abs(value) * spans[column[key]] for key, value in atom) for atom in terms]
    return Violation(
        worth=worth,
        totals=np.zeros((len(statistics), WIDTH)),
        starts=starts_of(map(len, rows)),
        inputs=np.fromiter(chain.from_iterable(rows), np.uint32),
        coefficients=np.array([value for atom in terms for _, value in atom], np.float64),
        constants=np.array([atom.constant for atom in circuit.atoms], np.float64),
        scales=1 / np.array(reach, np.float64),
        needed=np.array([gate.needed for gate in circuit.gates], np.uint32),
        wires=np.zeros((len(rows), WIDTH)),
        least=np.zeros((max(map(len, rows)) + 1, WIDTH)),
        values=np.zeros((1, WIDTH)),
        outcomes=np.zeros((1, WIDTH)),
        light=np.zeros(1),
    )


@inner
def measure(violation: Violation) -> None:
    """Set the values from the totals."""
    atoms = len(violation.constants)
    for atom in range(atoms):
        lack = floats(-violation.constants[atom])
        for i in range(violation.starts[atom], violation.starts[atom + 1]):
            lack = lack - load(violation.totals, violation.inputs[i]) * violation.coefficients[i]
        store(violation.wires, atom, if_greater(lack, 0, lack * violation.scales[atom], 0))
    for gate in range(len(violation.needed)):
        first, last = violation.starts[atoms + gate], violation.starts[atoms + gate + 1]
        # Insertion keeps the `kept` least inputs. A gate that needs them all only adds them up.
        kept = 0 if violation.needed[gate] == last - first else violation.needed[gate]
        total = floats(0)
        for place in range(kept):
            store(violation.least, place, FAR)
        for i in range(first, last):
            value = load(violation.wires, violation.inputs[i])
            for place in range(kept):
                other = load(violation.least, place)
                store(violation.least, place, if_greater(value, other, other, value))
                value = if_greater(value, other, value, other)
            if not kept:
                total = total + value
        for place in range(kept):
            total = total + load(violation.least, place)
        store(violation.wires, atoms + gate, total)
        store(violation.values, 0, total)


@inner
def credit(violation: Violation, own: int, voters: int) -> None:
    """Count these voters of a type in the first lane's totals."""
    for statistic in range(len(violation.totals)):
        violation.totals[statistic, 0] += voters * violation.worth[own, statistic]
