"""Linear expressions, and AND/OR conditions on them: how rules and processes speak to solvers.

An expression is over any hashable keys: a rule's keys are statistics of the ballots, and a
process's keys are voter types. Keys stand for whole numbers, so strict inequalities are exact.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Hashable, Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from math import gcd, lcm
from typing import Any

from groundswell.errors import InputError

Exact = int | Fraction
_HUGE_EXPONENT = re.compile(r"\d[.]?[eE][-+]?0*[1-9][\d_]{3}")


def exact(number: Any) -> Exact:
    """A number as it was written: the float 1.2 is 6/5."""
    if isinstance(number, int | Fraction):
        return number
    if _HUGE_EXPONENT.search(str(number)):  # writing out its digits would never end
        raise InputError(f'"{number}" is too large or too small a number')
    try:
        return Fraction(str(number))
    except (ValueError, ZeroDivisionError):
        raise InputError(f'"{number}" is not a number') from None


@dataclass(frozen=True, eq=False)
class Linear:
    """`constant + Σ coefficient · key`. Comparing two expressions gives a `Condition`."""

    terms: Mapping[Any, Exact]
    constant: Exact = 0

    @classmethod
    def of(cls, key: Hashable) -> Linear:
        return cls({key: 1})

    def __add__(self, other: Linear | Exact | float) -> Linear:
        return total([self, other])

    def __sub__(self, other: Linear | Exact | float) -> Linear:
        return total([self, -other])

    def __rsub__(self, other: Exact | float) -> Linear:
        return total([-self, other])

    def __mul__(self, factor: Exact | float) -> Linear:
        by = exact(factor)
        return Linear({key: by * value for key, value in self.terms.items()}, by * self.constant)

    def __truediv__(self, divisor: Exact | float) -> Linear:
        return self * Fraction(1, exact(divisor))

    def __neg__(self) -> Linear:
        return self * -1

    __radd__ = __add__
    __rmul__ = __mul__

    def __ge__(self, other: Linear | Exact | float) -> Condition:
        return _not_negative(self - other)

    def __le__(self, other: Linear | Exact | float) -> Condition:
        return _not_negative(-self + other)

    def __gt__(self, other: Linear | Exact | float) -> Condition:
        return ~(self <= other)

    def __lt__(self, other: Linear | Exact | float) -> Condition:
        return ~(self >= other)


def total(parts: Iterable[Linear | Exact | float]) -> Linear:
    """The sum of expressions and numbers, in one pass."""
    terms: dict[Any, Exact] = {}
    constant: Exact = 0
    for part in parts:
        if isinstance(part, Linear):
            constant += part.constant
            for key, value in part.terms.items():
                terms[key] = terms.get(key, 0) + value
        else:
            constant += exact(part)
    return Linear(terms, constant)


class _Logic:
    def __and__(self: Any, other: Condition) -> Condition:
        return all_of([self, other])

    def __or__(self: Any, other: Condition) -> Condition:
        return any_of([self, other])

    def __invert__(self: Any) -> Condition:
        return _negated(self, {})

    def __bool__(self) -> bool:
        raise InputError('a condition has no truth value: join with &, | and ~, not "and" or "or"')


@dataclass(frozen=True)
class Inequality(_Logic):
    """`constant + Σ coefficient · key ≥ 0`, in lowest whole terms."""

    terms: frozenset[tuple[Any, int]]
    constant: int


@dataclass(frozen=True, eq=False)
class AtLeast(_Logic):
    """At least `needed` of the parts hold: AND and OR are the two extremes.

    Parts may be shared, and one that is listed twice counts twice.
    """

    needed: int
    parts: tuple[Condition, ...]


Condition = Inequality | AtLeast
ALWAYS = AtLeast(0, ())
NEVER = AtLeast(1, ())


def at_least(needed: int, conditions: Iterable[Condition]) -> Condition:
    """The condition that at least so many of these hold.

    Parameters
    ----------
    needed
        How many must hold. A condition that is listed twice counts twice.
    conditions
        Comparisons of linear expressions, or conditions made of them.

    Returns
    -------
    Condition
        For a `LinearRule` or a `LinearProcess`.

    Raises
    ------
    InputError
        If one of them is no condition.

    Examples
    --------
    >>> import groundswell as gs
    >>> def wins(tally, c):
    ...     return gs.at_least(2, (tally.margin(c, rival) > 0 for rival in tally.others(c)))
    >>> election = gs.Election.from_rankings({"a > b > c > d": 1})
    >>> gs.diffuse(election, rule=gs.LinearRule(wins), diffusion="none").winners
    ('a', 'b')
    """
    parts = list(conditions)
    for part in parts:
        if not isinstance(part, Inequality | AtLeast):
            raise InputError(f"expected a comparison by <, <=, > or >=, but found {part!r}")
    needed -= sum(part is ALWAYS for part in parts)
    parts = [part for part in parts if part is not ALWAYS and part is not NEVER]
    if needed <= 0:
        return ALWAYS
    if needed > len(parts):
        return NEVER
    return parts[0] if len(parts) == 1 else AtLeast(needed, tuple(parts))


def all_of(conditions: Iterable[Condition]) -> Condition:
    """The condition that all of these hold.

    Parameters
    ----------
    conditions
        Comparisons of linear expressions, or conditions made of them.

    Returns
    -------
    Condition
        For a `LinearRule` or a `LinearProcess`.

    Raises
    ------
    InputError
        If one of them is no condition.

    Examples
    --------
    >>> import groundswell as gs
    >>> def wins(tally, c):
    ...     return gs.all_of(tally.margin(c, rival) > 0 for rival in tally.others(c))
    >>> election = gs.Election.from_rankings({"a > b > c > d": 1})
    >>> gs.diffuse(election, rule=gs.LinearRule(wins), diffusion="none").winners
    ('a',)
    """
    parts = list(conditions)
    return at_least(len(parts), parts)


def any_of(conditions: Iterable[Condition]) -> Condition:
    """The condition that at least one of these holds.

    Parameters
    ----------
    conditions
        Comparisons of linear expressions, or conditions made of them.

    Returns
    -------
    Condition
        For a `LinearRule` or a `LinearProcess`.

    Raises
    ------
    InputError
        If one of them is no condition.

    Examples
    --------
    >>> import groundswell as gs
    >>> def wins(tally, c):
    ...     return gs.any_of(tally.margin(c, rival) > 0 for rival in tally.others(c))
    >>> election = gs.Election.from_rankings({"a > b > c > d": 1})
    >>> gs.diffuse(election, rule=gs.LinearRule(wins), diffusion="none").winners
    ('a', 'b', 'c')
    """
    return at_least(1, conditions)


def holds(condition: Condition, value: Callable[[Any], int]) -> bool:
    """Whether the condition holds when each key has this value."""
    known: dict[Condition, bool] = {}

    def check(part: Condition) -> bool:
        if part not in known:
            if isinstance(part, Inequality):
                known[part] = part.constant + sum(c * value(key) for key, c in part.terms) >= 0
            else:
                known[part] = sum(map(check, part.parts)) >= part.needed
        return known[part]

    return check(condition)


def _not_negative(expression: Linear) -> Condition:
    scale = lcm(*(value.denominator for value in expression.terms.values()))
    terms = {key: int(value * scale) for key, value in expression.terms.items() if value}
    if not terms:
        return ALWAYS if expression.constant >= 0 else NEVER
    divisor = gcd(*terms.values())
    return Inequality(
        frozenset((key, value // divisor) for key, value in terms.items()),
        expression.constant * scale // divisor,
    )


def _negated(condition: Condition, known: dict[Condition, Condition]) -> Condition:
    if isinstance(condition, Inequality):
        terms = frozenset((key, -value) for key, value in condition.terms)
        return Inequality(terms, -condition.constant - 1)
    if condition not in known:
        failing = len(condition.parts) - condition.needed + 1
        known[condition] = at_least(failing, (_negated(part, known) for part in condition.parts))
    return known[condition]
