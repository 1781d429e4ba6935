"""When one ballot is at least as good as every other, "any ballot" need mean only that one."""

from groundswell.model.ballots import Ballot, canonical, promoted
from groundswell.model.circuit import Circuit
from groundswell.model.statistics import Above, BallotTable, Margin, Points, Statistic, Voters
from groundswell.problem import Problem


def ideal_ballot(problem: Problem) -> Ballot | None:
    """A ballot that adds to each inequality of the win condition the most that any ballot can."""
    size, target = problem.scenario.size, problem.target
    ranked = (target,) if problem.scenario.truncated else promoted(tuple(range(size)), target, size)
    table = BallotTable(size, [ballot := canonical(ranked, size)])
    for atom in Circuit.of(problem.condition).atoms:
        for statistic, factor in atom.terms:
            extremes = _extremes(statistic)
            if extremes is None or statistic.values(table)[0] != extremes[factor > 0]:
                return None
    return ballot


def enough_new_voters(problem: Problem) -> int:
    """So many ideal ballots satisfy every inequality that they help at all."""
    enough = 1
    for atom in Circuit.of(problem.condition).atoms:
        harm = sum(abs(factor) * max(map(abs, _extremes(s) or [0])) for s, factor in atom.terms)
        enough = max(enough, harm * problem.scenario.voters - atom.constant)
    return enough


def _extremes(statistic: Statistic) -> tuple[int, int] | None:
    """The least and the most that one ballot adds, where that is known without listing them."""
    match statistic:
        case Points():
            return min(statistic.scores), max(statistic.scores)
        case Margin():
            return -1, 1
        case Above():
            return 0, 1
        case Voters():
            return 1, 1
    return None
