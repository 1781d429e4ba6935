"""The registry of the processes that run on any influence."""

from collections.abc import Callable
from functools import partial

from groundswell.diffusion.basic import BasicMajority
from groundswell.diffusion.borda import LocalBorda
from groundswell.diffusion.influence import Influence
from groundswell.diffusion.kemeny import LocalKemeny
from groundswell.diffusion.majority import WeightedMajority
from groundswell.diffusion.process import Process
from groundswell.diffusion.strategic import Strategic
from groundswell.errors import InputError, unknown

ProcessKind = Callable[[Influence], Process]
"""A process that has yet to be told who hears whom."""


def majority(influence: Influence) -> Process:
    """The basic case gets the basic process, which needs no horizon and has faster solvers."""
    return BasicMajority(influence.size) if influence.basic else WeightedMajority(influence)


PROCESSES: dict[str, ProcessKind] = {
    WeightedMajority.name: majority,
    LocalBorda.name: LocalBorda,
    LocalKemeny.name: LocalKemeny,
    Strategic.name: Strategic,
}


def find_process(name: str, leaders: int | None = None) -> ProcessKind:
    """`leaders` is a setting of the strategic process alone."""
    if (kind := PROCESSES.get(name.strip().lower())) is None:
        raise InputError(unknown("process", name, PROCESSES))
    if leaders is None:
        return kind
    if kind is not Strategic:
        raise InputError(f'leaders is a setting of the process "strategic", not of "{name}"')
    if leaders < 1:
        raise InputError(f"leaders must be at least 1, but is {leaders}")
    return partial(Strategic, leaders=leaders)
