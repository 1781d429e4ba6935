"""Check a certificate of an instant-runoff margin against the ballots, in whole numbers.

This file stands alone: it imports only the standard library. docs/reference/certificates.md gives
the format and the argument. A certificate only chooses cases and multipliers. Every inequality is
built here, and holds for every campaign in its case, so no certificate can prove a false bound.
"""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from typing import Any, NamedTuple

KIND, FORMAT = "irv-margin", 1
MOST_PILES, MOST_STATES = 200, 200_000
"""For one leaf, so that no certificate can keep the checker busy for ever."""

Ballot = tuple[int, ...]
Pile = tuple[frozenset[int], int]
"""The ballots that count for a candidate when only those in the set are standing."""
Types = int
"""A set of distinct ballots, with a bit for each."""


class Refused(Exception):  # noqa: N818
    """The certificate does not prove its claim."""


class Contest(NamedTuple):
    candidates: Sequence[str]
    ballots: Mapping[Ballot, int]
    """The number of voters with each ballot, which ranks indices of candidates."""
    actions: frozenset[str]
    tie_break: str


class Claim(NamedTuple):
    """No campaign cheaper than `bound` lets anyone but `winner` win. None means none at all."""

    winner: str | None
    bound: int | None


class Case(NamedTuple):
    """What is assumed of the count after a campaign."""

    later: tuple[frozenset[int], ...]
    """For each candidate, those who outlast it. It is closed under transitivity."""
    splits: tuple[tuple[Pile, int, int], ...] = ()
    """Each is `(pile, sign, constant)`, and says that `sign · votes + constant ≥ 0`."""

    def earlier(self, candidate: int) -> set[int]:
        return {c for c, later in enumerate(self.later) if candidate in later}

    def ordering(self, first: int, second: int) -> "Case":
        before, after = self.earlier(first) | {first}, self.later[second] | {second}
        later = (known | after if c in before else known for c, known in enumerate(self.later))
        return Case(tuple(later), self.splits)


def check(contest: Contest, certificate: Mapping[str, Any]) -> Claim:
    """The claim that the certificate proves for this contest. Otherwise it raises `Refused`."""
    keys = "certificate format candidates actions tie_break winner bound proofs"
    kind, version, names, actions, tie_break, winner, bound, proofs = _fields(certificate, keys)
    _require((kind, _whole(version)) == (KIND, FORMAT), "its format is not known")
    _require(_words(names) == sorted(contest.candidates), "it is for other candidates")
    _require(_words(actions) == sorted(contest.actions), "it is for other actions")
    _require(tie_break == contest.tie_break, "it is for another tie-break")
    covered = {"replace", "add", "delete", "shift"} | ({"swap"} if "replace" in actions else set())
    _require(contest.actions <= covered, "no certificate covers these actions")
    claim = Claim(None if winner is None else names[_index(winner, len(names))], bound)
    if bound is not None and _whole(bound) == 0:
        return claim
    checker, unproved = _Checker(contest, names, bound), set(range(len(names))) - {winner}
    for proof in _list(proofs):
        challenger, steps = _fields(proof, "challenger steps")
        unproved.discard(_index(challenger, len(names)))
        try:
            checker.follow(challenger, _list(steps))
        except Refused as refusal:
            raise Refused(f"in the proof for {names[challenger]}, {refusal}") from None
    if unproved:
        raise Refused(f"it has no proof for {names[min(unproved)]}")
    return claim


class _Checker:
    def __init__(self, contest: Contest, names: list[str], bound: int | None) -> None:
        """Candidates are numbered as in `names`, the certificate's list."""
        self.actions, self.size, self.bound = contest.actions, len(names), bound
        number = [names.index(name) for name in contest.candidates]
        self.ballots = [tuple(number[c] for c in ballot) for ballot in contest.ballots]
        self.places, self.digits = _Places(self.ballots), _digits(list(contest.ballots.values()))
        by_index = contest.tie_break == "index"
        self.tie_rank = [contest.candidates.index(name) if by_index else 0 for name in names]
        self.shifted: list[_Places] = []

    def follow(self, challenger: int, steps: list[Any]) -> None:
        """Each step splits the first open case in two, or closes it. None may be left open."""
        last = frozenset({challenger})
        cases = [Case(tuple(last - {c} for c in range(self.size)))]
        if "shift" in self.actions:
            farthest = max(map(len, self.ballots), default=0) + 1
            self.shifted = [
                _Places([_shift(ballot, challenger, by) for ballot in self.ballots])
                for by in range(1, farthest + 1)
            ]
        for number, step in enumerate(steps, 1):
            try:
                _require(bool(cases), "no case is open")
                cases += reversed(self._take(step, cases.pop(), challenger))
            except Refused as refusal:
                raise Refused(f"at step {number}, {refusal}") from None
        _require(not cases, "a case is left without a leaf")

    def _take(self, step: Any, case: Case, challenger: int) -> list[Case]:
        if isinstance(step, dict) and "before" in step:
            a, b = (_index(c, self.size) for c in _list(*_fields(step, "before"), length=2))
            _require(a != b and a not in case.later[b], "the pair is ordered already")
            _require(b not in case.later[a], "the pair is ordered already")
            return [case.ordering(a, b), case.ordering(b, a)]
        if isinstance(step, dict) and "round" in step:
            members, candidate, most = _fields(step, "round candidate at_most")
            standing = frozenset(_index(c, self.size) for c in _list(members))
            pile, most = (standing, _index(candidate, self.size)), _whole(most)
            _require({challenger, candidate} <= standing, "the round lacks one whom it needs")
            sides = (pile, -1, most), (pile, 1, -most - 1)
            return [Case(case.later, (*case.splits, side)) for side in sides]
        self._close(step, case)
        return []

    def _close(self, leaf: Any, case: Case) -> None:
        """Add up terms that are at least 0 in this case. No campaign may bring the sum to 0."""
        leads, splits, voters, cost = _fields(leaf, "leads splits voters cost")
        worths: Counter[Pile] = Counter()
        constant = -_whole(voters)
        for lead in _list(leads):
            loser, survivor, times = map(_whole, _list(lead, length=3))
            _require(survivor in case.later[_index(loser, self.size)], "a lead is not assumed")
            worths[case.later[loser] | {loser}, survivor] += times
            worths[frozenset(range(self.size)) - case.earlier(loser), loser] -= times
            constant -= times * (self.tie_rank[survivor] < self.tie_rank[loser])
        multipliers = map(_whole, _list(splits, length=len(case.splits)))
        for times, (pile, sign, addend) in zip(multipliers, case.splits, strict=True):
            worths[pile] += times * sign
            constant += times * addend
        if _whole(cost):
            _require(self.bound is not None, "the cost has a multiplier but no bound")
            constant += cost * ((self.bound or 0) - 1)
        piles = {pile: worth for pile, worth in worths.items() if worth}
        _require(
            constant + self._most(piles, voters, cost) < 0, "the leaf does not rule out its case"
        )

    def _most(self, piles: dict[Pile, int], each: int, price: int) -> int:
        """The most that the ballots can be worth after any campaign, less `price` times its cost.

        A ballot is worth `each`, plus the worth of each pile in which it lies.
        """
        _require(len(piles) <= MOST_PILES, "the leaf is too large to check")
        kept = self.places.by_worth(piles)
        choices = [(each + worth, types) for worth, types in kept.items()]
        if self.actions & {"replace", "add"}:
            new = each + _best_ballot(piles) - price
            _require("add" not in self.actions or new <= 0, "added ballots gain without end")
            choices += [(new, self.places.all)] * ("replace" in self.actions)
        if "delete" in self.actions:
            choices.append((-price, self.places.all))
        for by, shifted in enumerate(self.shifted, 1):
            choices += [(each + w - by * price, t) for w, t in shifted.by_worth(piles).items()]
        total, waiting = 0, self.places.all
        for worth, types in sorted(choices, reverse=True):  # each voter takes the best choice
            taking, waiting = types & waiting, waiting & ~types
            total += worth * sum((taking & d).bit_count() << i for i, d in enumerate(self.digits))
        return total


class _Places:
    """For each place on a ballot, the types that have each candidate there."""

    def __init__(self, ballots: list[Ballot]) -> None:
        self.all: Types = (1 << len(ballots)) - 1
        self._places: list[dict[int, Types]] = [{} for _ in max(ballots, key=len, default=())]
        for bit, ballot in enumerate(ballots):
            for place, candidate in zip(self._places, ballot, strict=False):
                place[candidate] = place.get(candidate, 0) | 1 << bit

    def pile(self, standing: frozenset[int], candidate: int) -> Types:
        pile, waiting = 0, self.all
        for place in self._places:
            pile |= waiting & place.get(candidate, 0)
            for other in standing.intersection(place):
                waiting &= ~place[other]
        return pile

    def by_worth(self, piles: dict[Pile, int]) -> dict[int, Types]:
        """The types, classed by the total worth of the piles in which they lie."""
        classes = {0: self.all}
        for pile, worth in piles.items():
            inside, finer = self.pile(*pile), dict[int, Types]()
            for total, types in classes.items():
                for key, part in ((total + worth, types & inside), (total, types & ~inside)):
                    if part:
                        finer[key] = finer.get(key, 0) | part
            classes = finer
        return classes


def _best_ballot(piles: dict[Pile, int]) -> int:
    """The highest worth of a ballot that ranks the challenger, who stands in every round."""

    @cache
    def best(rounds: frozenset[frozenset[int]]) -> int:
        """Of the rest of a ballot that has yet to count for anyone in these rounds."""
        _require(best.cache_info().currsize <= MOST_STATES, "the leaf is too large to check")
        return max(ranking_next(rounds), default=0)

    def ranking_next(rounds: frozenset[frozenset[int]]) -> Iterator[int]:
        for candidate in frozenset().union(*rounds):
            settled = {standing for standing in rounds if candidate in standing}
            yield sum(piles.get((r, candidate), 0) for r in settled) + best(rounds - settled)

    return best(frozenset(standing for standing, _ in piles))


def _shift(ballot: Ballot, challenger: int, by: int) -> Ballot:
    """The first shift ranks an unranked challenger last; each other moves it up a place."""
    others = tuple(c for c in ballot if c != challenger)
    place = max(0, (ballot.index(challenger) if challenger in ballot else len(ballot) + 1) - by)
    return (*others[:place], challenger, *others[place:])


def _digits(weights: list[int]) -> list[Types]:
    """For each binary digit, the types whose number of voters has it."""
    places = range(max(weights, default=0).bit_length())
    return [int("".join(str(w >> i & 1) for w in reversed(weights)), 2) for i in places]


def _require(holds: bool, otherwise: str) -> None:
    if not holds:
        raise Refused(otherwise)


def _fields(value: Any, keys: str) -> list[Any]:
    fits = isinstance(value, Mapping) and set(value) == set(keys.split())
    _require(fits, f"an object must have just the keys {keys}")
    return [value[key] for key in keys.split()]


def _list(value: Any, *, length: int | None = None) -> list[Any]:
    _require(type(value) is list and length in (None, len(value)), "a list is malformed")
    return list(value)


def _words(value: Any) -> list[str]:
    _require(all(type(word) is str for word in _list(value)), "a name is not text")
    return sorted(value)


def _whole(value: Any) -> int:
    _require(type(value) is int and value >= 0, "a value is no whole number from 0")
    return int(value)


def _index(value: Any, size: int) -> int:
    _require(_whole(value) < size, "a candidate is not in the list")
    return int(value)
