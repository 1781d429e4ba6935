from dataclasses import replace
from typing import Any, Unpack

from groundswell.api.inputs import SolveKeywords, load_scenario, split_options
from groundswell.formats.options import ReaderKeywords
from groundswell.keywords import given, spelled_out
from groundswell.scenario import Scenario
from groundswell.solvers.core.options import Options
from groundswell.solvers.margin import Margin, find_margin
from groundswell.solvers.solve import Interrupted

AUDIT = {"action": "replace", "diffusion": "none", "tie_break": "any"}
"""The settings under which the margin is the one that election audits use."""


class MarginInterrupted(Interrupted):
    """Ctrl-C during `margin`, whose best so far is kept whole."""

    def __init__(self, margin: Margin) -> None:
        super().__init__(margin)
        self.margin = margin


@spelled_out(Options)
def margin(election: object, **keywords: Unpack[SolveKeywords]) -> Margin:
    """How close the election was: the cheapest campaign that lets anyone but its winner win.

    The keywords are those of `solve`, without a target. For ballots the defaults are an audit's:
    `action="replace"`, `diffusion="none"` and `tie_break="any"`. A scenario keeps its own settings.
    `time_limit` is for all challengers together.

    Ctrl-C raises `Interrupted`, whose `margin` is the best so far.
    """
    options, rest = split_options(keywords)
    found = find_margin(load_for_margin(election, **rest), options)
    found = replace(found, reader=given(keywords, ReaderKeywords))
    if found.interrupted:
        raise MarginInterrupted(found)
    return found


def load_for_margin(source: object, /, **keywords: Any) -> Scenario:
    """As `load_scenario`, with an audit's defaults for plain ballots."""
    scenario = load_scenario(source, **keywords)
    if isinstance(source, Scenario) or not scenario.plain:
        return scenario
    unset: dict[str, Any] = {name: AUDIT[name] for name in AUDIT if keywords.get(name) is None}
    return scenario.with_settings(**unset)
