import io
import sys
from pathlib import Path
from typing import Annotated

from groundswell.cli.bundles import Option, given
from groundswell.cli.options import File
from groundswell.cli.output import tell, tell_reading
from groundswell.cli.reading import Reader
from groundswell.errors import InputError

Output = Annotated[
    str,
    Option(
        "--output",
        "-o",
        metavar="OUT",
        help='The file to write: .soc, .soi, .toc, .toi, .csv or .tsv; "-" for standard output.',
    ),
]
To = Annotated[
    str | None,
    Option(metavar="preflib|csv|tsv", help="The format to write.", show_default="by extension"),
]


def convert(*, file: File, output: Output, to: To = None, reader: Reader) -> None:
    """Save the same election as PrefLib or CSV."""
    from groundswell import formats
    from groundswell.formats.cleaning import counted
    from groundswell.formats.writing import election_in, format_for, misnamed, write_text

    format = format_for(output, to)
    if Path(output).is_file() and Path(file).is_file() and Path(output).samefile(file):
        raise InputError("this would overwrite the ballots as marked; choose another -o", output)
    election = election_in(formats.read(file, **given(reader)))
    tell_reading(election.reading)
    if output == "-":
        write_text(election, text := io.StringIO(), format)
        sys.stdout.buffer.write(text.getvalue().encode())
        return
    formats.write(election, output, format)
    if note := misnamed(election, output, format):
        tell(f"Note: {note}")
    sizes = counted(len(election.candidates), "candidate"), counted(election.voters, "voter")
    tell(f"Saved {output} ({', '.join(sizes)})")
