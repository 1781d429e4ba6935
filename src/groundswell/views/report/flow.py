"""An instant runoff as a flow of votes: a bar for each round, and ribbons from one to the next.

Places and widths are in percent of the picture's width, so that it fits any screen.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from groundswell.counting import Count
from groundswell.views.key import PALETTE, Badge
from groundswell.views.sentences import counted

GAP = 0.7

EXHAUSTED = Badge("Exhausted", "Exhausted", "", "var(--edge)", "var(--ink)")


class Pile(NamedTuple):
    badge: Badge
    votes: int
    left: float
    width: float
    fate: str
    """ "out", "wins", "exhausted", or nothing for a pile that goes on."""


class Ribbon(NamedTuple):
    top: float
    bottom: float
    width: float
    colour: str
    transfer: bool


@dataclass(frozen=True)
class Band:
    number: int
    event: str
    piles: list[Pile]
    ribbons: list[Ribbon]
    """To the next band."""


def flow(count: Count, numbers: Sequence[int], key: Mapping[str, Badge], winner: str) -> list[Band]:
    """A band for each of these rounds, with candidates in the order of the key. Those who go out
    before the next band share one pile."""
    tallies = [count.rounds[number - 1].tally for number in numbers]
    rows = [
        _votes(count, now, later, key, winner)
        for now, later in zip(tallies, [*tallies[1:], tallies[-1]], strict=True)
    ]
    scale = (100 - GAP * (max(map(len, rows)) - 1)) / sum(votes for _, votes, _ in rows[0])
    placed = [_placed(row, scale) for row in rows]
    return [
        Band(number, _event(piles), piles, _ribbons(piles, later, scale))
        for number, piles, later in zip(numbers, placed, [*placed[1:], []], strict=True)
    ]


def _votes(
    count: Count,
    now: Mapping[str, float],
    later: Mapping[str, float],
    key: Mapping[str, Badge],
    winner: str,
) -> list[tuple[Badge, int, str]]:
    leaving = [name for name in now if name not in later]
    row = [
        (
            badge,
            int(now[name]),
            "out" if name in leaving else "wins" * (later is now and name == winner),
        )
        for name, badge in key.items()
        if name in later or [name] == leaving
    ]
    if len(leaving) > 1:
        others = counted(len(leaving), "other")
        together = int(sum(now[name] for name in leaving))
        row.append((Badge(others, others, "", *PALETTE[-1]), together, "out"))
    first = count.rounds[0].tally
    return [*row, (EXHAUSTED, int(sum(first.values()) - sum(now.values())), "exhausted")]


def _placed(row: Sequence[tuple[Badge, int, str]], scale: float) -> list[Pile]:
    piles, left = [], 0.0
    for badge, votes, fate in row:
        start = 100 - votes * scale if badge is EXHAUSTED else left
        piles.append(Pile(badge, votes, start, votes * scale, fate))
        left += votes * scale + GAP
    return piles


def _ribbons(piles: Sequence[Pile], later: Sequence[Pile], scale: float) -> list[Ribbon]:
    if not later:
        return []
    source = next(pile for pile in piles if pile.fate == "out")
    before = {pile.badge: pile for pile in piles}
    ribbons, top = [], source.left
    for pile in later:
        kept = [before[pile.badge]] if pile.badge in before else []
        gain = (pile.votes - sum(old.votes for old in kept)) * scale
        # What arrives lies on the side that it comes from, so that it crosses less.
        from_left = source.left < pile.left
        for old in kept:
            bottom = pile.left + gain * from_left
            ribbons.append(Ribbon(old.left, bottom, old.width, pile.badge.colour, False))
        bottom = pile.left if from_left else pile.left + pile.width - gain
        ribbons.append(Ribbon(top, bottom, gain, source.badge.colour, True))
        top += gain
    return sorted((ribbon for ribbon in ribbons if ribbon.width), key=lambda r: r.transfer)


def _event(piles: Sequence[Pile]) -> str:
    fates = (f"{pile.badge.surname} {pile.fate}" for pile in piles if pile.fate in ("out", "wins"))
    return next(fates, "")
