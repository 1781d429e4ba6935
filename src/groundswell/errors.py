"""The errors that Groundswell raises."""

from collections.abc import Iterable
from difflib import get_close_matches


class GroundswellError(Exception):
    """The base of all our errors. The message names the cause and, where it can, the cure.

    Examples
    --------
    >>> import groundswell as gs
    >>> try:
    ...     gs.solve("examples/paper.soc", rule="bordda")
    ... except gs.GroundswellError as error:
    ...     print(error)
    no rule "bordda"; did you mean "borda"?
    """


class InputError(GroundswellError, ValueError):
    """A file, an object or an option cannot be used as given.

    Attributes
    ----------
    cause
        What is wrong, without the place.
    file, line
        Where, if that is known.

    Examples
    --------
    >>> import groundswell as gs
    >>> str(gs.InputError("the count is negative", "ward.csv", 12))
    'ward.csv, line 12: the count is negative'
    """

    def __init__(self, cause: str, file: str | None = None, line: int | None = None) -> None:
        super().__init__(cause, file, line)
        self.cause, self.file, self.line = cause, file, line

    def __str__(self) -> str:
        line = None if self.line is None else f"line {self.line}"
        place = ", ".join(part for part in (self.file, line) if part)
        return f"{place}: {self.cause}" if place else self.cause


class LimitError(InputError):
    """The input passes one of the documented limits.

    Examples
    --------
    >>> import groundswell as gs
    >>> gs.Election.from_rankings({"a > b": 10**13})
    Traceback (most recent call last):
    groundswell.errors.LimitError: past the limit of 1,000,000,000,000 voters
    """


class PlanError(GroundswellError, ValueError):
    """A plan, or an order of moves, breaks the rules of its problem.

    Examples
    --------
    >>> import groundswell as gs
    >>> too_many = gs.Move(("c", "a", "b"), ("c", "b", "a"), voters=1000)
    >>> gs.diffuse("examples/paper.soc", plan=[too_many])
    Traceback (most recent call last):
    groundswell.errors.PlanError: ...
    """


class SolverError(GroundswellError):
    """An outside solver is missing, or failed.

    Examples
    --------
    >>> import groundswell as gs
    >>> try:
    ...     result = gs.solve("examples/paper.soc", "b", method="ilp", solver="gurobi")
    ... except gs.SolverError:
    ...     result = gs.solve("examples/paper.soc", "b")
    >>> result.cost
    30
    """


def unknown(kind: str, word: str, known: Iterable[str]) -> str:
    """Say that `word` is not a `kind`, and name the nearest word that is."""
    known = list(known)
    by_case = {name.casefold(): name for name in known}
    if nearest := get_close_matches(word.casefold(), by_case, n=1):
        return f'no {kind} "{word}"; did you mean "{by_case[nearest[0]]}"?'
    shown = ", ".join(known[:15]) + (", ..." if len(known) > 15 else "")
    return f'no {kind} "{word}"; choose from {shown}'
