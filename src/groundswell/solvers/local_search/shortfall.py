"""How far the target is from winning: 0 exactly when its condition holds.

An inequality falls short by the number of voters who would have to change to meet it, at best. A
gate that needs k of its inputs falls short by the sum of the k least shortfalls. Sixteen elections
are measured at once, one in each lane.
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
"""The shortfall of a condition that cannot hold."""


@dataclass(eq=False)
class Gauge(Bundle):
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
    shortfalls: Floats
    """One row: the result."""
    outcomes: Floats
    """One row: a fingerprint of how each lane's diffusion ended, if the forecaster takes one."""


def build_gauge(condition: Condition, types: Sequence[VoterType], size: int) -> Gauge:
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
    return Gauge(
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
        shortfalls=np.zeros((1, WIDTH)),
        outcomes=np.zeros((1, WIDTH)),
    )


@inner
def measure(gauge: Gauge) -> None:
    """Set the shortfalls from the totals."""
    atoms = len(gauge.constants)
    for atom in range(atoms):
        lack = floats(-gauge.constants[atom])
        for i in range(gauge.starts[atom], gauge.starts[atom + 1]):
            lack = lack - load(gauge.totals, gauge.inputs[i]) * gauge.coefficients[i]
        store(gauge.wires, atom, if_greater(lack, 0, lack * gauge.scales[atom], 0))
    for gate in range(len(gauge.needed)):
        first, last = gauge.starts[atoms + gate], gauge.starts[atoms + gate + 1]
        kept = 0 if gauge.needed[gate] == last - first else gauge.needed[gate]
        short = floats(0)
        for place in range(kept):
            store(gauge.least, place, FAR)
        for i in range(first, last):
            value = load(gauge.wires, gauge.inputs[i])
            for place in range(kept):
                other = load(gauge.least, place)
                store(gauge.least, place, if_greater(value, other, other, value))
                value = if_greater(value, other, value, other)
            if not kept:
                short = short + value
        for place in range(kept):
            short = short + load(gauge.least, place)
        store(gauge.wires, atoms + gate, short)
        store(gauge.shortfalls, 0, short)


@inner
def credit(gauge: Gauge, own: int, voters: int) -> None:
    """Count these voters of a type in the first lane's totals."""
    for statistic in range(len(gauge.totals)):
        gauge.totals[statistic, 0] += voters * gauge.worth[own, statistic]
