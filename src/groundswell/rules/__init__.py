"""Voting rules, one file each, and the registry that finds them by name."""

from collections.abc import Callable
from dataclasses import replace
from typing import cast, get_args

from groundswell.errors import InputError, unknown
from groundswell.rules.bucklin import Bucklin
from groundswell.rules.condorcet import Condorcet
from groundswell.rules.copeland import Copeland
from groundswell.rules.irv import InstantRunoff, TieBreak
from groundswell.rules.kemeny import Kemeny
from groundswell.rules.maximin import Maximin
from groundswell.rules.positional import Approval, Borda, Plurality, Scores, Veto
from groundswell.rules.rule import Rule
from groundswell.rules.schulze import Schulze
from groundswell.rules.smith import Smith

RULES: dict[str, Rule] = {
    "plurality": Plurality(),
    "borda": Borda(),
    "veto": Veto(),
    "copeland": Copeland(),
    "maximin": Maximin(),
    "condorcet": Condorcet(),
    "smith": Smith(),
    "schulze": Schulze(),
    "bucklin": Bucklin(),
    "irv": InstantRunoff(),
    "stv": InstantRunoff(),
    "kemeny": Kemeny(),
}
FAMILIES: dict[str, Callable[[str], Rule]] = {"approval": Approval.parse, "scores": Scores.parse}
"""Rules that take an argument after a colon."""


def find_rule(rule: str | Rule, tie_break: str = "index") -> Rule:
    """The rule with this name, or the given one, breaking ties as asked."""
    if tie_break not in get_args(TieBreak):
        raise InputError(unknown("tie-break", tie_break, get_args(TieBreak)))
    if isinstance(rule, str):
        name = rule.strip().lower()
        family, _, argument = name.partition(":")
        if family in FAMILIES:
            return FAMILIES[family](argument.strip())
        if name not in RULES:
            raise InputError(unknown("rule", rule, [*RULES, "approval:K", "scores:5,3,1,0"]))
        rule = RULES[name]
    if not isinstance(rule, Rule):
        raise InputError(f"{rule!r} is not a rule: wrap it in LinearRule or MajorityGraphRule")
    if isinstance(rule, InstantRunoff):
        return replace(rule, tie_break=cast(TieBreak, tie_break))
    return rule
