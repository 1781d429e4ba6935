"""Results in plain sentences, for someone who has not read the paper.

Names appear as they are: whoever prints a sentence makes it safe for that medium.
"""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from groundswell.model.ballots import Ranking
from groundswell.model.result import Move, Result
from groundswell.scenario import Scenario

SCHEDULES = {
    "sync": "synchronous diffusion",
    "optimistic": "one-at-a-time diffusion in the best order",
    "pessimistic": "one-at-a-time diffusion in the worst order",
    "random": "one-at-a-time diffusion in a random order",
    "none": "no diffusion",
}
UNITS = {
    "shift": "moves the candidate up one place on one ballot",
    "swap": "swaps two adjacent candidates on one ballot",
    "replace": "changes one ballot to any other",
    "add": "adds one voter",
    "delete": "removes one voter",
}


class Table(NamedTuple):
    """Text for any medium. The first column names the row, and the others hold figures."""

    headings: list[str]
    rows: list[list[str]]
    left_out: str = ""


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}" if number == 1 else f"{number:,} {noun}s"


def listed(names: Sequence[str]) -> str:
    """ "a", "a and b", "a, b and c"; "nobody" for none."""
    if len(names) < 2:
        return names[0] if names else "nobody"
    return f"{', '.join(names[:-1])} and {names[-1]}"


def some(names: Sequence[str], most: int = 6) -> str:
    """As `listed`, but of many only the first few."""
    return listed(
        names if len(names) <= most else [*names[: most - 1], f"{len(names) - most + 1:,} others"]
    )


def figure(number: float) -> str:
    return f"{number:,}"


def abridged(number: int) -> str:
    if number < 10**6:
        return f"{number:,}"
    return f"{number / 10**6:.4g}m" if number < 10**9 else f"{number / 10**9:.4g}bn"


def percent(share: float) -> str:
    """To a tenth of a point, but never rounded to none or to all."""
    tenths = round(1000 * share)
    if 0 < share < 1 and tenths in (0, 1000):
        return "over 99.9%" if tenths else "under 0.1%"
    return f"{tenths / 10:.1f}%" if 0 < share < 1 else f"{share:.0%}"


def setting(share: float | Fraction) -> str:
    """A probability that the user chose, in full."""
    return f"{100 * float(share):g}%"


def sentence(text: str) -> str:
    """The text with one full stop, though it may end in a name such as "Smith Jr."."""
    return text.removesuffix(".") + "."


def first_few(items: Sequence[object], most: int = 10) -> str:
    """Items that may hold commas, between semicolons, and how many more there are."""
    more = f"; and {len(items) - most:,} more" if len(items) > most else ""
    return "; ".join(map(str, items[:most])) + more


def ballot_text(ranking: Ranking) -> str:
    return " > ".join(ranking)


def who_wins(winners: Sequence[str]) -> str:
    return f"{listed(winners)} {'tie' if len(winners) > 1 else 'wins'}"


def describe_rule(scenario: Scenario) -> str:
    """ "Rule irv, tie-break index." """
    tie_break = f", tie-break {scenario.tie_break}" * (scenario.rule.name == "irv")
    return f"Rule {scenario.rule.name}{tie_break}."


def describe_size(scenario: Scenario) -> list[str]:
    sizes = [counted(scenario.size, "candidate"), counted(scenario.voters, "voter")]
    return sizes + [counted(len(scenario.groups), "group")] * (len(scenario.groups) > 1)


def describe_settings(scenario: Scenario) -> str:
    """ "Rule borda, action shift, synchronous diffusion." """
    parts = [f"Rule {scenario.rule.name}", f"action {scenario.action}", *describe_spread(scenario)]
    if scenario.rule.name == "irv":
        parts.append(f"tie-break {scenario.tie_break}")
    if scenario.by_chance:
        parts.append(f"a chance of at least {setting(scenario.chance)}")
    return ", ".join(parts) + "."


def describe_spread(scenario: Scenario) -> list[str]:
    """What happens between a campaign and a win."""
    diffusion, turnout = scenario.diffusion, scenario.turnout
    parts = [SCHEDULES[diffusion.schedule]]
    if diffusion.rounds is not None and diffusion.schedule != "none":
        parts[-1] += " for " + counted(diffusion.rounds, step_noun(scenario))
    if scenario.turnouts:
        parts.append(
            "turnout by group" if isinstance(turnout, dict) else f"{setting(turnout)} turnout"
        )
    if diffusion.adoption < 1:
        parts.append(f"{setting(diffusion.adoption)} adoption")
    return parts + ["a tie is not a win"] * scenario.unique


def describe_run(scenario: Scenario) -> str:
    """Which of the many runs of diffusion is meant, as the end of a phrase."""
    caveats = (
        (" in one of the possible orders", scenario.diffusion.one_at_a_time),
        (" with every uncertain arc present", scenario.sampling is not None),
    )
    return "".join(words for words, applies in caveats if applies)


def describe_process(scenario: Scenario) -> list[str]:
    """What must be known to read the states of this scenario's diffusion."""
    notes, process = [], scenario.diffusion.process
    if (leaders := getattr(process, "leaders", None)) and scenario.diffusion.schedule != "none":
        notes.append(
            "These are the ballots cast: voters keep their sincere ranking, but move their"
            f" favourite of the poll's {counted(leaders, 'leader')} to the top."
        )
    if scenario.turnouts or scenario.diffusion.adoption < 1:
        notes.append("In this run every voter takes part, and all who can move do so.")
    return notes


def describe_unit(scenario: Scenario) -> str | None:
    """What one unit of cost buys, unless the scenario sets prices of its own."""
    names = [action.name for action in scenario.actions]
    priced = scenario.listed or any(group.price != 1 for group in scenario.groups)
    if priced or not UNITS.keys() >= set(names):
        return None
    return f"One unit of cost {', or '.join(UNITS[name] for name in names)}."


def step_noun(scenario: Scenario) -> str:
    return "move" if scenario.diffusion.one_at_a_time else "round"


def describe_move(move: Move, target: str) -> str:
    """ "Move b up one place on 30 ballots that read c > a > b." """
    group = "" if move.group is None else f" in group {move.group}"
    if move.source is None:
        return _addition(move, group)
    read = "reads" if move.voters == 1 else "read"
    ballots = f"{counted(move.voters, 'ballot')}{group} that {read} {ballot_text(move.source)}"
    if move.destination is None:
        return sentence(f"Remove {ballots}")
    if places := _rise(move.source, move.destination, target):
        height = "one place" if places == 1 else f"{places} places"
        return sentence(f"Move {target} up {height} on {ballots}")
    return sentence(f"Change {ballots} to {ballot_text(move.destination)}")


def describe_plan(result: Result) -> list[str]:
    return [describe_move(move, result.target) for move in result.plan]


def _addition(move: Move, group: str) -> str:
    voters, ballot = counted(move.voters, "voter") + group, ballot_text(move.destination or ())
    if move.latent is None:
        return sentence(f"Add {voters} with the ballot {ballot}")
    changed = "" if move.latent == move.destination else f", and change it to {ballot}"
    return sentence(f"Turn out {voters} with the ballot {ballot_text(move.latent)}{changed}")


def _rise(source: Ranking, destination: Ranking, target: str) -> int:
    """How many places the target rises, if that is all that happens; otherwise 0."""
    before, after = (
        [name for name in ballot if name != target] for ballot in (source, destination)
    )
    if before != after or target not in source or target not in destination:
        return 0
    return max(0, source.index(target) - destination.index(target))
