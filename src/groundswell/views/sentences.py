"""Results in plain sentences, for someone who has not read the paper.

Names appear as they are: whoever prints a sentence makes it safe for that medium.
"""

from collections.abc import Sequence

from groundswell.model.ballots import Ranking
from groundswell.model.result import Move, Result
from groundswell.scenario import Scenario

SCHEDULES = {
    "sync": "synchronous diffusion",
    "optimistic": "one-at-a-time diffusion in the best order",
    "pessimistic": "one-at-a-time diffusion in the worst order",
    "none": "no diffusion",
}
UNITS = {
    "shift": "moves the candidate up one place on one ballot",
    "swap": "swaps two adjacent candidates on one ballot",
    "replace": "changes one ballot to any other",
    "add": "adds one voter",
    "delete": "removes one voter",
}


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
    diffusion = scenario.diffusion
    parts = [f"Rule {scenario.rule.name}", f"action {scenario.action}"]
    parts.append(SCHEDULES[diffusion.schedule])
    if diffusion.rounds is not None and diffusion.schedule != "none":
        parts[-1] += " for " + counted(diffusion.rounds, step_noun(scenario))
    if scenario.rule.name == "irv":
        parts.append(f"tie-break {scenario.tie_break}")
    if scenario.unique:
        parts.append("a tie is not a win")
    return ", ".join(parts) + "."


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


def describe_answer(result: Result, budget: int | None = None) -> str:
    """What the target needs, and how much of that is proved."""
    target, cost, bound = result.target, result.cost, result.lower_bound
    if cost == 0 and not result.plan:
        return f"{target} wins with no campaign."
    if cost is not None:
        floor = f", but none below {bound:,}" if bound and bound > 1 else ""
        proof = (
            "No cheaper campaign exists."
            if result.status == "optimal"
            else f"A cheaper campaign may exist{floor}."
        )
        if budget is None:
            return f"{target} wins for a cost of {cost:,}. {proof}"
        return f"A budget of {budget:,} is enough: {target} wins for a cost of {cost:,}. {proof}"
    if bound is None:
        return f"No campaign can make {target} win, at any cost."
    if result.status == "infeasible":
        return (
            f"A budget of {budget or 0:,} is not enough: no campaign within it makes {target} win."
        )
    proved = f" Any that exists costs at least {bound:,}." if bound else ""
    if budget is None:
        return f"No winning campaign for {target} was found.{proved}"
    return f"Undecided: no campaign for {target} was found within a budget of {budget:,}.{proved}"


def describe_details(result: Result) -> list[str]:
    """What else the result holds: co-winners, the order of diffusion, the win rate and notes."""
    details = []
    if rivals := [winner for winner in result.winners if winner != result.target]:
        details.append(sentence(f"The win is shared with {listed(rivals)}"))
    if result.order:
        details.append(f"The types must move in an order such as: {first_few(result.order)}.")
    if (rate := result.win_rate) is not None:
        details.append(
            f"It wins on {rate.rate:.1%} of {counted(rate.samples, 'fresh network')}"
            f" (95% interval: {rate.low:.1%} to {rate.high:.1%})."
        )
    if result.certified and result.plan:
        details.append("The bound was certified in exact arithmetic.")
    return [*details, *result.notes]


def cost_text(result: Result) -> str:
    """The cost for a table: "30" if it is proved, otherwise what is known of it."""
    if result.status == "optimal":
        return f"{result.cost:,}"
    if result.lower_bound is None:
        return "impossible"
    if result.cost is None:
        return f"at least {result.lower_bound:,}" if result.lower_bound else "unknown"
    return f"{result.lower_bound:,} to {result.cost:,}"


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
