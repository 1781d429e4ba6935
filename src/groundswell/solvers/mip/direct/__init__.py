"""The program for an election without diffusion, in which each voter's effect is its own."""

from groundswell.solvers.core.state import SearchState
from groundswell.solvers.mip.direct.benders import Benders
from groundswell.solvers.mip.direct.columns import Columns
from groundswell.solvers.mip.direct.selection import Selection
from groundswell.solvers.mip.formulation import Encoding, Formulation, SolverSession

FEW_OPTIONS = 150
"""Up to this many, the whole program goes to the solver as it is."""


class Direct(Formulation):
    def __init__(self, search: SearchState, columns: Columns) -> None:
        self._search, self._columns = search, columns

    def encode(self, radius: float) -> Encoding:
        return Selection(self._columns).encode(self._columns.condition, radius, self._search.watch)

    def solve(self, session: SolverSession) -> None:
        if session.backend.exact and len(self._columns.costs) > FEW_OPTIONS:
            Benders(session, self._columns).solve()
        else:
            super().solve(session)
