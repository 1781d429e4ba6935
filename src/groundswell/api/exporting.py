import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import chain
from math import inf
from pathlib import Path
from typing import Unpack

from groundswell import __version__
from groundswell.actions.action import Hub, Place
from groundswell.api.inputs import ScenarioKeywords, Target, load_scenario
from groundswell.drafts import whole_file
from groundswell.errors import InputError, LimitError
from groundswell.formats.output import one_line
from groundswell.keywords import spelled_out
from groundswell.model.ballots import named
from groundswell.model.election import find_candidate
from groundswell.problem import Problem
from groundswell.solvers.core.options import Options
from groundswell.solvers.export import whole_program
from groundswell.solvers.mip.formulation import Encoding
from groundswell.solvers.mip.programs.files import commented, lp_lines, mps_lines, name_of
from groundswell.solvers.mip.programs.program import ONE
from groundswell.solvers.smt import Script

WRITERS = {".lp": lp_lines, ".mps": mps_lines}
HUBS = {Hub.OUTSIDE: "(not voting)", Hub.POOL: "(being replaced)"}
SMT = ".smt2"
NO_BUDGET = "With no budget, the formula asks whether any campaign wins, whatever its cost."

Model = tuple[tuple[str, ...], Iterable[str]]
"""Notes for the user, and the lines of the file."""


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
    """Save the target's problem as a model for another solver to run.

    Parameters
    ----------
    election
        A ballot file, a scenario, or anything else that `solve` takes.
    path
        Its extension chooses the model. ``.lp`` and ``.mps`` hold the integer program whose optimum
        is the cheapest campaign. ``.smt2`` holds a formula of linear integer arithmetic, which is
        satisfiable exactly when some campaign within the budget wins.
    target
        Who is to win.
    method
        Whose integer program to write: "ilp" or "paper".
    budget
        Dearer plans are left out.
    time_limit
        Seconds to find the orders that an integer program lists under `pessimistic`.
    **settings
        The settings of `solve`, and the options of `read`.

    Returns
    -------
    tuple of str
        What to know before solving the file.

    Raises
    ------
    InputError
        For an unknown extension or setting, or a model past a limit. No file is written.

    Examples
    --------
    >>> from tempfile import TemporaryDirectory
    >>> import groundswell as gs
    >>> with TemporaryDirectory() as folder:
    ...     gs.export("examples/paper.soc", f"{folder}/model.smt2", target="b", budget=30)
    ()
    """
    if (suffix := Path(path).suffix.lower()) not in (*WRITERS, SMT):
        cause = f"the name must end in .lp or .mps, or in {SMT}, which chooses the format"
        raise InputError(cause, str(path))
    options = Options(method=method, budget=budget, time_limit=time_limit, threads=1)
    scenario = load_scenario(election, **settings)
    scenario.require_certainty("an exported model")
    problem = Problem(scenario, find_candidate(target, scenario.candidates))
    with whole_file(path) as draft, _advising():
        if suffix == SMT:
            notes, lines = _formula(problem, options)
        else:
            notes, lines = _program(problem, options, suffix)
        with draft.open("w", encoding="utf-8", errors="backslashreplace") as file:
            file.writelines(f"{line}\n" for line in lines)
    return notes


def _program(problem: Problem, options: Options, suffix: str) -> Model:
    encoding = whole_program(problem, options)
    notes = tuple(_cautions(problem, encoding))
    legend = (
        (name_of(variable), group, tail, head)
        for voters, group, tail, head in encoding.legend()
        for variable in voters.keys() - {ONE}
    )
    heading = _heading(problem, "the cheapest winning campaign", encoding.radius)
    comments = map(one_line, [*heading, *notes, *_key(problem, legend)])
    return notes, WRITERS[suffix](encoding.matrix, comments)


def _formula(problem: Problem, options: Options) -> Model:
    if options.method != "ilp":
        raise InputError(f"a method chooses an integer program; leave it out for {SMT}")
    script, budget = Script(problem, options.budget), options.budget
    notes = (NO_BUDGET,) if budget is None else ()
    heading = _heading(problem, "sat if a campaign wins", inf if budget is None else budget)
    comments = map(one_line, [*heading, *notes, *_key(problem, script.legend())])
    return notes, chain(commented(";", comments), script.lines())


@contextmanager
def _advising() -> Iterator[None]:
    try:
        yield
    except LimitError as error:
        advice = "a lower --budget, fewer --rounds or --top K may make the model small enough"
        raise LimitError(f"{error.cause}; {advice}") from None


def _heading(problem: Problem, question: str, radius: float) -> Iterator[str]:
    scenario = problem.scenario
    yield f"Groundswell {__version__}: {question}."
    yield f"Target: {scenario.candidates[problem.target]}{', alone' if scenario.unique else ''}"
    yield (
        f"Rule: {scenario.rule.name}. Action: {scenario.action}. "
        f"Diffusion: {scenario.diffusion.schedule}."
    )
    if radius < inf:
        yield f"Plans that cost more than {radius} are left out."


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


def _key(problem: Problem, legend: Iterable[tuple[str, int, Place, Place]]) -> Iterator[str]:
    """What the campaign's variables stand for."""
    scenario = problem.scenario

    def text(place: Place) -> str:
        if isinstance(place, Hub):
            return HUBS[place]
        return " > ".join(named(place, scenario.candidates))

    yield "These variables count the voters who are moved:"
    for name, group, tail, head in legend:
        within = "" if scenario.plain else f", in {scenario.groups[group].name}"
        yield f"{name}: {text(tail)} to {text(head)}{within}"
