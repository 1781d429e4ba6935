from typing import Annotated

from groundswell.cli.bundles import Option, given
from groundswell.cli.options import Budget, File, Settings, Target
from groundswell.cli.output import tell_reading
from groundswell.cli.reading import Reader
from groundswell.cli.saving import check_page, save_page
from groundswell.cli.solving import Solving

Output = Annotated[
    str, Option("--output", "-o", metavar="OUT", help='The page to write; "-" for standard output.')
]


def report(
    *,
    file: File,
    output: Output = "report.html",
    target: Target = None,
    settings: Settings,
    budget: Budget = None,
    solving: Solving,
    reader: Reader,
) -> None:
    """Write one offline page: the answer, the costs, and each campaign round by round."""
    from groundswell.views.report.document import prepare
    from groundswell.views.terminal.progress import showing_progress

    check_page(output, file)
    keywords = given(settings) | given(solving) | given(reader)
    with showing_progress() as progress:
        found = prepare(file, target, keywords | {"budget": budget, "progress": progress})
    tell_reading(found.results.scenario.reading)
    save_page(found, output)
    if found.results.interrupted:
        raise KeyboardInterrupt
