"""Results that come back in, to be verified or diffused: from a file, or from this session."""

import os
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from groundswell.api.inputs import Target, load_scenario
from groundswell.errors import InputError
from groundswell.formats.results import SETTINGS
from groundswell.keywords import given
from groundswell.model.election import find_candidate
from groundswell.model.result import Move, Result
from groundswell.model.society import Society
from groundswell.naming import Names
from groundswell.replay import apply
from groundswell.scenario import Scenario
from groundswell.solvers.margin import Margin
from groundswell.solvers.results import Results


class SavedMargin(NamedTuple):
    """What `margin` claims besides its plans."""

    margin: float | None
    lower_bound: float | None
    winners: tuple[str, ...]


@dataclass(frozen=True)
class Saved:
    results: tuple[Result, ...]
    keywords: dict[str, Any] = field(default_factory=dict)
    """The settings and reader options under which they were found."""
    candidates: tuple[str, ...] | None = None
    voters: int | None = None
    budget: int | None = None
    margin: SavedMargin | None = None
    file: str | None = None

    @classmethod
    def of(cls, results: object) -> "Saved":
        if isinstance(results, Result):
            return cls((results,))
        if isinstance(results, Results):
            return cls._of_session(results)
        if isinstance(results, str | os.PathLike | dict):
            return cls._of_document(results)
        raise InputError(f"expected results or the path of saved ones, but found {results!r}")

    @classmethod
    def _of_session(cls, results: Results) -> "Saved":
        scenario = results.scenario
        keywords = {
            **results.reader,
            "rule": scenario.rule,
            "diffusion": scenario.diffusion.schedule,
            "action": scenario.action,
            "tie_break": scenario.tie_break,
            "unique": scenario.unique,
            "rounds": scenario.diffusion.rounds,
            "turnout": scenario.turnout,
            "adoption": scenario.diffusion.adoption,
            "chance": scenario.chance,
        }
        budget, margin = results.options.budget, None
        if isinstance(results, Margin):
            margin = SavedMargin(results.margin, results.lower_bound, results.winners)
        return cls(results.results, keywords, scenario.candidates, scenario.voters, budget, margin)

    @classmethod
    def _of_document(cls, source: "str | os.PathLike[str] | dict[str, Any]") -> "Saved":
        from groundswell.formats.results.reading import parse_results, read_results

        file = None if isinstance(source, dict) else os.fspath(source)
        saved = parse_results(source) if file is None else read_results(file)
        return cls(
            results=tuple(result.result() for result in saved.results),
            keywords=saved.keywords,
            candidates=saved.candidates,
            voters=saved.voters,
            budget=saved.budget,
            margin=SavedMargin(saved.margin, saved.lower_bound, saved.winners)
            if "margin" in saved.model_fields_set
            else None,
            file=file,
        )

    def scenario(self, election: object, **keywords: Any) -> Scenario:
        """The election under the saved settings, but for those that are given here."""
        keywords = given(keywords)
        recorded = {name: value for name, value in self.keywords.items() if name not in keywords}
        settings = {name: recorded.pop(name) for name in SETTINGS if name in recorded}
        unread = isinstance(election, str | os.PathLike)
        # These two must fit each other, so they take effect together.
        together = {
            name: keywords.pop(name) for name in ("diffusion", "adoption") & keywords.keys()
        }
        scenario = load_scenario(election, **(recorded if unread else {}), **keywords)
        if self.candidates is not None and set(self.candidates) != set(scenario.candidates):
            raise InputError("these results are of an election with other candidates", self.file)
        scenario.with_settings(**{"diffusion": "sync", "adoption": 1, **together})  # not the file's
        try:
            return scenario.with_settings(**settings, **together)
        except InputError as error:
            raise InputError(error.cause, self.file) from None


GivenPlan = Result | Results | Sequence[Move] | str | os.PathLike[str] | None


class Planned(NamedTuple):
    scenario: Scenario
    society: Society
    """Once the plan is carried out, before diffusion."""
    moves: tuple[Move, ...]
    result: Result | None
    """The one that the moves come from."""


def planned(election: object, plan: GivenPlan, target: Target | None, **keywords: Any) -> Planned:
    """Carry out some moves, or a saved plan under its settings but for those given here."""
    result = None
    if plan is None or isinstance(plan, list | tuple):
        scenario, moves = Saved(()).scenario(election, **keywords), tuple(plan or ())
        if not all(isinstance(move, Move) for move in moves):
            raise InputError("a plan is a list of Move, a result, or the path of saved results")
        if target is not None:
            raise InputError("a target only picks one of several saved plans; give a plan too")
    else:
        scenario = (saved := Saved.of(plan)).scenario(election, **keywords)
        moves = (result := _chosen(saved, scenario, target)).plan
    society = apply(scenario, Names(scenario).plan(moves)) if moves else scenario.society
    return Planned(scenario, society, moves, result)


def _chosen(saved: Saved, scenario: Scenario, target: Target | None) -> Result:
    """The target's result; with no target, the only one that changes anything."""
    found = [result for result in saved.results if result.cost is not None]
    if target is not None:
        name = scenario.candidates[find_candidate(target, scenario.candidates)]
        found = [result for result in found if result.target == name]
    elif saved.margin is not None:
        found = found[:1]
    else:
        found = [result for result in found if result.plan] or found[:1]
    if not found:
        whose = "" if target is None else f' for "{name}"'
        raise InputError(f"these results hold no plan{whose}", saved.file)
    if len(found) > 1:
        targets = ", ".join(f'"{result.target}"' for result in found)
        raise InputError(f"there are plans for {targets}; pick one with --target", saved.file)
    return found[0]
