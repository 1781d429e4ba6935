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
    """The election in a ballot file or in another library's object, or a TOML file's scenario.

    The format is recognised by content. The keywords mirror the options of `groundswell inspect`.
    """
    return formats.load(source, **options)


def write(content: Election | Results, path: str | os.PathLike[str]) -> None:
    """Save an election in the format that the extension names, or `Results` as JSON."""
    if isinstance(content, Result):
        raise InputError("a lone Result has no settings to save; solve for a list of targets")
    if isinstance(content, Results):
        write_document(results_document(content), path)
    else:
        formats.write(content, path)
