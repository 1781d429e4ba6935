import os
from typing import Unpack

from groundswell import formats
from groundswell.errors import InputError
from groundswell.formats.options import ReaderKeywords
from groundswell.formats.results.writing import results_document, write_document
from groundswell.keywords import spelled_out
from groundswell.model.election import Election
from groundswell.model.result import Result
from groundswell.scenario import Scenario
from groundswell.solvers.results import Results


@spelled_out()
def read(source: object, **options: Unpack[ReaderKeywords]) -> Election | Scenario:
    """The election in a file, a folder, a zip or another library's object, or a scenario.

    The layout is recognised by content. What was assumed, set aside or cut is in the `reading` of
    what is returned.

    Parameters
    ----------
    source
        A path ("-" is standard input), the name of a shipped scenario, `{ranking: voters}`, a
        list of rankings, a data frame, or a profile of pref_voting, VoteKit or preflibtools.
    contest
        Of several contests: an id, a name, or a unique part of one.
    overvotes
        At a tie within a ballot, "stop" (the default) or "skip" that rank.
    skipped_ranks
        End a ballot once more ranks than this in a row are skipped. By default, never.
    repeats
        At a candidate's second mark, "skip" it (the default) or "stop".
    ignore
        Labels or candidates to pass over on every ballot.
    top
        Keep only this many choices of each cleaned ballot.
    rank_columns, count_column
        A table's columns that hold the ballot, and the one that counts its voters.
    format, sheet, encoding
        These settle what the content leaves open.

    Returns
    -------
    Election or Scenario
        A scenario for a TOML file or a shipped name.

    Raises
    ------
    InputError
        If the source is damaged, past a limit, in no known layout, or can be read in two ways.

    Examples
    --------
    >>> import groundswell as gs
    >>> gs.read("examples/paper.soc").voters
    146
    >>> gs.read({"a > b > c > d": 2, "a > b > d": 1}, top=2).rankings
    {('a', 'b'): 3}
    """
    return formats.load(source, **options)


def write(content: Election | Results, path: str | os.PathLike[str]) -> None:
    """Save an election, or `Results` as JSON. The file appears whole or not at all.

    Parameters
    ----------
    content
        What to save. An election reads back as the same election.
    path
        For an election, the extension chooses the format: .soc, .soi, .toc or .toi for PrefLib,
        whose header gives the type that the ballots really have, or .csv or .tsv.

    Raises
    ------
    InputError
        If the extension is none of these, or the file cannot be written.

    Examples
    --------
    >>> import tempfile
    >>> import groundswell as gs
    >>> election = gs.read("examples/paper.soc")
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     gs.write(election, f"{folder}/paper.csv")
    ...     gs.read(f"{folder}/paper.csv") == election
    True
    """
    if isinstance(content, Result):
        raise InputError("a lone Result has no settings to save; solve for a list of targets")
    if isinstance(content, Results):
        write_document(results_document(content), path)
    else:
        formats.write(content, path)
