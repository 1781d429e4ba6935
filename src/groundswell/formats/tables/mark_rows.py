"""One row a mark, as databases and forms tools write: a voter's id, a candidate and a rank."""

import re
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from itertools import islice, product

from groundswell.errors import InputError
from groundswell.formats.box import BallotBox
from groundswell.formats.cleaning import code_in, key_of, number_in, parse_count, quoted
from groundswell.formats.contests import Contest
from groundswell.formats.marks import in_order
from groundswell.formats.output import from_spreadsheet_text
from groundswell.formats.tables.columns import named_count
from groundswell.formats.tables.shape import MarkShape
from groundswell.formats.tables.table import LONGEST_TITLE, Sample, Table
from groundswell.formats.tables.words import (
    is_about_the_voter,
    is_count,
    places_in,
    rank_heading,
    words_of,
)

_ROLES = {
    "voter": r"(voter|ballot|paper|respondent|response|user|submission|judge|member|participant"
    r"|elector|cvr|vote)( (id|no|number|name))?",
    "candidate": r"(candidate|option|alternative|nominee|choice|answer|item)( (id|name|text))?",
    "rank": r"(rank|ranking|pref|preference|position|place|order|priority)( (no|number))?",
    "score": r"score|points|rating|stars|grade",
    "contest": r"(contest|race|question|poll|election|office)( (id|name))?",
}
_MOST_JUDGED = 200_000

Papers = dict[Hashable, list[tuple[int, int]]]
"""The place and the candidate of each mark, by the id of its ballot."""


@dataclass
class MarkRows(MarkShape):
    """Its columns are the voter's, the candidate's and the rank's."""

    format = "csv-marks"
    may_have_counts = False
    contest: int | None = None

    def cast_all(self, box: BallotBox) -> None:
        voter, candidate, rank = self.columns
        counts = (c for c, heading in enumerate(self.sample.headings) if is_count(heading))
        count = next((column for column in counts if column not in self.columns), None)
        if box.options.count_column is not None:
            count = named_count(self.sample)
        papers: Papers = defaultdict(list)
        weights: dict[Hashable, int] = {}
        for row in rows_of_contest(self.sample, self.contest, box):
            if not row[voter]:
                raise InputError(f"this mark has no voter in {self.sample.title(voter)}")
            weight = 1 if count is None else parse_count(row[count])
            if weights.setdefault(id := code_in(row[voter]), weight) != weight:
                raise InputError(f"the rows of {quoted(row[voter])} differ in their count")
            label = from_spreadsheet_text(row[candidate])
            box.labels[label] += 1
            marked, place = box.rank_of(label), self._place(row[rank], box)
            papers[id] += [(place, who) for who in marked if place is not None]
        self.sample.table.source.line = None
        self._check_ids(papers)
        self._cast(papers, weights, box)

    def _place(self, cell: str, box: BallotBox) -> int | None:
        if box.is_no_mark(cell):
            return None
        if box.options.format == "csv-scores" and (score := number_in(cell)) is not None:
            return int(-score * 10**9)
        if len(places := places_in(cell)) != 1:
            raise InputError(f"{quoted(cell)} is not a rank such as 1 or 2nd")
        return places[0]

    def _check_ids(self, papers: Papers) -> None:
        """Ids that start again in each batch would merge ballots."""
        merged = sum(
            len({who for _, who in marks}) < len(marks) > len({place for place, _ in marks})
            for marks in papers.values()
        )
        if 5 * merged > len(papers):
            cause = f"{self.sample.title(self.columns[0])} does not tell the voters apart"
            raise InputError(f"{cause}; give each ballot an id of its own")

    def _cast(self, papers: Papers, weights: dict[Hashable, int], box: BallotBox) -> None:
        zeros = Counter(sum(place == 0 for place, _ in marks) for marks in papers.values() if marks)
        is_scored = box.options.format == "csv-scores"
        from_zero = zeros.keys() == {1} and not is_scored
        if from_zero:
            box.notes.append("0 was read as the first place. If it is none, add --ignore 0.")
        elif any(zeros) and not is_scored:
            box.notes.append("0 was read as not ranked.")
        for id, marks in papers.items():
            places = ((place + from_zero, who) for place, who in marks if place or from_zero)
            box.cast(in_order(marks) if is_scored else box.at_places(places), weights[id])


def rows_of_contest(sample: Sample, column: int | None, box: BallotBox) -> Iterable[list[str]]:
    """Every row; or where a column names each row's contest, those of the chosen one."""
    if column is None:
        return sample.every_row()
    names = {
        key_of(name): name for name in dict.fromkeys(row[column] for row in sample.every_row())
    }
    sample.table.source.line = None
    key = key_of(box.choose(map(Contest, names.values())).name)
    return (row for row in sample.every_row() if key_of(row[column]) == key)


def found_in(table: Table) -> MarkRows | None:
    """By its headings; or else by its cells, under the first full row or under none."""
    for row, headings in enumerate(table.cells[:LONGEST_TITLE]):
        roles = _roles(headings)
        if roles.keys() >= {"voter", "candidate"} and roles.keys() & {"rank", "score"}:
            columns = [roles["voter"], roles["candidate"], roles.get("rank", roles.get("score", 0))]
            sample = table.below(row)
            if all(
                places_in(label) or number_in(label) is not None
                for label in list(sample.labels(columns[2]))[:3]
            ):
                return _shape(sample, columns)
    full = (n for n, cells in enumerate(table.cells[:LONGEST_TITLE]) if sum(map(bool, cells)) > 2)
    if (top := next(full, None)) is None or table.width > 12:
        return None
    has_header = not any(number_in(cell) is not None for cell in table.cells[top])
    sample = table.below(top) if has_header else table.headless(top)
    return None if any(map(rank_heading, sample.headings)) else _by_cells(sample)


def _roles(headings: Sequence[str]) -> dict[str, int]:
    """Of an id and a name for the candidate, the name is wanted; for the voter, the id."""
    roles: dict[str, int] = {}
    for column, words in enumerate(map(words_of, headings)):
        for role, pattern in _ROLES.items():
            is_better = words.endswith(" id") == (role == "voter")
            if re.fullmatch(pattern, words) and (role not in roles or is_better):
                roles[role] = column
    return roles


def _shape(sample: Sample, columns: list[int]) -> MarkRows:
    is_scored = re.fullmatch(_ROLES["score"], words_of(sample.headings[columns[2]]))
    if is_scored and sample.table.options.format != "csv-scores":
        cause = f"{sample.title(columns[2])} holds scores; if the highest is best, add"
        raise InputError(f"{cause} --format csv-scores", line=sample.header_line)
    contest = _roles(sample.headings).get("contest")
    return MarkRows(sample, columns, contest=None if contest in columns else contest)


def _by_cells(sample: Sample) -> MarkRows | None:
    filled = [column for column in sample.columns if sample.labels(column)]
    numeric = [c for c in filled if all(map(places_in, sample.labels(c)))]
    roles = _roles(sample.headings)
    full = [c for c in filled if sample.labels(c).total() == len(sample.rows)]
    voters = [c for c in full if not is_count(sample.headings[c])]
    free = [c for c in filled if _is_free(sample.headings[c]) or c in roles.values()]
    ranks = [c for c in numeric if c in free and (1,) in map(places_in, sample.labels(c))]
    names = [c for c in full if c in free and (c not in numeric or c == roles.get("candidate"))]
    names = [c for c in names if sum(">" in label for label in sample.labels(c)) < 2]
    if not ranks or not names or len(numeric) > 3:
        return None
    rows = sample.rows
    if len(filled) <= 4:  # one voter's rows may lie far apart
        rows = list(islice(sample.every_row(check=False), _MOST_JUDGED))
    shares = {
        columns: _share_in_rankings(rows, *columns)
        for columns in product(voters, names, ranks)
        if len(set(columns)) == 3
    }
    least = max([0.75 if len(rows) > 7 else 0.9, *shares.values()])
    fits = [list(c) for c, share in shares.items() if share >= least and _recur(rows, *c[:2])]
    for place, role in enumerate(("voter", "candidate", "rank")):
        fits = [columns for columns in fits if columns[place] == roles.get(role)] or fits
    is_symmetric = fits and shares.get((fits[0][1], fits[0][0], fits[0][2])) == least and not roles
    if is_symmetric or len({(candidate, rank) for _, candidate, rank in fits}) > 1:
        cause = "each row seems to be one mark; head the columns Voter, Candidate and Rank"
        raise InputError(cause, line=sample.first_line)
    if not fits:
        return None
    shape = _shape(sample, fits[0])
    voter, candidate, rank = map(sample.title, shape.columns)
    shape.notes.append(f"Each row is one mark: by {voter}, for {candidate}, at the rank in {rank}.")
    return shape


def _is_free(heading: str) -> bool:
    """Whether a heading leaves open that its column holds candidates or ranks."""
    return words_of(heading) == "name" or not (is_count(heading) or is_about_the_voter(heading))


def _recur(rows: list[list[str]], voter: int, candidate: int) -> bool:
    """Whether voters have several rows, and so do candidates."""
    voters, names = ({row[column] for row in rows} for column in (voter, candidate))
    return min(len(voters), len(names)) > 1 and 5 * max(len(voters), len(names)) <= 4 * len(rows)


def _share_in_rankings(rows: list[list[str]], voter: int, candidate: int, rank: int) -> float:
    """1 if each voter has other candidates at the ranks 1, 2 and on; less for each slip."""
    papers = defaultdict(list)
    for row in rows:
        if places := places_in(row[rank]):
            papers[row[voter]].append((places[0], row[candidate]))
    share = 0.0
    for paper in papers.values():
        has_no_repeat = len({name for _, name in paper}) == len(paper)
        is_unbroken = sorted(dict(paper)) == list(range(1, len(paper) + 1))
        share += len(paper) * (0.6 * has_no_repeat + 0.4 * is_unbroken)
    return share / max(sum(map(len, papers.values())), 1)
