"""The count after a margin's plan, beside the real one."""

from collections.abc import Sequence
from dataclasses import dataclass

from groundswell.counting import Count, count_society
from groundswell.model.result import Result
from groundswell.naming import Names
from groundswell.replay import apply
from groundswell.scenario import Scenario
from groundswell.trajectory import trace


@dataclass(frozen=True)
class Recount:
    target: str
    real: Count
    changed: Count

    @property
    def parting(self) -> int:
        """The round, from 1, that tells the counts apart: the last with the same candidates in.

        An earlier difference heals, as when two write-ins go out in the other order.
        """
        pairs = enumerate(zip(self.real.rounds, self.changed.rounds, strict=False), 1)
        return max(n for n, (real, changed) in pairs if real.tally.keys() == changed.tally.keys())


def real_count(scenario: Scenario) -> Count:
    """With no campaign, once opinions have spread."""
    return count_society(scenario, trace(scenario, scenario.society).societies[-1])


def count_after(scenario: Scenario, result: Result) -> Count | None:
    """None when no single count shows the win: there is no plan, or it wins by chance."""
    if not result.plan or scenario.by_chance or len(scenario.worlds) > 1:
        return None
    names = Names(scenario)
    order = None if result.order is None else tuple(map(names.voter_type, result.order))
    end = trace(scenario, apply(scenario, names.plan(result.plan)), order).societies[-1]
    changed = count_society(scenario, end, scenario.candidates.index(result.target))
    return changed if result.target in changed.winners else None


def recount_after(real: Count, challengers: Sequence[Result]) -> Recount | None:
    """After the first challenger's plan."""
    changed = count_after(real.scenario, challengers[0]) if challengers else None
    return None if changed is None else Recount(challengers[0].target, real, changed)
