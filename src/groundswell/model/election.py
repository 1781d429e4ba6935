"""An election: candidates, and how many voters cast each distinct ballot."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from math import floor
from numbers import Real
from operator import itemgetter
from typing import Any

from groundswell import limits
from groundswell.display import Tabular
from groundswell.errors import InputError, unknown
from groundswell.model.ballots import Ballot, Ranking, canonical, named, parse_ballot, split_ranking


@dataclass(frozen=True)
class Reading:
    """Where an election came from, and what the reader set aside or cut."""

    file: str | None = None
    format: str | None = None
    touched: Mapping[str, int] = field(default_factory=dict)
    """How many ballots each kind of repair touched, such as `{"overvote": 7}`."""
    notes: tuple[str, ...] = ()
    blank: int = 0
    """How many ballots rank nobody."""
    contest: str | None = None
    """The contest's name, where the source gives one."""
    seats: int = 1
    """How many seats the real contest filled. Every rule here elects a single winner."""
    rule: str | None = None
    """The rule that the source prescribes, as an RCTab config does."""
    warnings: tuple[str, ...] = ()
    """Sentences for the top of every answer: where our count must differ from the official one."""


class Checked(dict[Any, int]):
    """Voters by ballot, from a reader that has checked both. `Election` uses it up.

    Where the candidates are few enough, all ballots are bytes, which are quicker than tuples.
    """


@dataclass(frozen=True, repr=False)
class Election(Tabular):
    """Ranked ballots. Ballots are stored canonical and heaviest first, without empty types.

    Attributes
    ----------
    candidates
        Their names. A name that comes again gets " (2)".
    ballots
        The voters who cast each ballot, a tuple of candidates' indices, best first.
    blank
        How many more ballots rank nobody.
    reading
        Where the ballots came from, and what was set aside or cut.

    Raises
    ------
    InputError
        If a ballot is no ranking of these candidates, a count is not whole, or all are blank.

    Examples
    --------
    >>> import groundswell as gs
    >>> gs.Election(("a", "b", "c"), {(0,): 2, (1, 2): 3}).rankings
    {('b', 'c', 'a'): 3, ('a',): 2}
    """

    candidates: tuple[str, ...]
    ballots: Mapping[Ballot, int] = field(repr=False)
    blank: int = 0
    reading: Reading = field(default=Reading(), compare=False, repr=False)

    def __post_init__(self) -> None:
        file, size = self.reading.file, len(self.candidates)
        limits.CANDIDATES.check(size, file)
        given = self.ballots
        weights = given if isinstance(given, Checked) else _checked(given, size, file)
        blank = self.blank + weights.pop((), 0) + weights.pop(b"", 0)
        for ballot in [ballot for ballot in weights if len(ballot) == size - 1]:
            whole = type(ballot)(canonical(ballot, size))
            weights[whole] = weights.get(whole, 0) + weights.pop(ballot)
        limits.VOTERS.check(sum(weights.values()), file)
        if not any(weights.values()):
            raise InputError("there is no ballot that ranks a candidate", file)
        ordered = sorted(filter(itemgetter(1), weights.items()), key=itemgetter(0))
        ordered.sort(key=itemgetter(1), reverse=True)
        object.__setattr__(self, "candidates", distinct_names(self.candidates))
        object.__setattr__(self, "ballots", {tuple(ballot): n for ballot, n in ordered})
        object.__setattr__(self, "blank", blank)
        object.__setattr__(self, "reading", replace(self.reading, blank=blank))

    def __repr__(self) -> str:
        sizes = f"voters={self.voters}, types={len(self.ballots)}, blank={self.blank}"
        return f"Election(candidates={self.candidates}, {sizes})"

    @classmethod
    def from_rankings(
        cls,
        rankings: Mapping[Any, int] | Iterable[str | Iterable[str]],
        candidates: Sequence[str] | None = None,
    ) -> "Election":
        """Build an election from `{ranking: voters}`, or from one ranking for each voter.

        Parameters
        ----------
        rankings
            A ranking is a sequence of names, or text such as "a > b > c".
        candidates
            Their names in order. By default, those who are ranked, as they first appear.

        Returns
        -------
        Election

        Raises
        ------
        InputError
            If a ranking names somebody twice, or somebody who is no candidate.

        Examples
        --------
        >>> import groundswell as gs
        >>> gs.Election.from_rankings({"a > b": 2, "b > a": 1})
        Election(candidates=('a', 'b'), voters=3, types=2, blank=0)
        """
        rows = rankings.items() if isinstance(rankings, Mapping) else ((r, 1) for r in rankings)
        counts: Counter[Ranking] = Counter()
        for ranking, voters in rows:
            counts[split_ranking(ranking)] += whole_count(voters)
        if candidates is None:
            candidates = list(dict.fromkeys(name for ranking in counts for name in ranking))
        names = distinct_names(map(str, candidates))
        ballots: Counter[Ballot] = Counter()
        for ranking, voters in counts.items():
            ballots[parse_ballot(ranking, names)] += voters
        return cls(names, ballots)

    @property
    def voters(self) -> int:
        """How many ballots are not blank."""
        return sum(self.ballots.values())

    @property
    def rankings(self) -> dict[Ranking, int]:
        """The ballots in candidates' names."""
        return {named(ballot, self.candidates): n for ballot, n in self.ballots.items()}


def _checked(ballots: Mapping[Ballot, int], size: int, file: str | None) -> Checked:
    everyone, weights = frozenset(range(size)), Checked()
    for ballot, voters in ballots.items():
        if len(everyone.intersection(ballot)) < len(ballot):
            raise InputError(f"{ballot} is not a ranking of candidates 0 to {size - 1}", file)
        weights[tuple(ballot)] = weights.get(tuple(ballot), 0) + whole_count(voters)
    return weights


def whole_count(voters: object) -> int:
    """A number of voters, which must be whole and not negative."""
    if isinstance(voters, Real) and voters % 1 == 0 and not voters < 0:
        return int(floor(voters))  # noqa: RUF046  (NumPy may floor to a type of its own)
    raise InputError(f"a number of voters must be whole and not negative, but found {voters!r}")


def distinct_names(names: Iterable[str]) -> tuple[str, ...]:
    """The names, with " (2)", " (3)" after those that repeat an earlier one."""
    names = list(names)
    given = set(names)
    result: dict[str, None] = {}
    for name in names:
        label, copy = name, 1
        while label in result or (copy > 1 and label in given):
            copy += 1
            label = f"{name} ({copy})"
        result[label] = None
    return tuple(result)


def find_candidate(query: str | int, candidates: Sequence[str]) -> int:
    """An exact name; else a name in any case, or a unique part of one; else a number from 1."""
    text = str(query)
    if text in candidates:
        return candidates.index(text)
    wanted = text.strip().casefold()
    names = [name.casefold() for name in candidates]
    matches = [index for index, name in enumerate(names) if name == wanted] or [
        index for index, name in enumerate(names) if wanted and wanted in name
    ]
    if len(matches) == 1:
        return matches[0]
    if wanted.isdecimal() and 1 <= int(wanted) <= len(candidates):
        return int(wanted) - 1
    if matches:
        options = ", ".join(f'"{candidates[index]}"' for index in matches)
        raise InputError(f'"{text}" fits several candidates: {options}')
    raise InputError(unknown("candidate", text, candidates))
