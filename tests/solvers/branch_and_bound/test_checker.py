"""The exact checker accepts a true proof, and refuses a corrupted one."""

import numpy as np
import pytest
from numba import njit

from groundswell.solvers.branch_and_bound.checker import refutes
from groundswell.solvers.branch_and_bound.layout import Layouts
from groundswell.solvers.branch_and_bound.stack import COSTS
from groundswell.solvers.branch_and_bound.subtrees import root
from groundswell.solvers.branch_and_bound.workers import PlainWorker, Pruning
from groundswell.solvers.core.options import Options
from groundswell.solvers.core.state import SearchState
from support import FOOLED_A_MIP_SOLVER, problem_of

# x + y ≤ 4, and 2x + y ≥ 9: twice the first and once the second give −1 − y ≥ 0.
ROWS = np.array([[4.0, -1, -1], [-9, 2, 1]])


@njit
def compiled_refutes(rows, last, proof, count, most):
    return refutes(rows, last, proof, count, most)


def check(rows, multipliers, last=1):
    proof = np.array([[0, 1, 0], [*multipliers, 0], [0, 0, 0]])
    return compiled_refutes(rows, last, proof, 2, 100)


def test_a_true_proof_passes():
    assert check(ROWS, [2, 1])


@pytest.mark.parametrize("multipliers", [[1, 1], [3, 1], [0, 0], [-2, 1], [2**62, 2**61]])
def test_wrong_negative_or_overflowing_multipliers_are_refused(multipliers):
    assert not check(ROWS, multipliers)


def test_a_proof_for_a_smaller_budget_is_refused():
    assert not check(ROWS + np.array([[1, 0, 0], [0, 0, 0]]), [2, 1])


def test_a_proof_from_a_row_outside_the_node_is_refused():
    assert not check(ROWS, [2, 1], last=0)


def search_with_inflated_bound(exact):
    """Search a cost limit that holds a plan, after adding 30 to the root's lower bound."""
    search = SearchState(problem_of(FOOLED_A_MIP_SOLVER, "b"), Options(time_limit=0))
    layout = Layouts(search).within(40)
    worker = PlainWorker(layout, Pruning(), exact)
    worker.load(root(layout.rows.shape[1]))
    worker.stack.tableaux[0, COSTS, 0] += 30
    return worker.search([], 40, 10**9)


def test_a_corrupted_bound_fools_floating_point_but_not_the_checker():
    fooled = search_with_inflated_bound(exact=False)
    assert (fooled.closed, fooled.limit) == (1, 40)
    checked = search_with_inflated_bound(exact=True)
    assert checked.closed < 1 or checked.limit == 36
