"""Schulze's rule in each exact solver, against costs that brute force found."""

from random import Random

import pytest

from groundswell.model.conditions import holds
from groundswell.model.statistics import LinearTally, Margin
from groundswell.model.tally import Tally
from groundswell.rules import find_rule
from support import reference, small_case, solved

CASES = reference("schulze-cases.jsonl")


@pytest.mark.parametrize("case", CASES, ids=lambda case: f"{case['action']}-{case['diffusion']}")
def test_the_reference_costs(case):
    methods = ["auto", "ilp", "tree"] if case["diffusion"] in ("none", "sync") else ["auto"]
    for method in methods:
        result = solved(small_case(case), method)
        assert (result.status, result.cost) == ("optimal", case["cost"]), method


@pytest.mark.parametrize("unique", [False, True])
def test_the_condition_follows_long_paths(unique):
    """Random ballots seldom have cycles, so the margins are drawn directly."""
    random, rule, size = Random(unique), find_rule("schulze"), 5
    condition = rule.condition(LinearTally(size), 0, unique)

    class Drawn(Tally):
        def margin(self, a, b):
            return 0 if a == b else self.ballots[Margin(a, b)] if a < b else -self.margin(b, a)

    for _ in range(150):
        margins = {Margin(a, b): random.randint(-4, 4) for b in range(size) for a in range(b)}
        winners = rule.winners(Drawn(size, margins))
        assert holds(condition, margins.get) == (winners == {0} if unique else 0 in winners)
