"""The options that save a page, or the ballots after a plan or after diffusion."""

import sys
from dataclasses import dataclass
from typing import TYPE_CHECKING, Annotated

from groundswell.cli.bundles import Option
from groundswell.cli.output import check_output, tell, unheard
from groundswell.errors import InputError

if TYPE_CHECKING:
    from groundswell.trajectory import Trajectory
    from groundswell.views.report.audit import Page
    from groundswell.views.report.document import Report


@dataclass(frozen=True, kw_only=True)
class Saving:
    save_after_plan: Annotated[
        str | None, Option(metavar="OUT", help="Save the ballots as the plan leaves them.")
    ] = None
    save_after_diffusion: Annotated[
        str | None, Option(metavar="OUT", help="Save the ballots as diffusion leaves them.")
    ] = None

    @property
    def wanted(self) -> bool:
        return self.save_after_plan is not None or self.save_after_diffusion is not None

    def check(self, file: str) -> None:
        from groundswell.formats.writing import format_for

        for path in (self.save_after_plan, self.save_after_diffusion):
            if path is not None:
                check_output(path, file)
                format_for(path, None)

    def save(self, trajectory: "Trajectory") -> None:
        from groundswell.api.files import write

        for path, step in ((self.save_after_plan, 0), (self.save_after_diffusion, -1)):
            if path is not None:
                write(trajectory.election(step), path)
                tell(f"Saved {path}")


PagePath = Annotated[
    str | None,
    Option("--output", "-o", metavar="PAGE.html", help='Write a page too; "-" prints it instead.'),
]


def check_page(output: str | None, file: str, json: bool = False) -> None:
    if output == "-" and json:
        raise InputError("standard output can hold the page or the JSON; give -o a file")
    if output not in (None, "-"):
        check_output(str(output), file)


def save_page(page: "Page | Report", output: str) -> None:
    if output == "-":
        with unheard:
            sys.stdout.buffer.write(page.html.encode())
    else:
        page.save(output)
        tell(f"Saved {output}")
