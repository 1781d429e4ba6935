"""Counts in plain sentences, and cut down to what a screen can hold."""

from collections.abc import Iterable, Iterator
from itertools import groupby

from groundswell.counting import Count, Round, count_society
from groundswell.counting.recount import Recount
from groundswell.model.society import Society
from groundswell.rules.irv import InstantRunoff
from groundswell.scenario import Scenario
from groundswell.views.sentences import Table, counted, figure, listed, sentence, some, who_wins

MOST_RECIPIENTS = 6


def shown_rounds(count: Count, most: int, first: int = 1) -> list[int]:
    """The numbers, from 1, of the first round and of as many of the last as there is room for."""
    last = len(count.rounds)
    return [first, *range(max(first + 1, last - most + 2), last + 1)]


def rounds_table(count: Count, most_rounds: int, most_rows: int) -> Table:
    numbers = shown_rounds(count, most_rounds)
    rounds, names = [count.rounds[n - 1] for n in numbers], count.standing[:most_rows]
    rows = [[name, *(_cell(each, name) for each in rounds)] for name in names]
    if count.is_runoff:
        if rest := count.standing[most_rows:]:
            sums = (sum(each.tally.get(name, 0) for name in rest) for each in rounds)
            rows.append([counted(len(rest), "other"), *(figure(n) if n else "" for n in sums)])
        rows.append(["Exhausted", *(figure(each.exhausted) for each in rounds)])
    single = len(count.rounds) == 1
    hidden = {
        "round": len(count.rounds) - len(numbers),
        "candidate": len(count.standing[most_rows:]),
    }
    return Table(
        ["Candidate", *(count.measure if single else f"Round {n}" for n in numbers)],
        rows,
        _left_out(hidden),
    )


def head_to_head(count: Count, most: int) -> dict[str, list[int]]:
    """The margins among the leaders, best first. The Condorcet winner is always among them."""
    names = list(count.standing[:most])
    if count.condorcet_winner is not None and count.condorcet_winner not in names:
        names[-1] = count.condorcet_winner
    places = [count.scenario.candidates.index(name) for name in names]
    return {
        name: [count.margins[a][b] for b in places] for name, a in zip(names, places, strict=True)
    }


def parting_table(recount: Recount, most: int) -> Table:
    """The round in which the counts part, as it was and as the plan leaves it."""
    real, changed = (c.rounds[recount.parting - 1].tally for c in (recount.real, recount.changed))
    names = sorted(real, key=lambda name: -real[name])
    shown = [n for place, n in enumerate(names) if place < most or real[n] != changed[n]][
        : 2 * most
    ]
    rows = [
        [name, figure(real[name]), figure(changed[name]), signed(changed[name] - real[name], "")]
        for name in shown
    ]
    where = f"Round {recount.parting}" if len(recount.real.rounds) > 1 else recount.real.measure
    hidden = _left_out({"candidate": len(names) - len(shown)})
    return Table([where, "Real", "Changed", "Difference"], rows, hidden)


def signed(number: float, zero: str = "0") -> str:
    return "+" * (number > 0) + figure(number) if number else zero


def describe_outcome(count: Count) -> str:
    if len(count.winners) > 1 and count.is_runoff:
        return f"{some(count.winners)} can each win, as ties fall."
    return f"{sentence(who_wins(count.winners))} {describe_lead(count)}".strip()


def describe_lead(count: Count) -> str:
    """ "The last round gives Maple 518 votes, and Oak 440." """
    if len(count.standing) < 2 or count.measure not in ("Votes", "Points"):
        return ""
    final = count.rounds[-1].tally
    first, second, *_ = (name for name in count.standing if name in final)
    lead = counted(int(final[first]), count.measure.lower().removesuffix("s"))
    where = "The last round" if count.is_runoff else "The count"
    return f"{where} gives {first} {lead}, and {second} {figure(final[second])}."


def describe_transfers(count: Count, numbers: Iterable[int]) -> Iterator[str]:
    """A line for each of these rounds in which somebody goes out."""
    for number in numbers:
        now = count.rounds[number - 1]
        for loser in now.eliminated:
            votes = int(now.tally[loser])
            gains = sorted(now.transfers.items(), key=lambda gain: -gain[1])
            parts = [f"{n:,} to {name}" for name, n in gains[:MOST_RECIPIENTS]]
            if rest := sum(n for _, n in gains[MOST_RECIPIENTS:]):
                parts.append(f"{rest:,} to others")
            if lost := votes - sum(now.transfers.values()):
                parts.append(f"{lost:,} exhausted")
            tie = " on a tie" * (votes > 0 and list(now.tally.values()).count(votes) > 1)
            out = f"Round {number}: {loser} goes out{tie} with {counted(votes, 'vote')}"
            yield sentence(f"{out}: {listed(parts)}" if parts else out)


def describe_condorcet(count: Count) -> str:
    if (best := count.condorcet_winner) is None:
        return "There is no Condorcet winner: nobody beats every rival head to head."
    yet = "" if best in count.winners else ", yet does not win this count"
    return f"{best} is the Condorcet winner, who beats every rival head to head{yet}."


def describe_tie(count: Count) -> str | None:
    if (tie := count.deciding_tie) is None:
        return None
    event = f"{some(tie.tied)} tie for last in round {tie.round} of the count"
    if count.scenario.tie_break == "any":
        return (
            f"A tie leaves the winner open: {event}, and --tie-break any lets it fall either way."
        )
    rivals = some([name for name in tie.possible_winners if name not in count.winners])
    return (
        f"A tie-break decided the winner: {event}, and the one listed first goes out."
        f" With --tie-break any, {rivals} can win too."
    )


def tie_notes(scenario: Scenario, start: Society, end: Society) -> list[str]:
    """What there is to say of deciding ties, before and after diffusion."""
    if not isinstance(scenario.rule, InstantRunoff):
        return []
    societies = [society for society, _ in groupby([start, end])]
    notes = [describe_tie(count_society(scenario, society)) for society in societies]
    times = ["Before diffusion: ", "After diffusion: "] if len(notes) > 1 else [""]
    return [when + note for when, note in zip(times, notes, strict=True) if note]


def describe_parting(recount: Recount) -> list[str]:
    """Where the changed ballots bite, and how the count goes on from there."""
    target, number = recount.target, recount.parting
    if not recount.real.is_runoff:
        return [sentence(f"After the change, {who_wins(recount.changed.winners)}")]
    now, final = recount.changed.rounds[number - 1], recount.changed.rounds[-1].tally
    (rival,) = final.keys() - {target}
    score = f"{figure(final[target])} to {figure(final[rival])}"
    if not now.eliminated:
        end = (
            f"ties with {rival} at {figure(final[rival])} each, and wins if the tie falls that way"
        )
        end = end if final[target] == final[rival] else f"beats {rival} by {score}"
        return [f"The counts part in round {number}, the last: {target} {end}."]
    (was,), (loser,) = recount.real.rounds[number - 1].eliminated, now.eliminated
    tie = ", on a tie," * (list(now.tally.values()).count(now.tally[loser]) > 1)
    verb = "wins a tie with" if final[target] == final[rival] else "beats"
    return [
        sentence(f"The counts part in round {number}: {loser} goes out{tie} in place of {was}"),
        f"In the last round, {target} then {verb} {rival}, {score}.",
    ]


def _cell(each: Round, name: str) -> str:
    return figure(each.tally[name]) if name in each.tally else ""


def _left_out(hidden: dict[str, int]) -> str:
    parts = [counted(number, noun) for noun, number in hidden.items() if number]
    return f"Left out: {listed(parts)}, which count --json lists." if parts else ""
