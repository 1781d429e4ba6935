"""Diffusion in one world as rows of the program, one class a schedule.

Each may leave out late rounds, or orders that no plan has met yet. It then admits whatever it
cannot judge, so that no winning plan is ever lost, and is tightened when a losing plan gets in.
"""

from groundswell.diffusion.process import Process
from groundswell.solvers.core.state import SearchState
from groundswell.solvers.mip.schedules.pessimistic import Pessimistic
from groundswell.solvers.mip.schedules.steps import MoveByMove, Synchronous
from groundswell.solvers.mip.schedules.turns import Turns
from groundswell.solvers.mip.schedules.world import Undiffused, World


def world_for(search: SearchState, process: Process, lazy: bool) -> World:
    """Unless `lazy`, every round is written out at once."""
    match search.problem.scenario.diffusion.schedule:
        case "none":
            return Undiffused(search, process)
        case "sync":
            return Synchronous(search, process, lazy)
        case "optimistic":
            return Turns(search, process) if process.settles else MoveByMove(search, process, lazy)
        case _:
            return Pessimistic(search, process)
