"""The JSON document of `count`, and the counts that explain a margin."""

from dataclasses import asdict
from typing import Any

from groundswell.counting import Count
from groundswell.counting.recount import recount_after
from groundswell.formats.results import FORMAT
from groundswell.formats.results.writing import results_document
from groundswell.solvers.margin import Margin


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


def margin_document(margin: Margin, real: Count) -> dict[str, Any]:
    cast, recount = (
        real.scenario.voters + real.scenario.reading.blank,
        recount_after(real, margin.results),
    )
    return results_document(margin) | {
        "ballots_cast": cast,
        "share_of_cast": None if margin.margin is None else margin.margin / cast,
        "parting": recount
        and {
            "round": recount.parting,
            "real": asdict(recount.real.rounds[recount.parting - 1]),
            "changed": asdict(recount.changed.rounds[recount.parting - 1]),
        },
    }
