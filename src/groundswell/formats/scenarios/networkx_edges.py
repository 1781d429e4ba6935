"""NetworkX's edge lists, whose rows end with a Python dictionary: `a b {'weight': 2.0}`."""

import csv
import re
from io import StringIO

from groundswell.errors import InputError
from groundswell.formats.cleaning import quoted
from groundswell.formats.scenarios.values import Places

DIRECTED = (
    "{}: each row was read as one arc, from speaker to listener. If the graph was undirected,"
    " write its to_directed()."
)
_ROW = re.compile(r"""(.+?)[\s,;]+"?(\{\s*(?:['"].*:.*)?\})"?[\s,;]*""")
_NUMBER = r"""['"]{}['"]+\s*:\s*(?:[\w.]+\()?['"]*([^,}})'"]*)"""
"""An entry, whose value may be text, or NumPy's `np.float64(2.0)`."""


def recognises(text: str) -> bool:
    return any(_ROW.fullmatch(line) for line in text[:10_000].splitlines()[:10] if "{" in line)


def as_table(text: str, groups: Places, file: str) -> str:
    """The same arcs as CSV without a header, each on its own line."""
    writer = csv.writer(table := StringIO(), lineterminator="\n")
    for number, line in enumerate(map(str.strip, text.split("\n")), 1):
        if row := None if line.startswith("#") else _ROW.fullmatch(line):
            entries = (re.search(_NUMBER.format(key), row[2]) for key in ("weight", "probability"))
            writer.writerow(
                [*_ends(row[1], groups, file, number), *(e[1] if e else "" for e in entries)]
            )
        elif line and not line.startswith(("#", "```")) and table.getvalue().strip():
            cause = f"expected a row such as a b {{'weight': 2.0}}, but found {quoted(line)}"
            raise InputError(cause, file, number)
        else:
            table.write("\n")
    return table.getvalue()


def _ends(text: str, groups: Places, file: str, line: int) -> tuple[str, str]:
    """NetworkX does not quote a name with a space, so the groups must tell where it ends."""
    splits = [(text[: gap.start()], text[gap.end() :]) for gap in re.finditer(r"[\s,;]+", text)]
    fits = [ends for ends in splits if ends[0] in groups and ends[1] in groups]
    if len(fits) != 1:
        cause = "names two groups in more than one way" if fits else "does not name two groups"
        raise InputError(f"{quoted(text)} {cause}", file, line)
    return fits[0]
