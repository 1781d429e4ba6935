"""The program for an election without diffusion, in which each voter's effect is its own."""

from groundswell.solvers.core.state import SearchState
from groundswell.solvers.mip.direct.cells import Cells
from groundswell.solvers.mip.direct.menus import Menus
from groundswell.solvers.mip.direct.selection import Selection
from groundswell.solvers.mip.programs.descent import Descent, Encoding, Formulation

FEW_OPTIONS = 150
"""Up to this many, the whole program goes to the solver as it is."""


class Direct(Formulation):
    def __init__(self, search: SearchState, menus: Menus) -> None:
        self._search_state, self._menus = search, menus

    def encode(self, radius: float) -> Encoding:
        return Selection(self._menus).encode(
            self._menus.condition, radius, self._search_state.watch
        )

    def solve(self, descent: Descent) -> None:
        if descent.backend.exact and len(self._menus.costs) > FEW_OPTIONS:
            Cells(descent, self._menus).solve()
        else:
            super().solve(descent)
