"""ChoicePlus: commands like `.CANDIDATE C01, "Name"`, and ballots like `id,1) C03[1],C01[2]`."""

import re
from dataclasses import dataclass, field

from groundswell.errors import InputError, unknown
from groundswell.formats.box import BallotBox
from groundswell.formats.cleaning import parse_count, quoted
from groundswell.formats.contests import Contest
from groundswell.formats.files import File
from groundswell.formats.folders import Folder
from groundswell.formats.source import Source

_COMMENT = re.compile(r'("[^"]*")|#.*')
_COMMAND = re.compile(r"\.(\S+)\s*(.*)")
_MARK = re.compile(r"([^\s\[\]]+)\s*(?:\[\s*(\d{1,9})\s*\])?")


def read(files: list[File], folder: Folder, box: BallotBox) -> None:
    offered = {Contest(_title(file, box), file.base_name): file for file in files}
    _Run(folder, box).follow(offered[box.choose(offered)])


def _title(file: File, box: BallotBox) -> str:
    commands = map(_COMMAND.match, Source(file, box.options.encoding).lines())
    titles = (match[2].strip('"') for match in commands if match and match[1].upper() == "TITLE")
    return next(titles, file.base_name)


@dataclass
class _Run:
    folder: Folder
    box: BallotBox
    fields: list[str] = field(default_factory=list)
    """What the fields before a ballot's ranking hold."""
    included: set[str] = field(default_factory=set)

    def follow(self, file: File) -> None:
        source = Source(file, self.box.options.encoding)
        self.included.add(file.name)
        with source.at_its_line():
            for line in source.lines():
                line = _COMMENT.sub(r"\1", line).strip()
                if command := _COMMAND.match(line):
                    self._obey(command[1].upper(), command[2], file)
                elif line and (self.box.names or ")" in line):  # else it is a title
                    self._cast(line)
        self.box.notes += source.notes

    def _obey(self, command: str, argument: str, file: File) -> None:
        """The other commands concern only ChoicePlus's own count."""
        box = self.box
        if command == "CANDIDATE":
            code, _, name = (part.strip() for part in argument.partition(","))
            if code.upper() in box.codes:
                raise InputError(f"candidate {code} is listed twice")
            box.codes[code.upper()] = box.declare(re.sub(r'^"(.*)".*', r"\1", name) or code)
        elif command == "ELECT":
            box.seats = parse_count(argument)
        elif command == "BALLOT-FORMAT-FIELDS":
            self.fields = argument.upper().replace(",", " ").split()
        elif command.startswith("EXCLUDE-CAND"):
            box.withdrawn.update(map(self._candidate, re.findall(r"[^\s,]+", argument)))
        elif command == "INCLUDE":
            for included in self.folder.follow(file, argument.strip('"')).files:
                if included.name in self.included:
                    raise InputError(f"{quoted(argument)} is included twice")
                self.follow(included)

    def _cast(self, line: str) -> None:
        before, bracket, ranking = line.partition(")")
        if not bracket:
            raise InputError(
                f'expected a ballot such as "id, 1) C03,C01", but found {quoted(line)}'
            )
        values = dict(zip(self.fields, before.split(","), strict=False))
        places = []
        for turn, item in enumerate(ranking.split(","), 1):
            marks = [_MARK.fullmatch(mark.strip()) for mark in item.split("=") if item.strip()]
            if not all(marks):
                raise InputError(f"{quoted(item)} is no mark; is the file cut short?")
            stated = next((int(mark[2]) for mark in marks if mark and mark[2]), turn)
            places += [(int(mark[2] or stated), self._candidate(mark[1])) for mark in marks if mark]
        self.box.cast(self.box.at_places(places), parse_count(values.get("BALLOT-VALUE", "1")))

    def _candidate(self, code: str) -> int:
        if code.upper() not in self.box.codes:
            raise InputError(unknown("candidate", code, self.box.codes))
        return self.box.codes[code.upper()]
