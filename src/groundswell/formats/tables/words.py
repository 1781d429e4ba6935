"""What the headings and cells of a table say: a place in a ranking, a count, or neither."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from groundswell import limits
from groundswell.formats.cleaning import key_of, number_in

_ORDINALS = """first second third fourth fifth sixth seventh eighth ninth tenth eleventh twelfth
    thirteenth fourteenth fifteenth sixteenth seventeenth eighteenth nineteenth twentieth"""
_CARDINALS = "one two three four five six seven eight nine ten"
LAST_PLACE = limits.CANDIDATES.most
_PLACES = {
    **{word: place for place, word in enumerate(_ORDINALS.split(), 1)},
    **{word: place for place, word in enumerate(_CARDINALS.split(), 1)},
    "top": 1,
    "last": LAST_PLACE,
}
_ORDINAL = r"\d{1,4}(?= ?(?:st|nd|rd|th)\b)|" + "|".join([*_ORDINALS.split(), "top", "last"])
_CARDINAL = r"\d{1,4}|" + "|".join(_CARDINALS.split())
_RANK = r"(?:rank(?:ed|ing)?|choice|pref(?:erence)?|place|position|pick|priority|favou?rite)"
_ENDING = r"(?: ?(?:st|nd|rd|th))?"
_RANK_PHRASES = [
    re.compile(rf"\b({_ORDINAL}){_ENDING} ?{_RANK}\b"),
    re.compile(rf"\b{_RANK} ?(?:no |number )?({_CARDINAL}){_ENDING}\b"),
    re.compile(rf"\b(\d{{1,3}}) {_RANK}\b"),
    re.compile(rf"^({_ORDINAL}){_ENDING}$"),
]
_ANY_NUMBER = re.compile(rf"(?<!\d)(\d{{1,3}})(?!\d)(?:st|nd|rd|th|er|e|re)?|\b({_ORDINAL})\b")
_NUMBER_AND_REMARK = re.compile(r"#? ?(\d{1,3})(?:[.)ºoa]|e|er|re|ème)?(?: ?[-=:(.] ?[^\W\d].*)?")

_COUNT = re.compile(
    r"((total|n|no|num|number|count) ?)?(of )?(voters|votes|ballots|papers|people|responses)"
    r"|((ballot|vote|voter)s? ?)?(count|counts|weight|tally|frequency|multiplicity|multiplier)"
    r"|n|cnt|freq|qty|quantity|copies|occurrences|anzahl|stimmen|aantal|votos|voti|voix|effectif"
)
_ABOUT_THE_VOTER = frozenset(
    """id ids uuid key no nr num number index serial row record cvr cast vote voter ballot paper
    style type batch box tabulator scanner machine contest precinct portion ward district county
    city state region zip postcode code group station polling place location source file filepath
    provider timestamp time date start end started completion submitted submission created modified
    recorded last first full name username user email address ip respondent response
    participant member student judge collector age gender sex year class status progress finished
    duration in seconds total score points comment comments remarks notes feedback unnamed your
    weekday language channel distribution latitude longitude""".split()  # noqa: SIM905
)
_SUMMARY = re.compile(
    r"\s*(((grand|sub) ?)?totals?( votes| voters| ballots)?|sum|summe|average|mean)[:\s]*", re.I
)
SUMMARY_START = r"(?i:total|sum|grand|sub|average|mean)"
MAY_BE_NO_BALLOT = re.compile(rf"\W|sep=|{SUMMARY_START}")
"""How a summary, a comment or a program's remark may begin."""


class Numbered(NamedTuple):
    """A heading such as "Mayor 2nd choice"."""

    place: int
    contest: str


@lru_cache(maxsize=8192)
def words_of(text: str) -> str:
    """Lower-case words with single spaces, also from `rank_1` and `FirstChoice`."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text[:1000])
    return " ".join(re.findall(r"[^\W_]+", key_of(spaced)))


@lru_cache(maxsize=8192)
def rank_heading(heading: str) -> Numbered | None:
    """The place that a heading names in so many words."""
    heading = re.sub(r"(?<=\d) ?\(\d+\)$", "", heading)  # a scanner's code for this rank
    question, part = split_question(heading)
    for before, text in ((question, part), ("", heading)):
        words = words_of(text)
        for phrase in _RANK_PHRASES:
            if match := phrase.search(words):
                rest = f"{words_of(before)} {words[: match.start()]} {words[match.end() :]}"
                return Numbered(_place(match[1]), " ".join(rest.split()))
    return None


def contest_in(heading: str) -> str:
    """What a heading says beside its rank, in its own spelling."""
    rank = rf"(?:{_ORDINAL}|\d+){_ENDING}[\W_]*{_RANK}|{_RANK}[\W_]*(?:{_CARDINAL}){_ENDING}"
    rest = re.sub(rf"(?i)(?<![a-z])(?:{rank})(?: of \d+)?(?![a-z\d])| ?\(\d+\)$", "", heading)
    return (
        ""
        if rest == heading
        else " ".join(re.sub(r"\[\W*\]|\(\W*\)", "", rest).split()).strip(" -:_,")
    )


def numbered_heading(heading: str) -> Numbered | None:
    """The last number in a heading such as "Q2_3" or "3. Wahl", which may be a place."""
    words = words_of(heading)
    for match in reversed(list(_ANY_NUMBER.finditer(words))):
        rest = words[: match.start()] + words[match.end() :]
        return Numbered(_place(match[1] or match[2]), " ".join(rest.split()))
    return None


def _place(word: str) -> int:
    return _PLACES.get(word) or int(word)


def split_question(heading: str) -> tuple[str, str]:
    """The parts of a form's "Question [Row]" or "Question - Row". The question may be empty."""
    if match := re.fullmatch(r"([^\[]*|.* )\[(.+)\]", heading):
        return match[1].strip(), match[2].strip()
    if match := re.fullmatch(r"(.+)(?: - |: | >> |\? )(.+)", heading):
        return match[1], match[2]
    return "", heading


def split_questions(headings: Sequence[str]) -> list[tuple[str, str]]:
    """Like `split_question`; but a name may hold a dash too, so the most shared question wins."""
    ways = [list(_splits(heading[:1000])) for heading in headings]
    shared = Counter(question for splits in ways for question, _ in splits)
    return [
        max(splits, key=lambda split: (shared[split[0]], len(split[0])), default=("", heading))
        for heading, splits in zip(headings, ways, strict=True)
    ]


def _splits(heading: str) -> Iterator[tuple[str, str]]:
    if heading.endswith("]"):
        for mark in re.finditer(r"^[^\[]*\[| \[", heading):
            yield heading[: mark.end() - 1].strip(), heading[mark.end() : -1].strip()
    for mark in re.finditer(r"(?<=.)( - |: | >> |\? )(?=.)", heading):
        yield heading[: mark.start()], heading[mark.end() :]


def is_worded_place(cell: str) -> bool:
    """Such as "2nd choice", which may be a heading or a voter's answer."""
    return bool(rank_heading(cell) and places_in(cell))


@lru_cache(maxsize=8192)
def places_in(cell: str) -> tuple[int, ...]:
    """The place in a cell such as "2", "2nd choice" or "2 (good)". Forms may allow several."""
    if (place := _one_place(cell)) is not None:
        return (place,)
    parts = [_one_place(part) for part in re.split(r"[,;|]", cell)]
    return () if None in parts else tuple(place for place in parts if place is not None)


def _one_place(cell: str) -> int | None:
    key = key_of(cell)
    if (number := number_in(key)) is not None:
        return int(number) if number >= 0 and number == int(number) else None
    if re.search(r"[,;|] ?(\d|second|third|rank|choice)", key):
        return None
    if match := _NUMBER_AND_REMARK.fullmatch(key):
        return int(match[1])
    heading = rank_heading(re.sub(r" ?(\(.*\)|- .*)$", "", cell))
    return heading.place if heading and len(heading.contest.split()) < 2 else None


def is_count(heading: str) -> bool:
    return bool(_COUNT.fullmatch(words_of(heading)))


def is_ranking(heading: str) -> bool:
    return bool(re.search(r"\b(rank|order|pref|choice|ballot|vote)", words_of(heading)))


def heads_rankings(heading: str) -> bool:
    """Whether a text is no more than a word for the ballots below it."""
    words = r"((your|my|full) )?(rank(ing)?|ballot|order|preference|vote|choice)s?"
    return bool(re.fullmatch(words, words_of(heading)))


def is_about_the_voter(heading: str) -> bool:
    """Whether a heading names an id, a time, a precinct or the like."""
    unnumbered = re.sub(r"^(unnamed|voter|ballot|judge) \d+$", r"\1", words_of(heading))
    words = unnumbered.replace("e mail", "email").split()
    if not words:
        return heading == "#"
    return words[-1] == "id" or _ABOUT_THE_VOTER.issuperset(words)


def is_summary(cell: str) -> bool:
    return bool(_SUMMARY.fullmatch(cell))
