"""What the formats that number their candidates share."""

import re

from groundswell.errors import InputError
from groundswell.formats.box import BallotBox
from groundswell.formats.cleaning import number_in, quoted
from groundswell.formats.marks import SKIPPED, Marks, Rank

SMALL_NUMBER = r"\d{1,18}"
_ORDER = re.compile(r"\{[^{}]*\}|[^,\s]+")


class Roll:
    """The candidates of a file, by the number or code that its ballots use."""

    def __init__(self, box: BallotBox) -> None:
        self.box = box
        self.ranks: dict[str, Rank] = {}

    def enter(self, code: str, name: str) -> None:
        if code in self.ranks:
            raise InputError(f"candidate {code} is listed twice")
        self.ranks[code] = (self.box.declare(name if name.strip() else code),)

    def enter_numbers(self, size: int) -> None:
        """Enter candidates 1 to `size`, whose names come later or not at all."""
        for number in range(1, size + 1):
            self.enter(str(number), "")

    def rank(self, code: str) -> Rank:
        if rank := self.ranks.get(code):
            return rank
        number = number_in(code)  # as a spreadsheet may have saved it: 03, 3.0 or 3E+00
        if number is not None and number == int(number) and str(int(number)) in self.ranks:
            return self.ranks[str(int(number))]
        codes = list(self.ranks)
        known = ", ".join(codes if len(codes) <= 12 else [*codes[:3], "...", codes[-1]])
        raise InputError(f"no candidate {quoted(code)}; the file lists {known or 'none'}")

    def tie(self, codes: list[str]) -> Rank:
        return tuple(self.rank(code)[0] for code in codes) if codes else SKIPPED

    def order(self, text: str) -> Marks:
        """The ranks in a text such as `3,{1,4},2`."""
        items = _ORDER.findall(text)
        return tuple([self.ranks.get(item) or self._item(item) for item in items])

    def _item(self, item: str) -> Rank:
        if not item.startswith("{"):
            return self.rank(item)
        if not item.endswith("}"):
            raise InputError('a tie has no closing "}"; is the file cut short?')
        return self.tie(re.findall(r"[^,\s{}]+", item))
