"""An integer program in whole coefficients, and the exact checks of what a solver says about it."""

from dataclasses import dataclass, replace
from fractions import Fraction
from math import lcm

import numpy as np
from numpy.typing import ArrayLike, NDArray

from groundswell import limits
from groundswell.model.statistics import Values

PLENTY = 4 * limits.VOTERS.most
"""The upper bound of a variable that needs none: no cheapest plan moves so many voters."""

LARGEST_DENOMINATOR = 10**6


@dataclass(frozen=True)
class Program:
    """Minimise `costs · x` over whole `lower ≤ x ≤ upper`, with each row at least its `needed`.

    The matrix is the list of its terms, `coefficients[i]` at `(rows[i], columns[i])`.
    """

    costs: Values
    lower: Values
    upper: Values
    needed: Values
    equal: NDArray[np.bool_]
    """The rows that must be exactly their `needed`."""
    rows: Values
    columns: Values
    coefficients: Values

    def within(self, column: int, lower: int, upper: int) -> "Program":
        narrowed = replace(self, lower=self.lower.copy(), upper=self.upper.copy())
        narrowed.lower[column], narrowed.upper[column] = lower, upper
        return narrowed

    def surplus(self, point: Values) -> Values:
        """By how much each row passes what it needs."""
        surplus = -self.needed
        np.add.at(surplus, self.rows, self.coefficients * point[self.columns])
        return surplus

    def allows(self, point: Values) -> bool:
        surplus = self.surplus(point)
        inside = (self.lower <= point) & (point <= self.upper)
        return bool(inside.all() and (surplus >= 0).all() and not surplus[self.equal].any())

    def cost(self, point: Values) -> int:
        return _dot(self.costs, point)

    def multipliers(self, duals: NDArray[np.float64]) -> tuple[NDArray[np.object_], int]:
        """Fractions near the duals, as Python's whole numbers over one denominator."""
        duals = np.where(self.equal, duals, np.maximum(duals, 0))
        distinct, which = np.unique(np.nan_to_num(duals), return_inverse=True)
        exact = [Fraction(y).limit_denominator(LARGEST_DENOMINATOR) for y in distinct.tolist()]
        scale = lcm(*(y.denominator for y in exact))
        return np.array([int(y * scale) for y in exact], dtype=object)[which], scale

    def bound(self, duals: NDArray[np.float64]) -> Fraction:
        """The least cost that these multipliers of the rows prove, in exact arithmetic.

        For any y that is not negative on the inequalities, `c·x ≥ y·b + (c − yA)·x`, and the last
        term is least at a corner of the box. So wrong duals give a weak bound, never a false one.
        """
        whole, scale = self.multipliers(duals)
        reduced = self.costs.astype(object) * scale
        used = np.flatnonzero((whole != 0)[self.rows])
        np.subtract.at(
            reduced, self.columns[used], whole[self.rows[used]] * self.coefficients[used]
        )
        corner = np.where(reduced < 0, self.upper, self.lower)
        return Fraction(_dot(whole, self.needed) + _dot(reduced, corner), scale)

    def elastic(self) -> "Program":
        """The program that pays only for missing a row: it is free if this one is feasible."""
        rows = np.concatenate([np.arange(len(self.needed)), np.flatnonzero(self.equal)])
        signs = np.where(np.arange(len(rows)) < len(self.needed), 1, -1)
        return replace(
            self,
            costs=np.concatenate([np.zeros_like(self.costs), np.ones_like(rows)]),
            lower=np.concatenate([self.lower, np.zeros_like(rows)]),
            upper=np.concatenate([self.upper, np.full_like(rows, PLENTY)]),
            rows=np.concatenate([self.rows, rows]),
            columns=np.concatenate([self.columns, len(self.costs) + np.arange(len(rows))]),
            coefficients=np.concatenate([self.coefficients, signs]),
        )

    def refuted_by(self, duals: NDArray[np.float64]) -> bool:
        """Whether these multipliers prove that no point is feasible."""
        return replace(self, costs=np.zeros_like(self.costs)).bound(duals) > 0


class Draft:
    """A program that is being written, a block at a time. Arguments are broadcast together."""

    def __init__(self) -> None:
        self._variables: list[Values] = []
        self._rows: list[Values] = []
        self._terms: list[Values] = []

    def variables(self, costs: ArrayLike, upper: ArrayLike, lower: ArrayLike = 0) -> Values:
        return _append(self._variables, costs, lower, upper)

    def rows(self, needed: ArrayLike, equal: bool = False) -> Values:
        return _append(self._rows, needed, equal)

    def terms(self, rows: ArrayLike, columns: ArrayLike, coefficients: ArrayLike) -> None:
        """Each place in the matrix may be given once."""
        self._terms.append(_block(rows, columns, coefficients))

    def finished(self) -> Program:
        costs, lower, upper = np.hstack(self._variables)
        needed, equal = np.hstack(self._rows)
        return Program(costs, lower, upper, needed, equal.astype(bool), *np.hstack(self._terms))


def _block(*fields: ArrayLike) -> Values:
    return np.array(np.broadcast_arrays(*map(np.atleast_1d, fields)), dtype=np.int64)


def _append(blocks: list[Values], *fields: ArrayLike) -> Values:
    """Add a block, and give the indices of its entries."""
    start = sum(block.shape[1] for block in blocks)
    blocks.append(_block(*fields))
    return start + np.arange(blocks[-1].shape[1])


def _dot(factors: NDArray[np.generic], point: Values) -> int:
    used = np.flatnonzero(point)
    return sum(a * b for a, b in zip(factors[used].tolist(), point[used].tolist(), strict=True))
