"""The margin of an election: the cheapest campaign that lets anyone else win."""

from dataclasses import dataclass
from math import inf

from groundswell.model.result import Status
from groundswell.naming import Names
from groundswell.scenario import Scenario
from groundswell.solvers.core.options import Options
from groundswell.solvers.margin.contest import Contest
from groundswell.solvers.margin.present import Present
from groundswell.solvers.portfolio import find_portfolio
from groundswell.solvers.results import Results

COUNTING_SHARE = 0.4
"""The most of the time that may go to finding who wins in some order, once one winner is known."""


@dataclass(frozen=True, kw_only=True)
class Margin(Results):
    """How close an election was, with a result for each challenger, the best first.

    A challenger is pursued only while it could be the cheapest, so the others may be `unknown`,
    with a `lower_bound` no less than the margin.
    """

    margin: int | None
    """The cost of the best plan: the margin itself if `status` is "optimal". None with no plan."""
    lower_bound: int | None
    """Proved: the margin is no less. None when no campaign can change the winner."""
    status: Status
    winners: tuple[str, ...]
    """Those who win with no campaign."""
    seconds: float
    notes: tuple[str, ...] = ()

    @property
    def share(self) -> float | None:
        """The margin over the number of voters."""
        return None if self.margin is None else self.margin / self.scenario.voters


def find_margin(scenario: Scenario, options: Options) -> Margin:
    """The time limit is for all challengers together. Ctrl-C marks the margin `interrupted`."""
    scenario.diffusion.require_horizon()
    find_portfolio(options.method)
    present, contest = Present(scenario), Contest(scenario, options)
    interrupted = False
    try:
        contest.spend(present.count)
        if not present.is_complete:
            contest.spend(present.explore, COUNTING_SHARE if present.winners else 1)
        contest.run(present)
    except KeyboardInterrupt:
        interrupted = True
    cost, bound = (0, 0) if present.is_tie else (contest.cost, contest.bound)
    if not present.is_settled:
        bound = 0
    return Margin(
        scenario=scenario,
        options=options,
        results=tuple(challenger.result for challenger in contest.ranked),
        interrupted=interrupted,
        margin=cost,
        lower_bound=None if bound == inf else int(bound),
        status=_status(cost, bound, options.budget),
        winners=Names(scenario).candidates(present.winners),
        seconds=contest.seconds,
        notes=() if present.is_complete else (_doubt(present),),
    )


def _status(cost: int | None, bound: float, budget: int | None) -> Status:
    if cost is not None:
        return "optimal" if cost == bound else "feasible"
    return "infeasible" if bound == inf or (budget is not None and bound > budget) else "unknown"


def _doubt(present: Present) -> str:
    if not present.winners:
        return "There was no time to find who wins at present."
    effect = "" if present.is_tie else ", which would make the margin 0"
    return f"There was no time to rule out that some order of diffusion elects another{effect}."
