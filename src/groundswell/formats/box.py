"""The ballot box: every reader casts ballots as they were marked, and the box has them cleaned."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cache, cached_property
from itertools import chain

from groundswell import limits
from groundswell.errors import InputError, unknown
from groundswell.formats import contests, spellings
from groundswell.formats.cleaning import (
    NO_MARK,
    OVERVOTE_MARK,
    PERHAPS_NO_MARK,
    counted,
    key_of,
    listed,
    name_in,
    tidy,
)
from groundswell.formats.contests import Contest
from groundswell.formats.marks import (
    FIRST_IGNORED,
    SKIPPED,
    UNNAMED_REPEAT,
    UNNAMED_TIE,
    Cleaner,
    Marks,
    Rank,
)
from groundswell.formats.options import ReaderOptions
from groundswell.model.election import Checked, Election, Reading, distinct_names

WRITE_IN = "Write-in"
"""The one candidate who stands for all undeclared write-ins."""


@dataclass(frozen=True)
class FullReading(Reading):
    """With the details that only `inspect` shows."""

    removed: tuple[str, ...] = ()
    """The candidates who had withdrawn, or whom the user asked to ignore."""
    no_mark: tuple[str, ...] = ()
    """The labels that were taken to say that nothing was marked."""
    columns: tuple[tuple[str, str], ...] = ()
    """A table's headings, each with its use: "ballot", "count" or "unused"."""
    contests: tuple[Contest, ...] = ()
    """Every ranked contest in the source."""
    options: ReaderOptions = field(default_factory=ReaderOptions)
    """Those that were applied: the user's, and an RCTab config's."""


@dataclass
class BallotBox:
    options: ReaderOptions
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    names: list[str] = field(default_factory=list)
    by_key: dict[str, int] = field(default_factory=dict)
    codes: dict[str, int] = field(default_factory=dict)
    """The candidates by their ids in an export, by which an RCTab config knows them."""
    withdrawn: set[int] = field(default_factory=set)
    excluded: set[int] = field(default_factory=set)
    """Those whom the source itself has passed over, as `ignore` does."""
    marked: Counter[Marks] = field(default_factory=Counter)
    plain: dict[bytes, int] = field(default_factory=dict)
    """More ballots, known to need no repair, with a byte for each candidate. They are quicker."""
    labels: Counter[str] = field(default_factory=Counter)
    """On how many rows each label stands, in files that do not list their candidates."""
    no_mark: dict[str, str] = field(default_factory=dict)
    columns: list[tuple[str, str]] = field(default_factory=list)
    contests: list[Contest] = field(default_factory=list)
    contest: Contest | None = None
    seats: int = 1
    rule: str | None = None
    checks: list[Callable[[Election], str | None]] = field(default_factory=list)
    """Each may find one more warning in the finished election."""
    takes_unranked: bool = False
    """Whether a contest without ranks may be chosen, as an RCTab config may."""

    def choose(self, offered: Iterable[Contest]) -> Contest:
        """The contest to read."""
        offered = list(offered)
        among = [each._replace(ranked=each.ranked or self.takes_unranked) for each in offered]
        self.contest = offered[among.index(contests.choose(among, self.options.contest))]
        self.contests = [each for each in among if each.ranked]
        self.seats = self.contest.seats
        return self.contest

    def declare(self, name: str) -> int:
        """Add a candidate whom the file lists, even if another has the same name."""
        limits.CANDIDATES.check(len(self.names) + 1)
        self.names.append(name_in(name) or str(len(self.names) + 1))
        self.by_key.setdefault(key_of(name), len(self.names) - 1)
        return len(self.names) - 1

    def candidate(self, name: str) -> int:
        """The candidate of this name, who may be new."""
        known = self.by_key.get(key_of(name))
        return self.declare(name) if known is None else known

    def rank_of(self, label: str) -> Rank:
        """What a label marks. A new name is a new candidate."""
        key = key_of(label)
        if key in self.by_key:
            return (self.by_key[key],)
        if key in OVERVOTE_MARK:
            return UNNAMED_TIE
        if not self.is_no_mark(label):
            return (self.declare(label),)
        if key in NO_MARK or key in PERHAPS_NO_MARK:
            return UNNAMED_REPEAT if key == "duplicate" else SKIPPED
        return (FIRST_IGNORED - self._ignored_keys.index(key),)

    def is_no_mark(self, label: str) -> bool:
        """Whether a label marks no candidate, by custom or by the user's word."""
        key = key_of(label)
        if key in NO_MARK or key in self._ignored_keys:
            self.no_mark.setdefault(key, tidy(label))
            return True
        return False

    @cached_property
    def _ignored_keys(self) -> list[str]:
        return [key_of(label) for label in self.options.ignored]

    def at_places(self, places: Iterable[tuple[int, int]]) -> list[Rank]:
        """The ranks of `(place, candidate)` pairs, from 1. A gap in the numbers was skipped."""
        longest_gap = (self.options.skipped_ranks or 0) + 1  # a longer one has no other effect
        ranks: list[Rank] = []
        last = 0
        # Unless a rule counts the skipped ranks, 1, 2, 2, 4 is a tie as sport writes it.
        allows_for_ties = self.options.skipped_ranks is None
        for place, candidate in sorted(places):
            if place < 1:
                raise InputError(f"a mark has the rank {place}, but ranks start at 1")
            if place == last:
                ranks[-1] += (candidate,)
                continue
            if place > last + (len(ranks[-1]) if ranks and allows_for_ties else 1):
                ranks += [SKIPPED] * min(place - last - 1, longest_gap)
            ranks.append((candidate,))
            last = place
        return ranks

    def cast(self, marks: Iterable[Rank], voters: int) -> None:
        marks = tuple(marks)
        self.marked[marks] = self.marked.get(marks, 0) + voters

    def add(self, other: "BallotBox", ranks: Sequence[Rank]) -> None:
        """Cast another file's ballots here. `ranks` says what each of its candidates marks."""

        @cache
        def translated(rank: Rank) -> Rank:
            return tuple(chain.from_iterable(ranks[who] if who >= 0 else (who,) for who in rank))

        other._unpack()
        for marks, voters in other.marked.items():
            self.cast(map(translated, marks), voters)
        self.withdrawn.update(translated(tuple(other.withdrawn)))
        self.notes += other.notes
        self.warnings += other.warnings
        self.no_mark |= other.no_mark

    def _unpack(self) -> None:
        while self.plain:
            ballot, voters = self.plain.popitem()
            self.cast(zip(ballot), voters)

    def check_stated_voters(self, stated: int | None, ends_mid_line: bool) -> None:
        """Trust the rows over a header's count, unless they plainly stop early."""
        found = self.marked.total()
        if stated is None or stated == found:
            return
        difference = f"header says {counted(stated, 'voter')}, but the rows hold {found:,}"
        if found < stated and ends_mid_line:
            raise InputError(f"the file is cut short in this line: its {difference}")
        doubt = " Is the file cut short?" if found < stated else ""
        self.notes.append(f"The {difference}; the rows were trusted.{doubt}")

    def election(self, file: str | None, format: str | None) -> Election:
        self.notes += spellings.settle(self.names, self.by_key, self.labels)
        names = distinct_names(self.names)
        removed = self.withdrawn | self.excluded | self._ignored_candidates(names)
        gone = [names[candidate] for candidate in sorted(removed)]
        self._note_the_rest(gone)
        kept = [candidate for candidate in range(len(names)) if candidate not in removed]
        cleaner = Cleaner({old: new for new, old in enumerate(kept)}, self.withdrawn, self.options)
        if removed or self.options.top or len(kept) > 255:
            self._unpack()
        ballots, packed = Checked(self.plain), bytes if len(kept) <= 255 else tuple
        for ballot, voters in cleaner.ballots(self.marked):
            key = packed(ballot)
            ballots[key] = ballots.get(key, 0) + voters
        self.marked, self.plain = Counter(), {}
        reading = FullReading(
            file,
            format,
            touched=dict(sorted(cleaner.touched.items())),
            notes=tuple(dict.fromkeys(self.notes)),
            contest=self.contest.name if self.contest else None,
            seats=self.seats,
            rule=self.rule,
            warnings=tuple(dict.fromkeys(self.warnings)),
            removed=tuple(gone),
            no_mark=tuple(filter(None, self.no_mark.values())),
            columns=tuple(self.columns),
            contests=tuple(self.contests),
            options=self.options,
        )
        election = Election(tuple(names[candidate] for candidate in kept), ballots, reading=reading)
        if found := tuple(filter(None, (check(election) for check in self.checks))):
            return replace(election, reading=replace(reading, warnings=reading.warnings + found))
        return election

    def _note_the_rest(self, gone: list[str]) -> None:
        if self.seats > 1:
            sentence = f"The election filled {self.seats} seats; here it has a single winner."
            self.warnings.insert(0, sentence)
            self.notes.insert(0, sentence)
        if gone:
            self.notes.append(f"Removed from every ballot: {listed(gone)}.")
        if self.options.contest is not None and self.contest is None:
            self.notes.append("The ballots name no contest, so --contest had none to choose from.")

    def _ignored_candidates(self, names: tuple[str, ...]) -> set[int]:
        ignored: set[int] = set()
        for label in self.options.ignored:
            fits = {index for index, name in enumerate(names) if key_of(name) == key_of(label)}
            if not fits and key_of(label) not in self.no_mark:
                self.notes.append(f"Nothing to ignore: {unknown('label', label, names)}")
            ignored |= fits
        return ignored
