"""A dual simplex that keeps only the lines of basic flows.

A plan uses few arcs, so a tableau has few lines, however many rows its node has. Column j holds
flow j while that flow is 0, and the slack of some tight row while it is basic. The line of a basic
flow j is stored less the unit vector of j, so that any row `a` reads, in the tableau's columns,

    a + Σ a[j] · line(j)        over the basic flows j.

Reduced costs are never negative, so the cost in column 0 is at all times a lower bound.
"""

import numpy as np

from groundswell.solvers.branch_and_bound.checker import refutes
from groundswell.solvers.branch_and_bound.stack import BASICS, COSTS, FAR, RECIPROCALS, SMALL, Stack
from groundswell.solvers.jit.decorators import Floats, inline, inner
from groundswell.solvers.jit.lanes import (
    LANES,
    add_rows,
    blocks,
    copy_row,
    fill,
    fused,
    greatest,
    if_greater,
    larger,
    load,
    places,
    quotient,
    store,
)

PIVOT = 1e-9
"""Smaller entries are rounding noise."""
CYCLING, MOST_PIVOTS = 100, 1000
"""After so many pivots a program is taken to cycle, and after so many it is given up."""
TRUSTED, UNUSABLE = 1e8, 1e13
"""Entries are multiples of one over the determinant. Past the first they are too like noise
to prune on unchecked, and past the second to pivot on."""
LARGEST_SCALE = 2.0**30
NONE = 2**31
"""No row. The row `−j` is `flow j ≥ 0`."""


@inline
def value_at(stack: Stack, node: int, row: Floats) -> float:
    """A row's value at a node's point."""
    tableau, basis = stack.tableaux[node], stack.basis[node]
    value: float = row[0]
    for i in range(stack.nodes[node].basics):
        value += row[basis[i, 0]] * tableau[BASICS + i, 0]
    return value


@inline
def activate(stack: Stack, row: int) -> None:
    """Make this row the last of those that a point is checked against."""
    for j in range(len(stack.scratch)):
        stack.columns[j, row] = stack.rows[row, j]
    store(stack.columns[0], row + 1, fill(FAR))
    stack.state[0].clock += 1
    stack.ages[row] = stack.state[0].clock


@inline
def out_of_reach(stack: Stack, row: Floats, sign: float, gap: float) -> bool:
    """Whether `sign · row` surely cannot rise by `gap` from the top node's point.

    The node lies in the simplex `columns ≥ 0, reduced costs · columns ≤ room`, so it suffices that
    no column alone buys that rise. Most programs end here, at the price of one ratio test.
    """
    state = stack.state[0]
    tableau, basis, node = stack.tableaux[state.top], stack.basis[state.top], stack.nodes[state.top]
    if state.exact or node.determinant >= TRUSTED:
        return False
    room, excess = stack.rows[0, 0] + state.tolerance - tableau[COSTS, 0], fill(-1.0)
    for block in range(len(row) >> 3):
        j = block * LANES
        rate = load(row, j)
        for i in range(node.basics):
            rate = fused(rate, fill(row[basis[i, 0]]), load(tableau[BASICS + i], j))
        rate = fused(fill(0.0), fill(sign), rate)
        surplus = fused(fused(fill(0.0), fill(room), rate), fill(-gap), load(tableau[COSTS], j))
        excess = larger(if_greater(rate, fill(PIVOT), surplus, excess), excess)
    proved = greatest(excess) < 0
    state.programs += proved
    state.work += proved
    return bool(proved)


@inner
def optimise(stack: Stack, source: int, node: int, last: int, row: int) -> bool:
    """Give `node` the cheapest point of the rows up to `last`, starting from the point of `source`,
    which violates `row`. Return False only when there is no such point.

    When that cannot be decided, or the checker refuses the proof, the node stays, unsolved.
    """
    state, line = stack.state[0], stack.scratch
    state.programs += 1
    for pivots in range(MOST_PIVOTS):
        state.work += 1
        determinant = stack.nodes[source].determinant
        trusted = not state.exact and determinant < TRUSTED
        _express(stack, source, row)
        column = _entering(stack, source)
        if column == 0:  # no column raises the row: Farkas' lemma says that the node is empty
            if trusted or _proved_empty(stack, source, last, row):
                return False
            break
        costs = stack.tableaux[source, COSTS]
        room = stack.rows[0, 0] + state.tolerance - costs[0]
        # The pivot would raise the cost by −line[0] · costs[column] / line[column].
        if trusted and -line[0] * costs[column] > room * line[column]:
            return False
        full = stack.nodes[source].basics == len(stack.basis[source])
        if full or determinant > UNUSABLE or state.work > state.most_work:
            break
        _pivot(stack, source, node, row, column)
        if pivots == 0:
            activate(stack, last)
        source, row = node, violated(stack, node, last, pivots)
        if row == NONE:
            stack.nodes[node].solved = True
            return True
    _copy_point(stack, source, node)
    activate(stack, last)
    stack.nodes[node].solved = False
    return True


@inline
def violated(stack: Stack, node: int, last: int, pivots: int) -> int:
    """The row that a node's point violates most, or NONE."""
    tableau, basis, count = stack.tableaux[node], stack.basis[node], stack.nodes[node].basics
    depth = stack.state[0].tolerance
    if tableau[COSTS, 0] > stack.rows[0, 0] + depth:
        return 0
    worst, where = fill(depth), fill(-1.0)
    for block in range(blocks(last + 1)):
        j = block * LANES
        lack = fused(fill(0.0), fill(-1.0), load(stack.columns[0], j))
        for i in range(count):
            column = stack.columns[basis[i, 0]]
            lack = fused(lack, fill(-tableau[BASICS + i, 0]), load(column, j))
        if pivots > CYCLING:  # an ever-changing choice among violated rows breaks a cycle
            lack = if_greater(lack, fill(depth), fill(1.0 + (block + pivots) * pivots % 13), lack)
        where = if_greater(lack, worst, fill(j), where)
        worst = larger(lack, worst)
    row = NONE
    lacking = greatest(worst)
    if lacking > depth:
        row, depth = _place_of(lacking, worst, where), lacking
    for i in range(count):
        if -tableau[BASICS + i, 0] > depth:
            row, depth = -basis[i, 0], -tableau[BASICS + i, 0]
    return row


@inline
def _place_of(peak: float, values: Floats, starts: Floats) -> int:
    """Where the greatest of the values came from, given the start of each lane's block."""
    sources = fused(starts, fill(1.0), places())
    return int(greatest(if_greater(fill(peak), values, fill(0.0), sources)))


@inline
def _express(stack: Stack, node: int, row: int) -> None:
    """Write a row, in the node's columns, to the scratch line."""
    tableau, basis, count = stack.tableaux[node], stack.basis[node], stack.nodes[node].basics
    line = stack.scratch
    if row < 0:
        copy_row(line, tableau[BASICS + _line_of(stack, node, -row)])
        line[-row] += 1
        return
    given = stack.rows[row]
    for block in range(len(line) >> 3):
        j = block * LANES
        total = load(given, j)
        for i in range(count):
            total = fused(total, fill(given[basis[i, 0]]), load(tableau[BASICS + i], j))
        store(line, j, total)


@inline
def _line_of(stack: Stack, node: int, flow: int) -> int:
    """A flow's place in the basis; one past the end if it is not basic."""
    i, count = 0, stack.nodes[node].basics
    while i < count and stack.basis[node, i, 0] != flow:
        i += 1
    return i


@inline
def _entering(stack: Stack, node: int) -> int:
    """The dual ratio test: the column that raises the scratch line most for its cost, or 0."""
    line, yields = stack.scratch, stack.tableaux[node, RECIPROCALS]
    best, where = fill(0.0), fill(0.0)
    for block in range(len(line) >> 3):
        j = block * LANES
        gain = fused(fill(0.0), load(line, j), load(yields, j))
        gain = if_greater(load(line, j), fill(PIVOT), gain, fill(0.0))
        where = if_greater(gain, best, fill(j), where)
        best = larger(gain, best)
    peak = greatest(best)
    return _place_of(peak, best, where) if peak > 0 else 0


@inline
def _pivot(stack: Stack, source: int, node: int, row: int, column: int) -> None:
    """Make the scratch line's row tight, by raising what this column holds."""
    old, new, line = stack.tableaux[source], stack.tableaux[node], stack.scratch
    basis, count = stack.basis[node], stack.nodes[source].basics
    stack.nodes[node].determinant = stack.nodes[source].determinant * line[column]
    # With s the row's slack and x the column, s = line · (1, columns). Solved for x and put into
    # any other line, this adds −(its entry at x) / line[x] times (line less the unit vector of x).
    step = -1 / line[column]
    line[column] -= 1
    add_rows(new[COSTS], old[COSTS], step * old[COSTS, column], line)
    held = count
    for i in range(count):
        flow = basis[i, 0] = stack.basis[source, i, 0]
        basis[i, 1] = stack.basis[source, i, 1]
        held = i if flow == column else held
        factor = old[BASICS + i, column] + (flow == column)
        add_rows(new[BASICS + i], old[BASICS + i], step * factor, line)
    if held == count:
        add_rows(new[BASICS + held], line, step - 1, line)
        basis[held, 0] = column
        count += 1
    basis[held, 1] = row
    stack.nodes[node].basics = count
    if row < 0:
        _restore_column(stack, node, -row, held)
    for block in range(len(line) >> 3):
        j = block * LANES
        costs = fused(fill(SMALL), fill(1.0), larger(load(new[COSTS], j), fill(0.0)))
        store(new[RECIPROCALS], j, quotient(fill(1.0), costs))


@inline
def _restore_column(stack: Stack, node: int, flow: int, held: int) -> None:
    """A flow has dropped to 0 in the column of basic flow `held`: return it to its own column."""
    tableau, basis, last = stack.tableaux[node], stack.basis[node], stack.nodes[node].basics - 1
    own, column = _line_of(stack, node, flow), basis[held, 0]
    for i in range(BASICS + last + 1):
        tableau[i, flow], tableau[i, column] = tableau[i, column], tableau[i, flow]
    tableau[BASICS + held, flow] += 1
    tableau[BASICS + held, column] -= 1
    basis[held, 1] = basis[own, 1]
    copy_row(tableau[BASICS + own], tableau[BASICS + last])
    basis[own, 0], basis[own, 1] = basis[last, 0], basis[last, 1]
    stack.nodes[node].basics = last


@inline
def _copy_point(stack: Stack, source: int, node: int) -> None:
    count = stack.nodes[node].basics = stack.nodes[source].basics
    stack.nodes[node].determinant = stack.nodes[source].determinant
    for i in range(BASICS + count):
        copy_row(stack.tableaux[node, i], stack.tableaux[source, i])
    for i in range(count):
        stack.basis[node, i, 0] = stack.basis[source, i, 0]
        stack.basis[node, i, 1] = stack.basis[source, i, 1]


@inline
def _proved_empty(stack: Stack, node: int, last: int, row: int) -> bool:
    """Hand the checker the multiples of tight rows that cancel the scratch line's row.

    Times the determinant they are whole, so rounding recovers them exactly.
    """
    chosen, multipliers, count = stack.proof[0], stack.proof[1], stack.nodes[node].basics
    scale = max(1.0, min(np.rint(stack.nodes[node].determinant), LARGEST_SCALE))
    for i in range(count):
        chosen[i] = stack.basis[node, i, 1]
        multipliers[i] = max(0.0, np.rint(-scale * stack.scratch[stack.basis[node, i, 0]]))
    if row >= 0:
        chosen[count], multipliers[count] = row, scale
        count += 1
    most = int(stack.state[0].movable)
    return refutes(stack.rows, last, stack.proof, count, most)
