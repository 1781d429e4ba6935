"""Ballots from other libraries, known by their attributes: none of the libraries is imported."""

from collections import Counter
from collections.abc import Hashable, Iterable, Mapping, Set
from numbers import Real
from typing import Any, NamedTuple

from groundswell.errors import InputError, unknown
from groundswell.formats.box import BallotBox
from groundswell.formats.marks import in_order
from groundswell.formats.options import ReaderOptions
from groundswell.model.ballots import split_ranking
from groundswell.model.election import Election, whole_count

_Ranks = tuple[tuple[Hashable, ...], ...]
_TIES = (Set, list, tuple)


class _Profile(NamedTuple):
    library: str
    ballots: Iterable[tuple[Any, Any]]
    """Rankings with their voters."""
    names: Mapping[Any, Any] | None = None
    """Every candidate, in order, by what the rankings call them."""


def is_data_frame(source: object) -> bool:
    return hasattr(source, "columns") and hasattr(source, "to_csv") and hasattr(source, "iloc")


def as_csv(frame: Any) -> bytes:
    """A frame's default labels, 0 to n, are no header."""
    labelled = list(frame.columns) != list(range(len(frame.columns)))
    return str(frame.to_csv(index=False, header=labelled)).encode(errors="replace")


def election_of(source: Any, options: ReaderOptions) -> Election:
    profile = _profile(source)
    ballots: Counter[_Ranks] = Counter()
    for ranking, voters in profile.ballots:
        ballots[_ranks(ranking)] += whole_count(voters)
    box = BallotBox(options)
    names = _names(ballots) if profile.names is None else profile.names
    index = {candidate: box.declare(str(name)) for candidate, name in names.items()}
    for ranks, voters in ballots.items():
        try:
            box.cast((tuple(index[candidate] for candidate in rank) for rank in ranks), voters)
        except KeyError as error:
            raise InputError(unknown("candidate", str(error.args[0]), map(str, index))) from None
    return box.election(None, profile.library)


def _profile(source: Any) -> _Profile:
    if hasattr(source, "rankings_counts") and hasattr(source, "cmap"):
        names = {
            candidate: source.cmap.get(candidate, candidate) for candidate in source.candidates
        }
        return _Profile("pref_voting", zip(*source.rankings_counts, strict=True), names)
    if hasattr(source, "vote_map") and hasattr(source, "alternatives_name"):
        return _Profile("preflibtools", source.vote_map().items(), source.alternatives_name or None)
    if hasattr(source, "ballots") and hasattr(source, "candidates"):
        if not all(hasattr(ballot, "ranking") for ballot in source.ballots):
            raise InputError("these ballots have no rankings")
        ballots = [(ballot.ranking or (), ballot.weight) for ballot in source.ballots]
        return _Profile("votekit", ballots, {name: name for name in source.candidates} or None)
    if isinstance(source, Mapping):
        return _Profile("rankings", source.items())
    source = source.tolist() if hasattr(source, "tolist") else source
    if isinstance(source, Iterable) and not isinstance(source, bytes | bytearray):
        rankings = list(source)
        if rankings and all(map(_is_counted, rankings)):
            raise InputError("give rankings with their counts as a dictionary, {ranking: voters}")
        return _Profile("rankings", ((ranking, 1) for ranking in rankings))
    raise InputError(f"expected a path, an election or ballots, but found {type(source).__name__}")


def _is_counted(entry: object) -> bool:
    match entry:
        case [list() | tuple() | str(), Real()]:
            return True
    return False


def _ranks(ranking: Any) -> _Ranks:
    """From candidates and ties, best first; from "a > b"; or from `{candidate: place}`."""
    ranking = getattr(ranking, "rmap", ranking)
    if isinstance(ranking, str):
        return tuple((name,) for name in split_ranking(ranking))
    if isinstance(ranking, Mapping):
        if not all(isinstance(place, Real) or place is None for place in ranking.values()):
            raise InputError(f"the places in {ranking!r:.80} are not all numbers")
        places = [(place, who) for who, place in ranking.items() if _is_given(place)]
        return tuple(in_order(places))
    if isinstance(ranking, Set) or not isinstance(ranking, Iterable):
        raise InputError(f"a ranking lists candidates, best first, but found {ranking!r:.80}")
    ties = (rank if isinstance(rank, _TIES) else (rank,) for rank in ranking)
    return tuple(tuple(_candidate(who) for who in tie if _is_given(who)) for tie in ties)


def _is_given(value: object) -> bool:
    """None and NaN fill up the short rows of an array."""
    return value is not None and not (isinstance(value, float) and value != value)


def _candidate(value: Any) -> Hashable:
    if isinstance(value, _TIES) or not isinstance(value, Hashable):
        raise InputError(f"a candidate is a name or a number, but found {value!r:.80}")
    return int(value) if isinstance(value, float) and value.is_integer() else value


def _names(ballots: Iterable[_Ranks]) -> dict[Any, Any]:
    """Numbers in their own order, and names in order of first appearance."""
    met = (who for ranks in ballots for rank in ranks for who in sorted(rank, key=str))
    candidates: list[Any] = list(dict.fromkeys(met))
    if all(isinstance(candidate, Real) for candidate in candidates):
        if min(candidates, default=0) < 0:
            raise InputError("a candidate's number is negative; fill up short rankings with None")
        candidates.sort()
    return {candidate: candidate for candidate in candidates}
