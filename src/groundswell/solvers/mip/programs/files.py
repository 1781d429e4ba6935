"""A program as the lines of a file that other solvers read: CPLEX LP, or MPS."""

from collections.abc import Iterable, Iterator, Sequence
from textwrap import wrap

from groundswell.solvers.mip.programs.program import ONE, Matrix

TERMS_IN_A_LINE = 6
COMMENT_WIDTH = 76
"""Readers have a longest line, and take what follows it for a new one."""


def name_of(variable: int) -> str:
    return "one" if variable == ONE else f"x{variable}"


def lp_lines(matrix: Matrix, comments: Iterable[str]) -> Iterator[str]:
    yield from commented("\\", comments)
    yield "Minimize"
    cost = matrix.cost or {ONE: 0}
    yield from _sum("cost", list(cost), list(cost.values()))
    yield "Subject To"
    yield " unit: one = 1"
    for row, (columns, coefficients, floor, equal) in enumerate(matrix.rows()):
        yield from _sum(f"r{row}", columns, coefficients)
        yield f"   {'=' if equal else '>='} {floor}"
    yield "Bounds"
    for variable, (low, high) in enumerate(zip(matrix.lower, matrix.upper, strict=True)):
        yield f" {low} <= {name_of(variable)} <= {high}"
    yield "General"
    yield from (f" {name_of(variable)}" for variable in range(len(matrix.lower)))
    yield "End"


def mps_lines(matrix: Matrix, comments: Iterable[str]) -> Iterator[str]:
    yield from commented("*", comments)
    yield "NAME          campaign"
    yield "ROWS"
    yield " N  cost"
    entries = [[("cost", matrix.cost.get(variable, 0))] for variable in range(len(matrix.lower))]
    for row, (columns, coefficients, _, equal) in enumerate(matrix.rows()):
        yield f" {'E' if equal else 'G'}  r{row}"
        for column, coefficient in zip(columns, coefficients, strict=True):
            entries[column].append((f"r{row}", coefficient))
    yield "COLUMNS"
    yield "    MARKER    'MARKER'                 'INTORG'"
    for variable, own in enumerate(entries):
        yield from (_card("", name_of(variable), row, coefficient) for row, coefficient in own)
    yield "    MARKER    'MARKER'                 'INTEND'"
    yield "RHS"
    yield from (_card("", "RHS", f"r{row}", floor) for row, floor in enumerate(matrix.floors))
    yield "BOUNDS"
    for variable, (low, high) in enumerate(zip(matrix.lower, matrix.upper, strict=True)):
        yield _card("LO", "BND", name_of(variable), low)
        yield _card("UP", "BND", name_of(variable), high)
    yield "ENDATA"


def commented(mark: str, comments: Iterable[str]) -> Iterator[str]:
    return (f"{mark} {line}" for comment in comments for line in wrap(comment, COMMENT_WIDTH))


def _sum(label: str, columns: Sequence[int], coefficients: Sequence[int]) -> Iterator[str]:
    terms = [f"{c:+} {name_of(v)}" for v, c in zip(columns, coefficients, strict=True)]
    for start in range(0, len(terms), TERMS_IN_A_LINE):
        yield ("   " if start else f" {label}: ") + " ".join(terms[start : start + TERMS_IN_A_LINE])


def _card(kind: str, first: str, second: str, number: int) -> str:
    """In the columns of fixed MPS, which free MPS reads too."""
    return f" {kind:2} {first:8}  {second:8}  {number:12}"
