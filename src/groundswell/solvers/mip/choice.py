"""Which formulation suits a problem."""

from groundswell.solvers.core.state import SearchState
from groundswell.solvers.mip.compact import Compact
from groundswell.solvers.mip.direct import Direct
from groundswell.solvers.mip.direct.columns import columns_of
from groundswell.solvers.mip.direct.listing import list_options
from groundswell.solvers.mip.formulation import Formulation


def best_formulation(search: SearchState) -> Formulation:
    diffusion = search.problem.scenario.diffusion
    if diffusion.schedule == "none" and (listing := list_options(search.problem, search.watch)):
        return Direct(search, columns_of(search.problem, listing, search.watch))
    return Compact(search)
