import os
from collections.abc import Iterator
from math import inf
from pathlib import Path
from typing import Unpack

from groundswell import __version__
from groundswell.actions.action import Hub, Place
from groundswell.api.inputs import ScenarioKeywords, Target, load_scenario
from groundswell.errors import InputError
from groundswell.formats.output import one_line, whole_file
from groundswell.keywords import spelled_out
from groundswell.model.ballots import named
from groundswell.model.election import find_candidate
from groundswell.problem import Problem
from groundswell.solvers.core.options import Options
from groundswell.solvers.mip.programs.descent import Encoding
from groundswell.solvers.mip.programs.files import lp_lines, mps_lines, name_of
from groundswell.solvers.mip.programs.program import ONE
from groundswell.solvers.mip.whole import whole_program

WRITERS = {".lp": lp_lines, ".mps": mps_lines}
HUBS = {Hub.OUTSIDE: "(not voting)", Hub.POOL: "(being replaced)"}


@spelled_out()
def export(
    election: object,
    path: str | os.PathLike[str],
    *,
    target: Target,
    method: str = "ilp",
    budget: int | None = None,
    time_limit: float = Options.time_limit,
    **settings: Unpack[ScenarioKeywords],
) -> tuple[str, ...]:
    """Save the integer program whose optimum is the target's cheapest campaign, as .lp or .mps.

    `method` is "ilp" or "paper". With a `budget`, dearer plans are left out. Any other keyword is a
    setting of `solve`, or goes to `read`. Returns what to know before solving the file.
    """
    if (lines := WRITERS.get(Path(path).suffix.lower())) is None:
        raise InputError("the name must end in .lp or .mps, which chooses the format", str(path))
    options = Options(method=method, budget=budget, time_limit=time_limit, threads=1)
    scenario = load_scenario(election, **settings)
    problem = Problem(scenario, find_candidate(target, scenario.candidates))
    with whole_file(path) as draft:
        encoding = whole_program(problem, options)
        notes = tuple(_cautions(problem, encoding))
        comments = map(one_line, [*_heading(problem, encoding), *notes, *_key(problem, encoding)])
        with draft.open("w", encoding="utf-8", errors="backslashreplace") as file:
            file.writelines(f"{line}\n" for line in lines(encoding.matrix, comments))
    return notes


def _heading(problem: Problem, encoding: Encoding) -> Iterator[str]:
    scenario = problem.scenario
    yield f"Groundswell {__version__}: the cheapest winning campaign."
    yield f"Target: {scenario.candidates[problem.target]}{', alone' if scenario.unique else ''}"
    yield (
        f"Rule: {scenario.rule.name}. Action: {scenario.action}. "
        f"Diffusion: {scenario.diffusion.schedule}."
    )
    if encoding.radius < inf:
        yield f"Plans that cost more than {encoding.radius} are left out."


def _cautions(problem: Problem, encoding: Encoding) -> Iterator[str]:
    if not encoding.matrix.suits_floating_point():
        yield (
            "The numbers are too large for a floating-point solver's answer to be trusted. "
            "A budget makes them smaller."
        )
    if problem.scenario.diffusion.schedule == "pessimistic":
        yield (
            "The optimum is the cheapest campaign's cost, but a solution may lose under an order "
            "that the program does not list."
        )


def _key(problem: Problem, encoding: Encoding) -> Iterator[str]:
    """What the campaign's variables stand for."""
    scenario = problem.scenario

    def text(place: Place) -> str:
        if isinstance(place, Hub):
            return HUBS[place]
        return " > ".join(named(place, scenario.candidates))

    yield "These variables count the voters who are moved:"
    for voters, group, tail, head in encoding.legend():
        within = "" if scenario.plain else f", in {scenario.groups[group].name}"
        for variable in voters.keys() - {ONE}:
            yield f"{name_of(variable)}: {text(tail)} to {text(head)}{within}"
