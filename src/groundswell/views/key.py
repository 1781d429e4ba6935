"""A symbol and a colour for each candidate. Colour never stands alone: the symbol goes with it."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, count, repeat

from groundswell.model.ballots import Ballot
from groundswell.scenario import Scenario

DARK, LIGHT = "#14181d", "#ffffff"

PALETTE = (
    ("#0072b2", LIGHT),
    ("#e69f00", DARK),
    ("#009e73", DARK),
    ("#8f2d6b", LIGHT),
    ("#c45200", LIGHT),
    ("#f0e442", DARK),
    ("#56b4e9", DARK),
    ("#cc79a7", DARK),
    ("#5b4bb0", LIGHT),
    ("#999933", DARK),
    ("#8fd6c4", DARK),
    ("#a6a6a6", DARK),
)
"""Each colour with the ink that reads on it, for the strongest candidate first; the last is for all
the rest. They follow Okabe and Ito's and Paul Tol's sets for the colour-blind. The fourth is dark,
since without green cones pink looks much like the third."""

LABEL_LENGTH = 6
"""The most characters that fit under a disc."""

_ASIDES = re.compile(r"\(.*?\)|\[.*?\]|\b(?:Jr|Sr|II|III|IV)\b\.?|(?:\b\w\.){2,}", re.IGNORECASE)


@dataclass(frozen=True)
class Badge:
    name: str
    surname: str
    """Or the whole name, where two share one. A leader does not yield it to a write-in."""
    letter: str
    """The surname's initial; after a stronger candidate's, with a small letter, as in chemistry."""
    colour: str
    ink: str


def key_of(scenario: Scenario) -> tuple[Badge, ...]:
    firsts: Counter[int] = Counter()
    for (_, ballot), voters in scenario.society.items():
        firsts[ballot[0]] += voters
    return badges(scenario.candidates, sorted(range(scenario.size), key=lambda c: -firsts[c]))


def badges(names: Sequence[str], strongest_first: Sequence[int]) -> tuple[Badge, ...]:
    """In candidate order. The strongest get the clearest colours and the shortest symbols."""
    surnames, made, taken = _surnames(names), {}, set()
    leaders = strongest_first[: len(PALETTE)]
    in_field, in_lead = Counter(surnames), Counter(surnames[c] for c in leaders)
    for c, colours in zip(strongest_first, chain(PALETTE, repeat(PALETTE[-1])), strict=False):
        letter = next(each for each in _symbols(names[c], surnames[c]) if each not in taken)
        taken.add(letter)
        alone = (in_lead if c in leaders else in_field)[surnames[c]] == 1
        made[c] = Badge(names[c], surnames[c] if alone else names[c], letter, *colours)
    return tuple(made[c] for c in range(len(names)))


def label(ballot: Ballot, key: Sequence[Badge]) -> str:
    """A ballot in symbols, best first, cut short where it would not fit."""
    plain = all(len(b.letter) == 1 for b in key) or all(b.letter[0].isupper() for b in key)
    joint, letters = "" if plain else "·", [key[candidate].letter for candidate in ballot]
    if len(whole := joint.join(letters)) <= LABEL_LENGTH:
        return whole
    starts = (joint.join(letters[:length]) for length in range(LABEL_LENGTH, 0, -1))
    return next((start for start in starts if len(start) < LABEL_LENGTH), letters[0]) + "…"


def _surnames(names: Sequence[str]) -> list[str]:
    """The last word, as in "Bob Kiss", unless another stands out: "Kiss, Bob" or "KISS Bob"."""
    spelled = [re.findall(r"\w[\w'’-]*", _ASIDES.sub(" ", n).partition(",")[0]) for n in names]
    times = Counter(word for words in spelled for word in set(words))
    surnames = []
    for name, words in zip(names, spelled, strict=True):
        own = [word for word in words if times[word] <= max(1, len(names) // 2)] or words or [name]
        capitals = [word for word in own[:-1] if word.isupper() and len(word) > 2]
        surnames.append(capitals[0] if capitals and not own[-1].isupper() else own[-1])
    return surnames


def _symbols(name: str, surname: str) -> Iterator[str]:
    letters = [character for character in surname + name if character.isalnum()] or ["X"]
    if surname.isalnum() and (len(name) == 1 or (surname.isdecimal() and len(surname) < 4)):
        yield surname
    initial = letters[0].upper()[0]
    yield initial
    inner = [
        character for character in surname[1:] if character.isupper() and not surname.isupper()
    ]
    yield from (initial + letter.lower() for letter in (*inner, *letters[1:]))
    yield from (f"{initial}{number}" for number in count(2))
