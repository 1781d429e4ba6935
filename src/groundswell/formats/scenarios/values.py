"""The numbers and names in a scenario, read exactly."""

import re
from collections.abc import Iterable
from fractions import Fraction
from functools import cached_property, lru_cache
from typing import Any
from unicodedata import normalize

from groundswell.errors import InputError, unknown
from groundswell.model.ballots import Ranking, split_ranking
from groundswell.model.conditions import Exact, exact

_ASTRONOMIC = re.compile(r"[eE][-+]?0*[1-9][\d_]{3}")


def amount(value: Any) -> Exact:
    """A number from 0. Text such as "1/3" is one too."""
    return _amount(str(value))


@lru_cache(maxsize=4096)
def _amount(text: str) -> Exact:
    if _ASTRONOMIC.search(text):
        raise InputError(f"the exponent of {text} has too many digits")
    number = Fraction(exact(text))
    if number < 0:
        raise InputError(f"must not be negative, but is {text}")
    return number.numerator if number.denominator == 1 else number


def share(value: Any) -> Exact:
    if (number := amount(value)) > 1:
        raise InputError(f"must be from 0 to 1, but is {value}")
    return number


def probability(value: Any) -> Exact:
    """Of turnout, adoption or winning, none of which may be 0."""
    if not (number := share(value)):
        raise InputError("must be more than 0")
    return number


def count(value: Any) -> int:
    if not isinstance(number := amount(value), int):
        raise InputError(f"must be a whole number, but is {value}")
    return number


def cost(value: Any) -> int:
    if not isinstance(number := amount(value), int):
        cure = f"multiply all prices and costs by {number.denominator}"
        raise InputError(f"costs are whole numbers, but this is {value}; {cure}")
    return number


def reach(value: Any) -> int | None:
    """None for no limit."""
    if isinstance(value, str) and value.strip().lower() == "all":
        return None
    if isinstance(value, str) and not value.isdecimal():
        raise InputError(f'must be a whole number or "all", but is "{value}"')
    return count(value)


def ranking(value: Any) -> Ranking:
    if not isinstance(value, str | list | tuple):
        raise InputError(f'must be a ranking such as "a>b>c", but is {value}')
    return split_ranking(value)


class Places(dict[str, int]):
    """The place of each name. One that merely looks the same is found too: an accent may be
    stored apart from its letter, and a space may be of another kind."""

    def __init__(self, kind: str, names: Iterable[str]) -> None:
        super().__init__((name, place) for place, name in enumerate(names))
        self._kind = kind

    def __missing__(self, name: str) -> int:
        if not name.strip():
            raise InputError(f"the name of a {self._kind} is missing")
        if len(alike := self._by_look.get(_look(name), [])) != 1:
            raise InputError(unknown(self._kind, name, self))
        return alike[0]

    @cached_property
    def _by_look(self) -> dict[str, list[int]]:
        places: dict[str, list[int]] = {}
        for name, place in self.items():
            places.setdefault(_look(name), []).append(place)
        return places


def _look(name: str) -> str:
    return " ".join(normalize("NFKC", name).split())
