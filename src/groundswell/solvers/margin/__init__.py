"""The margin of an election: the cheapest campaign that lets anyone else win."""

from dataclasses import dataclass

from groundswell.model.result import Status
from groundswell.solvers.results import Results


@dataclass(frozen=True, kw_only=True, repr=False)
class Margin(Results):
    """How close an election was, with a result for each challenger, the best first.

    A challenger is pursued only while it could be the cheapest, so the others may be `unknown`,
    with a `lower_bound` no less than the margin.

    Attributes
    ----------
    margin
        The cost of the best plan: the margin itself if `status` is "optimal". None with no plan.
    lower_bound
        Proved: the margin is no less. None when no campaign can change the winner.
    status
        As for a `Result`.
    winners
        Those who win with no campaign.
    seconds
        The solving time for all challengers together.
    notes
        What a reader should know besides.

    Examples
    --------
    >>> import groundswell as gs
    >>> close = gs.margin("examples/trees.abif", rule="irv")
    >>> close.margin, close.status, close.share, close[0].target
    (11, 'optimal', 0.011, 'Birch')
    """

    margin: int | None
    lower_bound: int | None
    status: Status
    winners: tuple[str, ...]
    seconds: float
    notes: tuple[str, ...] = ()

    @property
    def share(self) -> float | None:
        """The margin over the number of voters."""
        return None if self.margin is None else self.margin / self.scenario.voters

    def __repr__(self) -> str:
        return (
            f"Margin(rule={self.scenario.rule.name!r}, winners={self.winners},"
            f" margin={self.margin}, lower_bound={self.lower_bound}, status={self.status!r})"
        )
