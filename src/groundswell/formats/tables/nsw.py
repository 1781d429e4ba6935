"""New South Wales: a row a mark, with the preference that the Electoral Commission counted."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field

from groundswell.errors import InputError
from groundswell.formats.box import BallotBox
from groundswell.formats.cleaning import code_in, key_of, number_in, quoted
from groundswell.formats.tables.mark_rows import rows_of_contest
from groundswell.formats.tables.shape import MarkShape
from groundswell.formats.tables.table import LONGEST_TITLE, Table

_LAYOUTS = [
    ("bpnumber", "candidatename", "prefcounted"),
    ("vcballotpaperid", "candidatename", "preferencenumber"),
]
_PLACE_OF_VOTE = ("pollingplacename", "votetype", "venue/votesubtype")
"""A paper's number may start again in each."""

_Mark = tuple[int, str, str]
"""A preference for a candidate's name, or with no name, for a group's code."""


@dataclass
class PreferenceRows(MarkShape):
    format = "nsw"
    may_have_counts = False
    _groups: dict[str, dict[str, int]] = field(default_factory=lambda: defaultdict(dict))
    """The candidates of each group, with their order on the paper."""

    def cast_all(self, box: BallotBox) -> None:
        papers = Counter(tuple(sorted(marks)) for marks in self._papers(box))
        self.sample.table.source.line = None
        for marks, voters in papers.items():
            if any(name for _, name, _ in marks):  # marks below the line override those above
                places = [(place, box.candidate(name)) for place, name, _ in marks if name]
                box.cast(box.at_places(places), voters)
                continue
            ties = box.at_places((place, n) for n, (place, _, _) in enumerate(marks))
            lists = [[self._members(marks[n][2], box) for n in tie] for tie in ties]
            ranks: list[tuple[int, ...]] = []
            for tie in lists:
                everyone = tuple(who for members in tie for who in members)
                ranks += [(who,) for who in everyone] if len(tie) == 1 else [everyone]
            box.cast(ranks, voters)

    def _papers(self, box: BallotBox) -> list[list[_Mark]]:
        at = {key_of(heading): column for column, heading in enumerate(self.sample.headings)}
        id, candidate, preference = self.columns
        ids = [id, *(at[heading] for heading in _PLACE_OF_VOTE if heading in at)]
        papers: dict[str, list[_Mark]] = defaultdict(list)
        kinds: dict[_Mark, _Mark] = {}  # equal marks share their memory
        for row in rows_of_contest(self.sample, at.get("district"), box):
            group, order, formality = (
                row[at[heading]] if heading in at else ""
                for heading in ("groupcode", "draworder", "formality")
            )
            marks, name = papers["\t".join(code_in(row[column]) for column in ids)], row[candidate]
            if name:
                box.candidate(name)
                if group and order:
                    self._groups[group][name] = _whole(order)
            if row[preference] and (name or group) and key_of(formality) != "informal":
                mark = _whole(row[preference]), name, "" if name else group
                marks.append(kinds.setdefault(mark, mark))
        return list(papers.values())

    def _members(self, group: str, box: BallotBox) -> list[int]:
        if order := self._groups.get(group):
            return [box.candidate(name) for name in sorted(order, key=order.__getitem__)]
        box.warnings.append(
            "The file does not give each group's candidates in order, so a vote above the line"
            " is for the group's code, as for a candidate."
        )
        return [box.candidate(group)]


def _whole(cell: str) -> int:
    if (number := number_in(cell)) is None or number != int(number):
        raise InputError(f"{quoted(cell)} is not a whole number")
    return int(number)


def found_in(table: Table) -> PreferenceRows | None:
    for row, headings in enumerate(table.cells[:LONGEST_TITLE]):
        keys = [key_of(heading) for heading in headings]
        for layout in _LAYOUTS:
            if set(layout) <= set(keys):
                return PreferenceRows(table.below(row), [keys.index(key) for key in layout])
    return None
