"""The made-up elections that the tutorials use."""

from pathlib import Path

from groundswell.errors import InputError, unknown

_NAMES = ("harbor.zip", "square.soc")


def example(name: str) -> Path:
    """The path of a made-up election that is installed with Groundswell.

    Parameters
    ----------
    name
        "square.soc" is a poll on four uses for a town square, as PrefLib. "harbor.zip" is a city's
        cast vote records in Dominion's layout, with two ranked contests.

    Returns
    -------
    Path
        Pass it to `read`, or to any function that takes an election.

    Raises
    ------
    InputError
        For any other name.

    Examples
    --------
    >>> import groundswell as gs
    >>> gs.read(gs.example("square.soc")).candidates
    ('Garden', 'Library', 'Market', 'Pool')
    """
    if name not in _NAMES:
        raise InputError(unknown("example", str(name), _NAMES))
    return Path(__file__).with_name(name)
