"""Our best integer program, for every rule, action, process and schedule."""

from collections.abc import Iterator

from groundswell.errors import SolverError
from groundswell.solvers.core.method import Stepwise
from groundswell.solvers.core.state import SearchState
from groundswell.solvers.local_search.construction import try_doing_nothing, try_simple_plans
from groundswell.solvers.mip import audit
from groundswell.solvers.mip.backends.messages import Backend
from groundswell.solvers.mip.choice import best_formulation

DEFAULT_SOLVER = "cp-sat"


class IntegerProgram(Stepwise):
    external = True

    def steps(self) -> Iterator[None]:
        search, options = self.search, self.search.options
        if options.method == "auto":
            self._improve_beside_others()
        else:
            audit.prepare(search, Backend.of(options, DEFAULT_SOLVER, 1))
            try_doing_nothing(search)
            if search.problem.scenario.diffusion.schedule != "none" and not search.over:
                try_simple_plans(search)  # under diffusion, solvers are slow to find a first plan
            improve(search, options.workers)
        yield

    def _improve_beside_others(self) -> None:
        """A solver that nobody asked for, and that does not load, leaves the others to go on."""
        search = self.search
        try:
            improve(search, max(search.options.workers - 1, 1))
        except SolverError as error:
            if search.options.solver is not None:
                raise
            search.note(f"No integer program was tried, since {error}.")


def improve(search: SearchState, threads: int) -> None:
    """Work on a search that other methods may share, until it is over.

    A program that passes a limit raises `LimitError`; what was proved before still stands.
    """
    search.watch()
    backend = Backend.of(search.options, DEFAULT_SOLVER, threads)
    audit.solve(search, best_formulation(search), backend, "ilp")
