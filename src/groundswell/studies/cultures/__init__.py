"""Statistical cultures: seeded synthetic elections, and the registry that finds them by name."""

from collections import Counter
from collections.abc import Callable
from numbers import Integral
from string import ascii_lowercase
from typing import Protocol

import numpy as np

from groundswell import limits
from groundswell.errors import InputError, unknown
from groundswell.model.ballots import Ballot
from groundswell.model.election import Election
from groundswell.studies.cultures.euclidean import Euclidean
from groundswell.studies.cultures.stagewise import Impartial, Mallows, SinglePeaked, Urn
from groundswell.studies.cultures.uneven import Uneven


class Culture(Protocol):
    @property
    def name(self) -> str:
        """The culture as `--culture` spells it, with its parameter."""

    def draw(self, random: np.random.Generator, size: int, voters: int) -> Counter[Ballot]: ...


CULTURES: dict[str, Culture] = {
    "ic": Impartial(),
    "uneven": Uneven(),
    "mallows": Mallows(),
    "urn": Urn(),
    "single-peaked": SinglePeaked(),
    "euclidean": Euclidean(),
}
FAMILIES: dict[str, Callable[[float], Culture]] = {
    "mallows": Mallows,
    "urn": Urn,
    "euclidean": Euclidean.of,
}
"""Cultures that take a parameter after a colon."""


def generate(culture: str = "ic", *, candidates: int, voters: int, seed: int = 0) -> Election:
    """Draw an election of complete rankings. The same arguments give the same election.

    Parameters
    ----------
    culture
        `ic`, `uneven`, `mallows:PHI`, `urn:ALPHA`, `single-peaked` or `euclidean:DIMENSIONS`. A
        parameter that is left out is 0.5, 0.1 and 2 in turn.
    candidates, voters
        How many of each.
    seed
        Of the draw.

    Returns
    -------
    Election
        Its candidates are a, b, c, ..., or c1, c2, ... past 26.

    Raises
    ------
    InputError
        For an unknown culture, or a size that is out of range or past a limit.

    Examples
    --------
    >>> import groundswell as gs
    >>> dict(gs.generate("mallows:0", candidates=3, voters=100).rankings)
    {('a', 'b', 'c'): 100}
    """
    model = find_culture(culture)
    check_size(candidates, voters)
    _check_whole("seed", seed, 0)
    ballots = model.draw(np.random.default_rng(seed), int(candidates), int(voters))
    return Election(candidate_names(candidates), ballots)


def find_culture(text: str) -> Culture:
    name, colon, parameter = str(text).strip().lower().partition(":")
    if name not in CULTURES:
        raise InputError(unknown("culture", name, CULTURES))
    if not colon:
        return CULTURES[name]
    if name not in FAMILIES:
        raise InputError(f'the culture "{name}" takes no parameter')
    try:
        number = float(parameter)
    except ValueError:
        example = CULTURES[name].name
        raise InputError(f'"{text}" needs a number after the colon, as in {example}') from None
    return FAMILIES[name](number)


def check_size(candidates: int, voters: int) -> None:
    _check_whole("candidates", candidates, 1)
    _check_whole("voters", voters, 1)
    limits.CANDIDATES.check(candidates)
    limits.VOTERS.check(voters)


def candidate_names(size: int) -> tuple[str, ...]:
    """Letters while they last, and otherwise c1, c2, ..."""
    if size <= len(ascii_lowercase):
        return tuple(ascii_lowercase[:size])
    return tuple(f"c{number}" for number in range(1, size + 1))


def _check_whole(name: str, value: object, least: int) -> None:
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < least:
        raise InputError(f"{name} must be a whole number from {least}, not {value!r}")
