"""One run of a sweep: all that a worker needs, and how it becomes a row."""

import platform
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cache
from importlib.metadata import version
from typing import Any

from groundswell import __version__
from groundswell.errors import InputError
from groundswell.formats.output import one_line
from groundswell.model.election import find_candidate
from groundswell.model.society import ballots_of
from groundswell.model.tally import Tally
from groundswell.problem import Problem
from groundswell.rules.positional import Borda
from groundswell.scenario import Scenario
from groundswell.solvers.core.options import Options
from groundswell.solvers.solve import solve_problem
from groundswell.studies.cultures import generate
from groundswell.studies.files import ballots_digest
from groundswell.studies.rows import Row
from groundswell.studies.schema import BORDA_LAST

NEARLY = 0.9
"""An outside solver may give up a little before its time is over."""
LONGEST_NOTE = 500
QUESTION = ("culture", "candidates", "voters", "seed", "rule", "action", "diffusion", "method")


@dataclass(frozen=True)
class Run:
    heading: Row
    """The row, before anything is known of the answer."""
    options: Options
    settings: Mapping[str, Any]
    """Those that every run shares, and that the row therefore leaves out."""
    scenario: Scenario | None = None
    """What was read from the row's file, which a worker may not have. Other elections are drawn."""

    def perform(self) -> Row:
        """Solve. A failure is recorded in the row, so that it does not end the sweep."""
        row = replace(self.heading, versions=versions())
        try:
            problem = self._problem()
            target = problem.scenario.candidates[problem.target]
            row = replace(row, ballots=ballots_digest(problem.scenario), target=target)
            result = solve_problem(problem, self.options)
        except InputError as error:
            return replace(row, status="refused", note=str(error)[:LONGEST_NOTE])
        except Exception as error:
            return replace(row, note=f"{type(error).__name__}: {error}"[:LONGEST_NOTE])
        unsettled = result.status in ("feasible", "unknown")
        return replace(
            row,
            status=result.status,
            cost=result.cost,
            lower_bound=result.lower_bound,
            seconds=round(result.seconds, 6),
            timed_out=unsettled and 0 < NEARLY * row.time_limit <= result.seconds,
            note=" ".join(result.notes)[:LONGEST_NOTE],
        )

    def gave(self, row: Row) -> bool:
        """Whether a saved row is the answer to this run."""
        asked = self.heading
        same_target = asked.target == BORDA_LAST or one_line(asked.target) == one_line(row.target)
        return same_target and all(getattr(asked, key) == getattr(row, key) for key in QUESTION)

    def _problem(self) -> Problem:
        row = self.heading
        source = self.scenario or generate(
            row.culture, candidates=row.candidates, voters=row.voters, seed=row.seed
        )
        scenario = Scenario.of(source).with_settings(
            rule=row.rule, action=row.action, diffusion=row.diffusion, **self.settings
        )
        if row.target == BORDA_LAST:
            return Problem(scenario, borda_last(scenario))
        return Problem(scenario, find_candidate(row.target, scenario.candidates))


def borda_last(scenario: Scenario) -> int:
    """The candidate with the fewest Borda points before diffusion; on a tie, the lowest index."""
    tally = Tally(scenario.size, ballots_of(scenario.society))
    scores = Borda().scores(scenario.size)
    return min(tally.candidates, key=lambda candidate: tally.points(candidate, scores))


@cache
def versions() -> str:
    libraries = [f"{name} {version(name)}" for name in ("numpy", "numba", "ortools")]
    python = f"python {platform.python_version()}"
    return "; ".join([f"groundswell {__version__}", python, *libraries])
