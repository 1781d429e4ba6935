import os
from collections.abc import Mapping
from dataclasses import replace
from typing import Any, Unpack

from groundswell.api.certifying import save_certificate
from groundswell.api.counting import default_rule_notes
from groundswell.api.inputs import SolveKeywords, load_scenario, split_options
from groundswell.certificates import contest_of
from groundswell.formats.options import ReaderKeywords
from groundswell.keywords import given, spelled_out
from groundswell.scenario import Scenario
from groundswell.solvers.core.options import Options
from groundswell.solvers.margin import Margin
from groundswell.solvers.margin.search import find_margin
from groundswell.solvers.solve import Interrupted

AUDIT = {"action": "replace", "diffusion": "none", "tie_break": "any"}
"""The settings under which the margin is the one that election audits use."""


class MarginInterrupted(Interrupted):
    """Ctrl-C during `margin`, whose best so far is kept whole."""

    def __init__(self, margin: Margin) -> None:
        super().__init__(margin)
        self.margin = margin


@spelled_out(Options)
def margin(
    election: object,
    *,
    certificate: str | os.PathLike[str] | None = None,
    **keywords: Unpack[SolveKeywords],
) -> Margin:
    """How close the election was: the cheapest campaign that lets anyone but its winner win.

    Parameters
    ----------
    election
        An `Election`, a `Scenario`, a path, or another library's ballots.
    certificate
        A path to write the proof of the lower bound to, for `verify`. Instant runoff only.
    **keywords
        Those of `solve`, without a target; `time_limit` is for all challengers together. For
        ballots the defaults are an audit's: `action="replace"`, `diffusion="none"` and
        `tie_break="any"`. A scenario keeps its own settings, and an RCTab config gives the rule.
        Otherwise the rule is Borda, and `notes` say so if instant runoff or plurality has another
        winner.

    Returns
    -------
    Margin
        The margin and its proved lower bound, and a result for each challenger, the best first.

    Raises
    ------
    InputError
        If the ballots cannot be read, a setting is wrong, or the settings have no certificate.
    Interrupted
        On Ctrl-C. Its `margin` is the best so far.

    Examples
    --------
    >>> import groundswell as gs
    >>> close = gs.margin("examples/trees.abif", rule="irv")
    >>> close.winners, close.margin, close[0].target
    (('Maple',), 11, 'Birch')
    """
    options, rest = split_options(keywords)
    scenario = load_for_margin(election, **rest)
    if certificate is not None:
        contest_of(scenario)  # refuses before the solving, and not after it
    found = margin_of(scenario, options, keywords.get("rule"), given(keywords, ReaderKeywords))
    if found.interrupted:
        raise MarginInterrupted(found)
    if certificate is not None:
        save_certificate(found, certificate)
    return found


def margin_of(
    scenario: Scenario, options: Options, asked_rule: object, reader: Mapping[str, Any]
) -> Margin:
    cautions = default_rule_notes(scenario, asked_rule)
    found = find_margin(scenario, options)
    return replace(found, reader=reader, notes=(*found.notes, *cautions))


def load_for_margin(source: object, /, **keywords: Any) -> Scenario:
    """As `load_scenario`, with an audit's defaults for plain ballots."""
    scenario = load_scenario(source, **keywords)
    if isinstance(source, Scenario) or not scenario.plain:
        return scenario
    unset: dict[str, Any] = {name: AUDIT[name] for name in AUDIT if keywords.get(name) is None}
    return scenario.with_settings(**unset)
