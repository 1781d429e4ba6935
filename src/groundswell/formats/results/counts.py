"""The JSON document of `count`."""

from dataclasses import asdict
from typing import Any

from groundswell.counting import Count
from groundswell.formats.results import FORMAT


def count_document(count: Count) -> dict[str, Any]:
    scenario, tie = count.scenario, count.deciding_tie
    return {
        "format": FORMAT,
        "candidates": scenario.candidates,
        "voters": scenario.voters,
        "rule": scenario.rule.name,
        "tie_break": scenario.tie_break,
        "warnings": scenario.reading.warnings,
        "winners": count.winners,
        "measure": count.measure,
        "rounds": [asdict(each) for each in count.rounds],
        "margins": count.margins,
        "condorcet_winner": count.condorcet_winner,
        "deciding_tie": tie and tie._asdict(),
        "notes": count.notes,
    }
