"""Remembered answers to "may these voters outweigh those, under some plan of the top node?".

The voters who start at one type are a *group*. A question is two sets of groups and a lead: its row
is the weight of the first set, less that of the second, less the lead.

A row that is older than an answer has been on the stack ever since. So a "no" stands while the
last row under it is older than it, and a "yes" while its point satisfies all younger rows.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from groundswell.solvers.branch_and_bound.branching import allows, draft
from groundswell.solvers.branch_and_bound.simplex import value_at
from groundswell.solvers.branch_and_bound.stack import BASICS, Records, Stack
from groundswell.solvers.jit.bits import (
    Bits,
    Sets,
    digest,
    lowest,
    octet,
    without_lowest,
)
from groundswell.solvers.jit.bundles import Bundle
from groundswell.solvers.jit.decorators import Floats, inline, inner
from groundswell.solvers.jit.lanes import (
    LANES,
    add_rows,
    clear_row,
    fill,
    fused,
    load,
    store,
)

WITNESS_FLOWS = 12

ANSWER = np.dtype(
    [
        ("lead", "i8"),
        ("time", "i8"),
        ("last", "i4"),  # the last row of the node that was asked
        ("flows", "i4"),  # how many the point of a "yes" has; −1 for a "no"
        ("columns", "i4", WITNESS_FLOWS),
        ("values", "f4", WITNESS_FLOWS),  # rounding is harmless: a wrong "yes" prunes nothing
    ]
)


@dataclass(eq=False)
class Memo(Bundle):
    weights: Floats
    """A row for each group."""
    sums: Floats
    """For each eight groups, and each set of them: their weight at the top node's point."""
    questions: Sets
    answers: Records
    """As many as a power of two. A new answer takes the place of an old one."""


@inline
def tabulate_weights(stack: Stack, memo: Memo) -> None:
    """Fill `memo.sums`: the sets with a group are those without it, plus its weight."""
    for group in range(len(memo.weights)):
        weight = value_at(stack, stack.state[0].top, memo.weights[group])
        sums, half = memo.sums[group >> 3], 1 << (group & 7)
        if half < LANES:
            for i in range(half):
                sums[half + i] = sums[i] + weight
        else:
            for i in range(0, half, LANES):
                store(sums, half + i, fused(load(sums, i), fill(1.0), fill(weight)))


@inline
def weight_at_point(memo: Memo, groups: Bits) -> float:
    total = 0.0
    for place in range(len(memo.sums)):
        total += memo.sums[place, octet(groups, place)]
    return total


@inline
def may_lead(stack: Stack, memo: Memo, plus: Bits, minus: Bits, lead: int) -> bool:
    """Whether `plus` can outweigh `minus` by `lead`. A "no" is proved, and a "yes" may be wrong."""
    state = stack.state[0]
    if weight_at_point(memo, plus) - weight_at_point(memo, minus) >= lead - state.tolerance:
        return True
    return _answer(stack, memo, plus, minus, lead + 0)  # a sum, lest each literal be compiled


@inner
def _answer(stack: Stack, memo: Memo, plus: Bits, minus: Bits, lead: int) -> bool:
    state, last = stack.state[0], draft(stack) - 1
    slot = (digest(plus) + 77 * digest(minus) >> 40) & (len(memo.answers) - 1)
    answer, question = memo.answers[slot], memo.questions[slot]
    same = (question[0] == plus) & (question[1] == minus) & (answer.lead == lead)
    if same and answer.time >= stack.ages[0] and state.remembers:
        if answer.flows >= 0:
            if _witness_stands(stack, answer):
                return True
        elif answer.last <= last and stack.ages[answer.last] <= answer.time:
            return False
    row = stack.rows[last + 1]
    write_question(row, memo, plus, minus, lead)
    # One voter's change alters the row by at most 2.
    possible = row[0] + 2 * state.movable >= 0 and allows(stack)
    flows = stack.nodes[state.top + 1].basics if possible else -1
    if flows <= WITNESS_FLOWS:
        question[0], question[1], answer.lead = plus, minus, lead
        answer.time, answer.last, answer.flows = state.clock, last, flows
        for i in range(flows):
            answer.columns[i] = stack.basis[state.top + 1, i, 0]
            answer.values[i] = stack.tableaux[state.top + 1, BASICS + i, 0]
    return bool(possible)


@inline
def _witness_stands(stack: Stack, answer: Any) -> bool:
    last = draft(stack) - 1
    while stack.ages[last] > answer.time:
        value = stack.rows[last, 0]
        for i in range(answer.flows):
            value += stack.rows[last, answer.columns[i]] * answer.values[i]
        if value < -1e-3:
            return False
        last -= 1
    answer.time = stack.state[0].clock
    return True


@inline
def write_question(row: Floats, memo: Memo, plus: Bits, minus: Bits, lead: int) -> None:
    clear_row(row)
    for sign, groups in ((1.0, plus), (-1.0, minus)):
        while groups:
            add_rows(row, row, sign, memo.weights[lowest(groups)])
            groups = without_lowest(groups)
    row[0] -= lead


@inline
def forget(stack: Stack) -> None:
    stack.state[0].clock += 1
    stack.ages[0] = stack.state[0].clock
