"""One run of a sweep: all that a worker needs, and how it becomes a row."""

import platform
from collections import deque
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cache
from importlib.metadata import version
from typing import Any, cast

from groundswell import __version__, formats
from groundswell.counting import count_society
from groundswell.diffusion.schedules import synchronous
from groundswell.errors import InputError
from groundswell.formats.output import one_line
from groundswell.model.election import Election, find_candidate
from groundswell.model.society import Society, ballots_of
from groundswell.model.tally import Tally
from groundswell.naming import Names
from groundswell.problem import Problem
from groundswell.rules.positional import Borda
from groundswell.scenario import Scenario
from groundswell.solvers.core.options import Options
from groundswell.solvers.solve import solve_problem
from groundswell.studies.choices import under_process
from groundswell.studies.cultures import generate
from groundswell.studies.files import ballots_digest
from groundswell.studies.rows import Row
from groundswell.studies.schema import BORDA_LAST, BY_STANDING, RUNNER_UP

NEARLY = 0.9
"""An outside solver may give up a little before its time is over."""
LONGEST_NOTE = 500
QUESTION = (
    *("culture", "candidates", "voters", "seed", "rule", "action", "diffusion", "method"),
    *("top", "turnout", "adoption", "chance"),
)
MOST_ROUNDS = 10_000
"""With a longer horizon, the winners after diffusion are not recorded: no time limit guards it."""


@dataclass(frozen=True)
class Run:
    heading: Row
    """The row, before anything is known of the answer."""
    options: Options
    settings: Mapping[str, Any]
    """For `with_settings`, besides the row's action and schedule."""
    scenario: Scenario | None = None
    """What was read from the row's file, which a worker may not have. Other elections are drawn."""
    process: Mapping[str, Any] | None = None
    """The keys of a scenario's [diffusion], for a plain election."""

    def perform(self) -> Row:
        """Solve. A failure is recorded in the row, so that it does not end the sweep."""
        row = replace(self.heading, versions=versions())
        try:
            problem = self._problem()
            target = problem.scenario.candidates[problem.target]
            row = replace(row, ballots=ballots_digest(problem.scenario), target=target)
            row = _with_winners(row, problem.scenario)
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
            win_rate=result.win_rate.rate if result.win_rate else None,
            note=" ".join(result.notes)[:LONGEST_NOTE],
        )

    def gave(self, row: Row) -> bool:
        """Whether a saved row is the answer to this run."""
        asked = self.heading
        keys = (*QUESTION, *["target"] * (asked.target not in BY_STANDING))
        return all(one_line(str(getattr(asked, k))) == one_line(str(getattr(row, k))) for k in keys)

    def _problem(self) -> Problem:
        row = self.heading
        whole = self.scenario or Scenario.of(
            generate(row.culture, candidates=row.candidates, voters=row.voters, seed=row.seed)
        )
        settings = {"action": row.action, "diffusion": row.diffusion, **self.settings}
        # The target is picked on whole ballots, so that it is the same however they are cut.
        target = _target(row.target, whole.with_settings(**settings))
        if row.top is None and self.process is None:
            return Problem(whole.with_settings(**settings), target)
        election = Election(whole.candidates, ballots_of(whole.society))
        election = cast(Election, formats.load(election, top=row.top))
        changed = under_process(election, self.process) if self.process else Scenario.of(election)
        return Problem(changed.with_settings(**settings), target)


def _target(asked: str, scenario: Scenario) -> int:
    if asked == BORDA_LAST:
        return borda_last(scenario)
    if asked == RUNNER_UP:
        asked = count_society(scenario, scenario.society).standing[:2][-1]
    return find_candidate(asked, scenario.candidates)


def _with_winners(row: Row, scenario: Scenario) -> Row:
    def winners(society: Society) -> str:
        return "; ".join(Names(scenario).candidates(scenario.winners(society))) or "(nobody)"

    diffusion, society = scenario.diffusion, scenario.society
    row = replace(row, winners_before=winners(society))
    certain = diffusion.schedule == "sync" and not scenario.by_chance and not scenario.sampling
    if not certain or (diffusion.rounds or 0) > MOST_ROUNDS:
        return row
    diffusion.require_horizon()
    last = deque(synchronous(diffusion.process, society, diffusion.rounds), maxlen=1)
    return replace(row, winners_after=winners(last[0] if last else society))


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
