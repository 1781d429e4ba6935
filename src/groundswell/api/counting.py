from dataclasses import replace
from typing import Unpack

from groundswell.api.inputs import load_scenario
from groundswell.counting import Count, count_society
from groundswell.formats.options import ReaderKeywords
from groundswell.keywords import given, spelled_out
from groundswell.rules.rule import Rule
from groundswell.scenario import Scenario

COMMON_RULES = ("irv", "plurality")
"""Those by which most real contests are decided."""


@spelled_out()
def count(
    election: object,
    *,
    rule: str | Rule | None = None,
    tie_break: str | None = None,
    **reader: Unpack[ReaderKeywords],
) -> Count:
    """Count the ballots as an official would: no campaign, and no diffusion.

    Parameters
    ----------
    election
        An `Election`, a `Scenario`, a path, or another library's ballots.
    rule
        By default that of an RCTab config or a scenario. Otherwise it is Borda, and the count's
        `notes` say so if instant runoff or plurality has another winner.
    tie_break
        On a tie in an instant runoff, "index" eliminates the candidate who is listed first. Under
        "any" the rounds do so too, but everyone who wins under some tie order is a winner.
    **reader
        As in `read`.

    Returns
    -------
    Count
        The rounds, the winners and the head-to-head matrix.

    Raises
    ------
    InputError
        If the ballots cannot be read, or the rule is unknown or does not fit them.

    Examples
    --------
    >>> import groundswell as gs
    >>> counted = gs.count("examples/trees.abif", rule="irv")
    >>> counted.winners, counted.rounds[-1].tally
    (('Maple',), {'Oak': 440, 'Maple': 518})
    """
    scenario = load_scenario(election, rule=rule, tie_break=tie_break, diffusion="none", **reader)
    counted = count_society(scenario, scenario.society)
    return replace(counted, notes=default_rule_notes(scenario, rule), reader=given(reader))


def default_rule_notes(scenario: Scenario, asked: object) -> tuple[str, ...]:
    """A caution if nobody chose the rule, and a common one elects someone else."""
    if (
        asked is not None
        or not scenario.plain
        or scenario.reading.rule
        or scenario.rule.name != "borda"
    ):
        return ()
    own, others = scenario.winners(scenario.society), []
    for rule in COMMON_RULES:
        winners = scenario.with_settings(rule=rule, tie_break="index").winners(scenario.society)
        if winners != own:
            names = " and ".join(scenario.candidates[c] for c in sorted(winners))
            others.append(f"--rule {rule} elects {names}")
    caution = f"No rule was given, so this is a Borda count; but {', and '.join(others)}."
    return (caution,) if others else ()
