"""An RCTab config: the ballots of all its sources, under its names, exclusions and rules."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache

from groundswell.errors import InputError, unknown
from groundswell.formats import exports, texts
from groundswell.formats.box import WRITE_IN, BallotBox
from groundswell.formats.cleaning import key_of, listed, number_in, quoted, refuse_cell_error
from groundswell.formats.contests import Contest
from groundswell.formats.exports import rctab_rules
from groundswell.formats.exports.documents import json_in
from groundswell.formats.exports.rctab_config import Config, CvrSource, Rules, whole
from groundswell.formats.files import File, located
from groundswell.formats.folders import Folder
from groundswell.formats.marks import SKIPPED, UNNAMED_TIE, Rank
from groundswell.formats.source import Source
from groundswell.formats.tables.table import cell_text, tables_in
from groundswell.formats.workbook_parts import PICTURE

_EXPORTS = ("dominion", "hart", "cdf")
_PROVIDERS = (*_EXPORTS, "clearballot", "ess", "genericcsv")


def read(files: list[File], folder: Folder, box: BallotBox) -> None:
    if len(files) > 1:
        raise InputError(f"it holds several configs; name one: {listed([f.name for f in files])}")
    config = json_in(file := files[0], Config)
    if not folder.is_lone_file:
        box.notes.append(f"Read as the RCTab config {quoted(file.base_name)} says.")
    with located(file.name):
        title = config.output_settings and config.output_settings.contest_name
        box.choose([Contest(title or file.base_name)])
        rctab_rules.apply(config.rules, box)
        # Under this rule only a continuing candidate makes an overvote.
        removed = (
            box.withdrawn
            if config.rules.overvote_rule == rctab_rules.ONE_CONTINUING
            else box.excluded
        )
        # In a tie RCTab eliminates the last of its list, and our rule the first.
        by_order = config.rules.tiebreak_mode == rctab_rules.BY_ORDER
        for each in config.candidates[:: -1 if by_order else 1]:
            candidate = box.declare(each.name)
            labels = filter(None, (each.name, each.code, *(each.aliases or ())))
            box.codes |= dict.fromkeys(map(cell_text, labels), candidate)
            if each.excluded:
                removed.add(candidate)
        for source in config.cvr_file_sources:
            _Source(source, config.rules, box, removed).read(folder.follow(file, source.file_path))


@dataclass
class _Source:
    keys: CvrSource
    rules: Rules
    box: BallotBox
    removed: set[int]

    def read(self, folder: Folder) -> None:
        provider = self.keys.provider.lower().replace("_", "").replace("&", "")
        if provider not in _PROVIDERS:
            raise InputError(unknown("provider", self.keys.provider, _PROVIDERS))
        if provider not in _EXPORTS and len(folder.files) != 1:
            raise InputError(f"the source {quoted(self.keys.file_path)} must be one file")
        contest = str(self.keys.contest_id or "") or None
        # Every gap is kept whole, since the ranks are counted.
        gaps = max(self.box.options.skipped_ranks or 0, self.most_ranks or 0)
        options = replace(
            self.box.options, contest=contest, format=None, ignore=(), skipped_ranks=gaps
        )
        part = BallotBox(options, takes_unranked=True)
        with located(folder.name):
            if provider in _EXPORTS:
                exports.read_as(provider, folder, exports.sorted_by_layout(folder), part)
            elif provider == "clearballot":
                texts.read(texts.text_of(folder.files[0], options), part)
            else:
                text = texts.text_of(folder.files[0], replace(options, sheet=options.sheet or 1))
                with text.at_its_line():
                    (self._read_ranks if provider == "ess" else self._read_grid)(text, part)
            self._add(part)

    @property
    def most_ranks(self) -> int | None:
        return whole(self.rules.max_rankings_allowed, "maxRankingsAllowed")

    def _add(self, part: BallotBox) -> None:
        if self.most_ranks is not None:
            marked, part.marked = part.marked, Counter()
            for marks, voters in marked.items():
                part.cast(marks[: self.most_ranks], voters)
        used = {who for marks in part.marked for rank in marks for who in rank}
        labels = [[name] for name in part.names]
        for code, candidate in part.codes.items():
            labels[candidate].insert(0, code)
        self.box.add(
            part, [self._rank(*each) if n in used else SKIPPED for n, each in enumerate(labels)]
        )

    def _rank(self, *labels: str) -> Rank:
        """What a mark counts for, by its ids and then by its name."""
        box, keys, rules = self.box, self.keys, self.rules
        for label in labels:
            if label == (keys.undeclared_write_in_label or rules.undeclared_write_in_label):
                return self._write_in()
            if label == (keys.overvote_label or rules.overvote_label):
                return UNNAMED_TIE
            if label == (keys.skipped_rank_label or keys.undervote_label or rules.undervote_label):
                return SKIPPED
            if label in box.codes:
                return (box.codes[label],)
        name = labels[-1]
        if key_of(name) in map(key_of, (WRITE_IN, "Undeclared Write-ins")):
            return self._write_in()
        if key_of(name) in box.by_key or key_of(name) == "overvote" or box.is_no_mark(name):
            return box.rank_of(name)
        raise InputError(f"the config lists {unknown('candidate', name, box.names)}")

    def _write_in(self) -> Rank:
        """Undeclared write-ins go out first, but fill their rank."""
        self.removed.add(candidate := self.box.candidate(WRITE_IN))
        self.box.notes.append(
            "Undeclared write-ins are removed here; RCTab shows them in its first round."
        )
        return (candidate,)

    def _rows(self, text: Source) -> Iterator[tuple[bool, list[str]]]:
        """Whether each row is a ballot, and its cells from the first vote column on."""
        column = whole(self.keys.first_vote_column_index, "firstVoteColumnIndex")
        first = whole(self.keys.first_vote_row_index, "firstVoteRowIndex")
        if not column or not first:
            raise InputError("the config must give firstVoteColumnIndex and firstVoteRowIndex")
        others = (
            self.keys.id_column_index,
            self.keys.batch_column_index,
            self.keys.precinct_column_index,
        )
        ids = [
            n - column for other in others if (n := whole(other, "a column's index") or 0) >= column
        ]
        for text.line, cells, _ in tables_in(text, self.box.options)[0].rows():  # noqa: B020
            votes = cells[column - 1 :]
            for id in ids:
                votes[id : id + 1] = [""]
            yield (text.line or 0) >= first, votes

    def _read_ranks(self, text: Source, part: BallotBox) -> None:
        """ES&S: a column a rank. Labels are exact, so each is entered as it stands."""
        rows = Counter(
            tuple(cells[: self.most_ranks]) for is_vote, cells in self._rows(text) if is_vote
        )
        text.line, delimiter = None, self.keys.overvote_delimiter
        fills = (
            self.keys.treat_blank_as_undeclared_write_in
            or self.rules.treat_blank_as_undeclared_write_in
        )
        ranks: dict[str, Rank] = {}
        enter = cache(part.declare)
        for cell in dict.fromkeys(cell for cells in rows for cell in cells):
            label = "" if cell == PICTURE else cell_text(cell)  # RCTab sees no pictures
            refuse_cell_error(label := label or (WRITE_IN if fills else ""))
            labels = label.split(delimiter) if delimiter else [label]
            ranks[cell] = tuple(enter(each) for each in labels if each.strip())
        for cells, voters in rows.items():
            part.cast(map(ranks.__getitem__, cells), voters)

    def _read_grid(self, text: Source, part: BallotBox) -> None:
        """RCTab's generic CSV: a column a candidate, holding ranks."""
        index: dict[int, int] = {}
        for is_vote, cells in self._rows(text):
            if not is_vote:
                index = index or {
                    c: part.declare(name) for c, name in enumerate(cells) if name.strip()
                }
                continue
            places = []
            for column, cell in enumerate(cells):
                if cell.strip():
                    if (place := number_in(cell)) is None or place % 1 or column not in index:
                        raise InputError(f"{quoted(cell)} is not a rank under a candidate's name")
                    places.append((int(place), index[column]))
            part.cast(part.at_places(places), 1)
