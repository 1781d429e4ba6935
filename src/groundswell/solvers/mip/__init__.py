"""Our best integer program, for every rule, action, process and schedule."""

from collections.abc import Iterator

from groundswell.solvers.core.method import Stepwise
from groundswell.solvers.core.state import SearchState
from groundswell.solvers.local_search.construction import try_doing_nothing, try_simple_plans
from groundswell.solvers.mip import referee
from groundswell.solvers.mip.choice import best_formulation
from groundswell.solvers.mip.programs.messages import Backend

DEFAULT_SOLVER = "cp-sat"


class IntegerProgram(Stepwise):
    external = True

    def steps(self) -> Iterator[None]:
        search, threads = self.search, self.search.options.workers
        if search.options.method == "auto":
            threads = max(threads - 1, 1)
        else:
            referee.prepare(search, Backend.of(search.options, DEFAULT_SOLVER, 1))
            try_doing_nothing(search)
            if search.problem.scenario.diffusion.schedule != "none" and not search.over:
                try_simple_plans(search)  # under diffusion, solvers are slow to find a first plan
        improve(search, threads)
        yield


def improve(search: SearchState, threads: int) -> None:
    """Work on a search that other methods may share, until it is over.

    A program that passes a limit raises `LimitError`; what was proved before still stands.
    """
    search.watch()
    backend = Backend.of(search.options, DEFAULT_SOLVER, threads)
    referee.solve(search, best_formulation(search), backend, "ilp")
