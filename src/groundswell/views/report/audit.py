"""The page of a count or a margin: one file to send on, with no script."""

import os
from dataclasses import dataclass, field

from groundswell.counting import Count
from groundswell.counting.recount import Recount, real_count
from groundswell.drafts import whole_file
from groundswell.errors import InputError
from groundswell.solvers.margin import Margin
from groundswell.views import counts, margins
from groundswell.views.key import Badge, key_of
from groundswell.views.notebook import framed
from groundswell.views.report import wording
from groundswell.views.report.command import count_command, margin_command
from groundswell.views.report.flow import Band, flow
from groundswell.views.report.markup import render
from groundswell.views.sentences import counted, some

MOST_BANDS = 7
MOST_BANDS_IN_A_RECOUNT = 4


@dataclass(frozen=True)
class Page:
    """A count or a margin as one HTML page, which needs no other file and no network.

    Attributes
    ----------
    title
        The headline.
    html
        The whole page.

    Examples
    --------
    >>> import groundswell as gs
    >>> page = gs.page(gs.margin("examples/trees.abif", rule="irv"))
    >>> page.title
    'Maple wins, by a margin of 11 ballots.'
    """

    title: str
    html: str = field(repr=False)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the page, whole or not at all."""
        with whole_file(path) as draft:
            draft.write_bytes(self.html.encode())

    def _repr_html_(self) -> str:
        return framed(self.html)


def page(answer: Count | Margin) -> Page:
    """The page that `count -o` or `margin -o` writes.

    Parameters
    ----------
    answer
        What `count` or `margin` returned.

    Returns
    -------
    Page
        Save it with `save`, or end a notebook's cell with it.

    Raises
    ------
    InputError
        If the answer is of another kind.

    Examples
    --------
    >>> import groundswell as gs
    >>> gs.page(gs.margin("examples/trees.abif", rule="irv"))
    Page(title='Maple wins, by a margin of 11 ballots.')
    """
    if not isinstance(answer, Count | Margin):
        raise InputError("a page shows a count or a margin; for other results, use report")
    count = answer if isinstance(answer, Count) else real_count(answer.scenario)
    margin = answer if isinstance(answer, Margin) else None
    scenario, recount = count.scenario, None if margin is None else margins.explain(margin, count)
    by_name = {badge.name: badge for badge in key_of(scenario)}
    key = {name: by_name[name] for name in count.standing}
    title, numbers = _headline(count, margin), counts.shown_rounds(count, MOST_BANDS)
    html = render(
        "audit.html",
        title=title,
        scenario=scenario,
        count=count,
        margin=margin,
        recount=recount,
        key=key,
        numbers=numbers,
        bands=flow(count, numbers, key, _sole_winner(count)) if count.is_runoff else [],
        beside=_beside(recount, key) if recount and count.is_runoff else {},
        notices=wording.notices(scenario, counts.describe_tie(count), *answer.notes),
        facts=_facts(count, margin, recount),
        settings=wording.count_settings(scenario) if margin is None else wording.settings(margin),
        command=count_command(count) if margin is None else margin_command(margin),
        wording=wording,
    )
    return Page(title, html)


def _headline(count: Count, margin: Margin | None) -> str:
    winners = count.winners if margin is None else margin.winners or count.winners
    if len(winners) > 1:
        return f"There is no sole winner: {some(winners, 4)} share the win."
    wins = f"{winners[0]} wins" if winners else "Nobody wins"
    if count.scenario.diffusion.schedule != "none":
        wins += " once opinions spread"
    if margin is None or not winners or margin.scenario.by_chance:
        return f"{wins} under {wording.rule_name(count.scenario)}."
    if margin.lower_bound is None:
        return f"{wins}, and no campaign can change that."
    high, low = margin.margin, margin.lower_bound
    if high is None and not low:
        return f"{wins}, by a margin that is not yet known."
    unit = "ballot" if margins.in_ballots(margin.scenario) else "unit"
    span = "" if high == low else "at least " if high is None else f"{low:,} to "
    return f"{wins}, by a margin of {span}{counted(low if high is None else high, unit)}."


def _facts(count: Count, margin: Margin | None, recount: Recount | None) -> dict[str, str]:
    """The few figures that a reader should take away."""
    scenario, facts = count.scenario, {}
    facts["Ballots cast"] = f"{margins.ballots_cast(scenario):,}"
    if margin is not None and margin.lower_bound and margins.in_ballots(scenario):
        name = "Margin" if margin.status == "optimal" else "Lower bound"
        facts[f"{name}, as a share"] = margins.share_text(margin.lower_bound, scenario)
    if recount is not None and count.is_runoff:
        facts["The change bites in"] = f"Round {recount.parting}"
    elif count.is_runoff:
        facts["Rounds"] = f"{len(count.rounds):,}"
        facts["Exhausted by the last"] = f"{count.rounds[-1].exhausted:,}"
    if margin is not None and (best := margins.best_plan(margin)):
        facts["It would elect" if recount and count.is_runoff else "Challenger"] = best.target
    facts["Condorcet winner"] = count.condorcet_winner or "None"
    return facts


def _beside(recount: Recount, key: dict[str, Badge]) -> dict[str, list[Band]]:
    """Both counts, from the round in which they part."""
    numbers = counts.shown_rounds(recount.real, MOST_BANDS_IN_A_RECOUNT, recount.parting)
    return {
        "The real count": flow(recount.real, numbers, key, _sole_winner(recount.real)),
        "After the change": flow(recount.changed, numbers, key, recount.target),
    }


def _sole_winner(count: Count) -> str:
    return count.winners[0] if len(count.winners) == 1 else ""
