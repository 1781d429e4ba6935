"""The sufficient conditions, against each rule's own count."""

from random import Random

import pytest

from groundswell.goals import sufficient_condition
from groundswell.model.conditions import holds
from groundswell.model.statistics import BallotTable
from support import problem_of, random_election

RULES = ["irv", "bucklin", "copeland", "maximin", "smith", "kemeny", "schulze"]


def is_met(problem, election):
    table = BallotTable(len(election.candidates), list(election.ballots))
    voters = list(election.ballots.values())
    return holds(sufficient_condition(problem), lambda count: count.values(table) @ voters)


@pytest.mark.parametrize("rule", RULES)
def test_whoever_meets_the_sufficient_condition_wins_alone(rule):
    random, met = Random(rule), 0
    for _ in range(80):
        election = random_election(random, 5, 6, 9, truncated=random.random() < 0.5)
        for target in election.candidates:
            problem = problem_of(election, target, rule=rule)
            if is_met(problem, election):
                met += 1
                assert problem.scenario.winners(problem.scenario.society) == {problem.target}
    assert met > 10
