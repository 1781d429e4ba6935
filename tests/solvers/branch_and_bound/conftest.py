import pytest

from groundswell.solvers.branch_and_bound.prover import Tree
from groundswell.solvers.branch_and_bound.workers import Pruning
from groundswell.solvers.core.options import Options
from groundswell.solvers.core.state import SearchState
from groundswell.solvers.solve import result_of
from support import run_alone


@pytest.fixture
def by_tree():
    """Solve with the tree, some of its pruning rules switched off."""

    def solve(problem, pruning=None, **options):
        search = SearchState(
            problem, Options(method="tree", **{"time_limit": 300, "threads": 1, **options})
        )
        run_alone(search, lambda search: Tree(search, Pruning(**pruning or {})))
        result = result_of(search)
        assert not result.notes
        return result

    return solve
