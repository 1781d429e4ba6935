"""The JSON documents of `solve`, `margin`, `chances`, `diffuse` and `verify`."""

import json
import os
from collections.abc import Iterable, Mapping
from dataclasses import asdict
from typing import Any

from groundswell.drafts import whole_file
from groundswell.formats.results import FORMAT
from groundswell.model.result import Move, NamedType, Result
from groundswell.scenario import Scenario
from groundswell.solvers.chance.results import Chances
from groundswell.solvers.margin import Margin
from groundswell.solvers.results import Results
from groundswell.trajectory import Outcome, State, Trajectory

Document = dict[str, Any]


def results_document(results: Results) -> Document:
    options = results.options
    return {
        **_settings(results.scenario),
        "reader": {name: value for name, value in results.reader.items() if value is not None},
        "budget": None if options.budget is None else int(options.budget),
        "seed": int(options.seed),
        **(_margin(results) if isinstance(results, Margin) else {}),
        "results": [_result(result) for result in results],
    }


def chances_document(chances: Chances) -> Document:
    return {
        **_settings(chances.scenario),
        "seed": chances.seed,
        "draws": chances.draws,
        "chances": [asdict(chance) for chance in chances],
        **_present(plan_for=chances.plan_for),
    }


def trajectory_document(
    trajectory: Trajectory, outcomes: Iterable[Outcome] | None = None, complete: bool = True
) -> Document:
    """`complete` says whether the outcomes are all that there are."""
    document = {
        **_settings(trajectory.scenario),
        "states": [_state(state) for state in trajectory.states],
        "winners_before": trajectory.winners_before,
        "winners": trajectory.winners,
        "period": trajectory.period,
    }
    if trajectory.order is not None:
        document |= {"order": _order(trajectory.order), "unfinished": trajectory.unfinished}
    if outcomes is not None:
        document["outcomes"] = [
            {"state": _state(state), "winners": winners, "order": _order(order)}
            for state, winners, order in outcomes
        ]
        document["outcomes_complete"] = complete
    return document


def write_document(document: Mapping[str, Any], path: str | os.PathLike[str]) -> None:
    with whole_file(path) as draft:
        draft.write_text(json.dumps(document, indent=2) + "\n", encoding="utf-8")


def _settings(scenario: Scenario) -> Document:
    return {
        "format": FORMAT,
        "candidates": scenario.candidates,
        "voters": scenario.voters,
        "rule": scenario.rule.name,
        "diffusion": scenario.diffusion.schedule,
        "action": scenario.action,
        "tie_break": scenario.tie_break,
        "unique": bool(scenario.unique),
        "rounds": scenario.diffusion.rounds,
        "turnout": scenario.turnout,
        "adoption": float(scenario.diffusion.adoption),
        "chance": float(scenario.chance),
        **_present(warnings=scenario.reading.warnings or None),
    }


def _margin(margin: Margin) -> Document:
    return {
        "margin": margin.margin,
        "lower_bound": margin.lower_bound,
        "status": margin.status,
        "winners": margin.winners,
        "seconds": round(margin.seconds, 6),
        **_present(notes=margin.notes or None),
    }


def _result(result: Result) -> Document:
    return {
        "target": result.target,
        "status": result.status,
        "cost": result.cost,
        "lower_bound": result.lower_bound,
        "seconds": round(result.seconds, 6),
        "method": result.method,
        "certified": result.certified,
        "winners": result.winners,
        "moves": [_move(move) for move in result.plan],
        **_present(
            order=None if result.order is None else _order(result.order),
            win_rate=None if result.win_rate is None else asdict(result.win_rate),
            notes=result.notes or None,
        ),
    }


def _move(move: Move) -> Document:
    ends = {"from": move.source, "to": move.destination, "voters": move.voters}
    return ends | _present(group=move.group, latent=move.latent)


def _order(order: Iterable[NamedType]) -> list[Any]:
    """A type is its ranking, or in a scenario its ranking and group."""
    return [mover.ranking if mover.group is None else mover._asdict() for mover in order]


def _state(state: State) -> list[Document]:
    return [
        {"ranking": ranking, "voters": voters, **_present(group=group)}
        for ranking, voters, group in state
    ]


def _present(**values: Any) -> Document:
    return {key: value for key, value in values.items() if value is not None}
