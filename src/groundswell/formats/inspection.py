"""What was read, as the document that `groundswell inspect` prints."""

from typing import Any

from groundswell.formats.box import FullReading
from groundswell.formats.results import FORMAT
from groundswell.model.ballots import named
from groundswell.model.election import Election
from groundswell.scenario import Scenario


def inspection(content: Election | Scenario) -> dict[str, Any]:
    scenario, reading = Scenario.of(content), content.reading
    details = reading if isinstance(reading, FullReading) else FullReading()
    repaired = dict(reading.touched)
    blank = content.blank if isinstance(content, Election) else repaired.pop("blank", 0)
    ballots = [
        {"ranking": list(named(ballot, scenario.candidates)), "voters": voters}
        | ({} if scenario.plain else {"group": scenario.groups[group].name})
        for (group, ballot), voters in sorted(scenario.society.items(), key=lambda x: (-x[1], x[0]))
    ]
    document = {
        "format": FORMAT,
        "file": reading.file,
        "read_as": reading.format,
        "candidates": list(scenario.candidates),
        "voters": scenario.voters,
        "blank": blank,
        "types": len(ballots),
        "repaired": repaired,
        "removed": list(details.removed),
        "no_mark": list(details.no_mark),
        "columns": [{"heading": heading, "use": use} for heading, use in details.columns],
        "contest": reading.contest,
        "contests": [{"name": each.name, "id": each.id or None} for each in details.contests],
        "seats": reading.seats,
        "rule": reading.rule,
        "cleaning": {
            "overvotes": details.options.overvotes or "stop",
            "skipped_ranks": details.options.skipped_ranks,
            "repeats": details.options.repeats or "skip",
            "top": details.options.top,
        },
        "warnings": list(reading.warnings),
        "notes": list(reading.notes),
        "ballots": ballots,
    }
    if not scenario.plain:
        del document["cleaning"]  # each of its ballot files may have rules of its own
        document["groups"] = [
            {"name": g.name, "voters": sum(g.voters.values()), "latent": sum(g.latent.values())}
            for g in scenario.groups
        ]
    return document
