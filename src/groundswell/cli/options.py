"""The arguments and options that commands share. A setting that is None is the scenario's own."""

from dataclasses import dataclass
from typing import Annotated

from groundswell.cli.bundles import Argument, Option

File = Annotated[
    str,
    Argument(
        metavar="FILE",
        help='A ballot file, a scenario, a shipped scenario by name, or "-" for standard input.',
    ),
]
Json = Annotated[bool, Option("--json", help="Print JSON alone on standard output.")]
Target = Annotated[
    str | None,
    Option(
        metavar="NAME",
        help="Who is to win: a name, a unique part of one, or a number from 1.",
        show_default="every candidate",
    ),
]
Rule = Annotated[
    str | None,
    Option(
        metavar="NAME",
        help="plurality, borda, veto, approval:K, scores:5,3,1,0, copeland, maximin, condorcet,"
        " smith, schulze, bucklin, irv (or stv), kemeny.",
        show_default="borda",
    ),
]
SCHEDULE_HELP = "sync; optimistic, pessimistic or random, which move one type at a time; or none."
Schedule = Annotated[str | None, Option(metavar="NAME", help=SCHEDULE_HELP, show_default="sync")]
ACTION_HELP = "shift, swap, replace, add, delete, or several, as in add,delete."
Action = Annotated[str | None, Option(metavar="NAMES", help=ACTION_HELP, show_default="shift")]
TIE_BREAK_HELP = "On a tie in irv, eliminate the lowest index, or allow any order."
TieBreak = Annotated[
    str | None, Option(metavar="index|any", help=TIE_BREAK_HELP, show_default="index")
]
Unique = Annotated[
    bool | None,
    Option("--unique/--no-unique", help="Whether the target must win alone.", show_default="no"),
]
Rounds = Annotated[
    int | None,
    Option(metavar="N", help="Stop diffusion after N rounds, or N single moves."),
]
TURNOUT_HELP = "Each voter takes part with this probability."
Turnout = Annotated[float | None, Option(metavar="Q", help=TURNOUT_HELP, show_default="1")]
ADOPTION_HELP = "In each round, each voter who can move does so with this probability."
Adoption = Annotated[float | None, Option(metavar="A", help=ADOPTION_HELP, show_default="1")]
CHANCE_HELP = "How likely a plan must be to win, under turnout, adoption or a random order."
Chance = Annotated[float | None, Option(metavar="P", help=CHANCE_HELP, show_default="0.9")]
Budget = Annotated[
    int | None,
    Option(metavar="B", help="Decide whether B suffices, and stop at the first plan within it."),
]


@dataclass(frozen=True, kw_only=True)
class Settings:
    """What to solve."""

    rule: Rule = None
    diffusion: Schedule = None
    action: Action = None
    tie_break: TieBreak = None
    unique: Unique = None
    rounds: Rounds = None
    turnout: Turnout = None
    adoption: Adoption = None
    chance: Chance = None
