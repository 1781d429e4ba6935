"""How a plan for certain turnout fares when a few voters stay at home.

This is asked after every plain solve, so it takes few draws, in Python: it never waits for Numba.
"""

from contextlib import suppress
from time import thread_time

from groundswell.errors import LimitError
from groundswell.model.result import Result, WinRate
from groundswell.naming import Names
from groundswell.replay import apply
from groundswell.scenario import Scenario
from groundswell.solvers.chance.draws import Purpose
from groundswell.solvers.chance.plain import PlainDraws
from groundswell.solvers.chance.statistics import wilson
from groundswell.solvers.core.method import Over

TURNOUT = 0.95
SECONDS = 0.8
"""Of processor time, so that a busy machine says the same as a quiet one."""
STEP, LEAST, MOST = 10, 100, 200
FEW_TYPES = 12
"""Up to so many types, the most draws take no time that anyone notices."""


def fragility(scenario: Scenario, result: Result) -> WinRate | None:
    """The plan's chance at `TURNOUT`; None where that does not apply, or would take a second."""
    if scenario.by_chance or scenario.diffusion.schedule == "none" or result.cost is None:
        return None
    if scenario.sampling is not None or len(scenario.society) > 5000:
        return None
    started, wins = thread_time(), 0
    count = MOST if len(scenario.society) <= FEW_TYPES and scenario.plain else LEAST

    def watch() -> None:
        if thread_time() - started > SECONDS:
            raise Over

    with suppress(Over, LimitError):
        society = apply(scenario, Names(scenario).plan(result.plan))
        target = scenario.candidates.index(result.target)
        draws = PlainDraws(scenario.with_settings(turnout=TURNOUT), society, [target])
        for done in range(STEP, count + 1, STEP):
            wins += int(draws.wins((done, Purpose.FRAGILITY), STEP, watch)[0])
            if (thread_time() - started) * count / done > 1.5 * SECONDS:
                raise Over  # rather than spend the second, and still have nothing to say
        return wilson(wins, count)
    return None
