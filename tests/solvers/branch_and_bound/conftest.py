import pytest

from groundswell.solvers import branch_and_bound
from groundswell.solvers.core.options import Options
from groundswell.solvers.core.state import SearchState
from groundswell.solvers.solve import result_of, run_search


@pytest.fixture
def by_tree():
    """Solve with the tree, some of its pruning rules switched off."""

    def solve(problem, pruning=None, **options):
        search = SearchState(
            problem, Options(method="tree", **{"time_limit": 300, "threads": 1, **options})
        )
        run_search(
            search,
            lambda search: branch_and_bound.run(search, branch_and_bound.Pruning(**pruning or {})),
        )
        result = result_of(search)
        assert not result.notes
        return result

    return solve
