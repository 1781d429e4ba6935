"""`report` solves, and a `Report` shows what it found: as a page, as figures or in a notebook."""

import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, Unpack

from groundswell.api.chances import chances
from groundswell.api.inputs import SolveKeywords, Target, find_targets, load_scenario, split_options
from groundswell.drafts import whole_file
from groundswell.errors import InputError, unknown
from groundswell.formats.options import ReaderKeywords
from groundswell.keywords import given, spelled_out
from groundswell.model.election import find_candidate
from groundswell.solvers.chance.fragility import TURNOUT, fragility
from groundswell.solvers.chance.results import Chances, CostCurve
from groundswell.solvers.core.options import Options
from groundswell.solvers.curve import cost_curve
from groundswell.solvers.results import Results, solve_targets
from groundswell.solvers.solve import Interrupted
from groundswell.views.notebook import framed
from groundswell.views.report.command import report_command
from groundswell.views.report.costs import chart, cheapest_challenger, cheapest_first
from groundswell.views.report.page import page
from groundswell.views.report.story import Story, tell

if TYPE_CHECKING:
    from matplotlib.figure import Figure

MOST_STORIES = 12
"""The most campaigns that one page can step through."""
DRAWS = 2000
DRAWS_OF_ALL_ORDERS = 200
"""Under `optimistic` and `pessimistic`, each draw is a search."""
CURVE_SHARE = 0.5
"""Of one target's time limit, for the likely plans on the chart of cost against chance."""


@dataclass(frozen=True)
class Report:
    """Results, ready to be shown. `report` makes one, and a notebook shows its page.

    Examples
    --------
    >>> import groundswell as gs
    >>> report = gs.report(gs.solve("examples/paper.soc"))
    >>> report.results["b"].cost
    30
    """

    results: Results
    command: str = field(repr=False)
    """The shell command, or the Python call, that makes it again."""
    chances: tuple[Chances, ...] = field(default=(), repr=False)
    """Everyone's chance with no campaign, and then after the cheapest challenger's plan."""
    curve: CostCurve | None = field(default=None, repr=False)
    """Cost against chance, for that challenger."""

    @cached_property
    def html(self) -> str:
        """The whole page, which needs no other file and no network."""
        return page(self.results, self._stories, self.command, self.chances, self.curve)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the page."""
        with whole_file(path) as draft:
            draft.write_bytes(self.html.encode())

    def plot_costs(self, *, figure: "Figure | None" = None) -> "Figure":
        """Cost by candidate, with open gaps as ranges.

        Parameters
        ----------
        figure
            Where to draw, such as `plt.figure()`. By default, on a new figure.

        Returns
        -------
        Figure

        Examples
        --------
        >>> import groundswell as gs
        >>> report = gs.report(gs.solve("examples/paper.soc"))
        >>> len(report.plot_costs().axes)
        1
        """
        from groundswell.views.plots import cost_figure

        return cost_figure(chart(self.results), figure)

    def plot_society(
        self,
        target: Target | None = None,
        *,
        step: int | Iterable[int] | None = None,
        group: str | None = None,
        figure: "Figure | None" = None,
    ) -> "Figure":
        """The society graph and the standings under the target's plan, or with no campaign.

        Parameters
        ----------
        target
            Whose plan to draw.
        step
            0 is the election, and -1 the end. By default those two, and the campaign.
        group
            Draws one group of a scenario.
        figure
            Where to draw, such as `plt.figure()`. By default, on a new figure.

        Returns
        -------
        Figure

        Raises
        ------
        InputError
            For a target, step or group that the report does not have.

        Examples
        --------
        >>> import groundswell as gs
        >>> report = gs.report(gs.solve("examples/paper.soc"))
        >>> figure = report.plot_society("b", step=[0, -1])
        """
        from groundswell.views.plots import society_figure

        story = self._story(target)
        return society_figure(
            self.results.scenario, story, _steps(story, step), self._group(group), figure
        )

    def _repr_html_(self) -> str:
        return framed(self.html)

    @cached_property
    def _stories(self) -> list[Story]:
        planned = [result for result in cheapest_first(self.results) if result.plan]
        return [tell(self.results.scenario, result) for result in (None, *planned[:MOST_STORIES])]

    def _story(self, target: Target | None) -> Story:
        if target is None:
            return self._stories[0]
        scenario = self.results.scenario
        result = self.results[scenario.candidates[find_candidate(target, scenario.candidates)]]
        if result.cost is None:
            raise InputError(f'there is no plan for "{result.target}" to show')
        return tell(scenario, result)

    def _group(self, name: str | None) -> int | None:
        names = [group.name for group in self.results.scenario.groups]
        if name is not None and name not in names:
            raise InputError(unknown("group", name, names))
        return None if name is None else names.index(name)


@spelled_out(Options)
def report(
    election: object,
    target: Target | Iterable[Target] | None = None,
    **keywords: Unpack[SolveKeywords],
) -> Report:
    """Solve with and without diffusion, for these targets or for every candidate.

    Parameters
    ----------
    election, target, **keywords
        As for `solve`. Given `Results` alone, it shows them without solving or drawing again.

    Returns
    -------
    Report
        The page, its figures and the results.

    Raises
    ------
    InputError
        If the ballots cannot be read, or a setting is wrong.
    Interrupted
        On Ctrl-C, with the best results so far.

    Examples
    --------
    >>> import groundswell as gs
    >>> report = gs.report("examples/paper.soc", "b", diffusion="none")
    >>> report.results["b"].status, report.html[:15]
    ('optimal', '<!doctype html>')
    """
    if isinstance(election, Results):
        if target is not None or keywords:
            raise InputError("results are shown as they are; for other settings, give the election")
        targets = find_targets(election.scenario, [result.target for result in election])
        return Report(election, report_command(election, None, targets))
    found = prepare(election, target, keywords)
    if found.results.interrupted:
        raise Interrupted(found.results)
    return found


def prepare(
    election: object, target: Target | Iterable[Target] | None, keywords: Mapping[str, Any]
) -> Report:
    """As `report`, but Ctrl-C gives a report of what was found so far."""
    options, rest = split_options(keywords)
    scenario, reader = load_scenario(election, **rest), given(keywords, ReaderKeywords)
    targets = find_targets(scenario, target)
    results = replace(solve_targets(scenario, options, targets, compare=True), reader=reader)
    file = os.fspath(election) if isinstance(election, str | os.PathLike) else None
    found = Report(results, report_command(results, file, targets))
    try:
        return _with_chances(found) if _is_worth_drawing(results) else found
    except KeyboardInterrupt:
        return replace(found, results=replace(results, interrupted=True))


def _is_worth_drawing(results: Results) -> bool:
    """Unasked, only beside the default method's plan, and only where draws are quick."""
    if results.interrupted or results.scenario.by_chance:
        return not results.interrupted
    best, options = cheapest_challenger(results), results.options
    if best is None or options.method != "auto" or options.budget is not None:
        return False
    return results.scenario.diffusion.schedule == "sync" and bool(fragility(results.scenario, best))


def _with_chances(found: Report) -> Report:
    scenario, options = found.results.scenario, found.results.options
    drawn = scenario if scenario.by_chance else scenario.with_settings(turnout=TURNOUT)
    best = cheapest_challenger(found.results)
    searched = scenario.diffusion.schedule in ("optimistic", "pessimistic")
    draws = DRAWS_OF_ALL_ORDERS if searched else DRAWS
    odds = tuple(
        chances(drawn, plan=plan, draws=draws, seed=options.seed, threads=options.threads)
        for plan in ([None] if best is None else [None, best])
    )
    seconds = CURVE_SHARE * (options.time_limit or Options.time_limit)
    briefer = replace(options, time_limit=seconds)
    curve = None if best is None else cost_curve(scenario, best, briefer)
    return replace(found, chances=odds, curve=curve)


def _steps(story: Story, step: int | Iterable[int] | None) -> list[int]:
    every = range(len(story.steps))
    if step is None:
        return [n for n in every if n in (0, every[-1]) or story.steps[n].campaign]
    wanted = list(step) if isinstance(step, Iterable) else [step]
    if not wanted or not all(n in range(-len(every), len(every)) for n in wanted):
        raise InputError(f"the steps go from 0 to {every[-1]}, but found {step!r}")
    return [every[n] for n in wanted]
