"""What a better chance costs: plans for one target, from no campaign to one that is nearly sure."""

from dataclasses import replace

from groundswell.model.result import Move, Result
from groundswell.naming import Names
from groundswell.problem import Problem
from groundswell.scenario import Scenario
from groundswell.solvers.chance.fragility import TURNOUT
from groundswell.solvers.chance.results import CostCurve, CurvePoint
from groundswell.solvers.chance.testing import retest
from groundswell.solvers.core.options import Options
from groundswell.solvers.solve import solve_problem

CHANCES = (0.5, 0.9, 0.99)


def cost_curve(scenario: Scenario, result: Result, options: Options) -> CostCurve:
    """The result's plan among likely ones, which share the time limit.

    A scenario that leaves nothing to chance is given a turnout of `TURNOUT`.
    """
    drawn = scenario if scenario.by_chance else scenario.with_settings(turnout=TURNOUT)
    problem = Problem(drawn, scenario.candidates.index(result.target))

    def measured(cost: int, moves: tuple[Move, ...]) -> CurvePoint:
        return CurvePoint(cost, retest(problem, Names(drawn).plan(moves), options.seed), moves)

    points = [measured(0, ())]
    if result.cost is not None and result.plan:
        points.append(measured(result.cost, result.plan))
    answered = float(scenario.chance) if scenario.by_chance and result.plan else None
    wanted = [each for each in CHANCES if each > points[0].win_rate.low and each != answered]
    for chance in wanted:
        seconds = (options.time_limit or Options.time_limit) / len(wanted)
        own = replace(options, method="auto", budget=None, time_limit=seconds)
        found = solve_problem(replace(problem, scenario=drawn.with_settings(chance=chance)), own)
        if found.cost and found.win_rate and all(found.plan != point.plan for point in points):
            points.append(CurvePoint(found.cost, found.win_rate, found.plan))
    points.sort(key=lambda point: (point.cost, point.win_rate.rate))
    return CostCurve(scenario=drawn, target=result.target, points=tuple(points))
