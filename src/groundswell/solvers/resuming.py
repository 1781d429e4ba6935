"""What a run is tied to outside its process: its checkpoint and its cluster."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from math import inf
from os import PathLike
from time import monotonic

from groundswell.checkpoint.contents import Checkpoint, SavedPlan
from groundswell.model.plan import Change, plan_of
from groundswell.model.society import VoterType
from groundswell.solvers.core.state import SearchState

SAVE_SECONDS, SAVE_SHARE = 0.5, 0.02
"""A checkpoint is written this often, unless that would take more than this share of the time."""


@contextmanager
def resuming(search: SearchState) -> Iterator[None]:
    """Go on from the search's checkpoint, and keep that up to date however the block ends."""
    options = search.options
    if search.problem.scenario.by_chance:
        options.require_one_run("solving under chance")
    with ExitStack() as stack:
        with search.starting_up():
            keeper = None if options.checkpoint is None else _Keeper(search, options.checkpoint)
            if options.scheduler is not None:
                from groundswell.cluster import Cluster, connected  # Dask is slow to load

                search.cluster = Cluster(stack.enter_context(connected(options.scheduler)))
            if keeper is not None:
                keeper.save()
                stack.callback(keeper.save)
                search.on_poll = keeper.save_if_due
        yield
    if search.cluster is not None and search.tree is None and not search.settled:
        search.note(
            "The cluster was not used: only the tree runs there, which does not serve here."
        )


class _Keeper:
    """Loads a target's checkpoint into a search state, and saves that state to it."""

    def __init__(self, search: SearchState, path: str | PathLike[str]) -> None:
        from groundswell.checkpoint.files import CheckpointFolder, refusal  # as is pydantic

        self._search, self._folder = search, CheckpointFolder(path, search.problem.scenario)
        file = self._folder.file(search.problem.target)
        self._last, self._due = self._folder.found.get(file), 0.0
        if (last := self._last) is None:
            return
        if search.options.certify and not last.certify:
            raise refusal(file, "was made without certify, so its proof is not checked exactly")
        if last.plan is not None and last.plan.cost <= search.cutoff:
            plan = plan_of((Change(*saved[:4]), saved[4]) for saved in last.plan.changes)
            order = last.plan.order
            search.offer(plan, last.plan.method, None if order is None else _order(order))
            if search.best is None or search.best.cost != last.plan.cost:
                raise refusal(file, "holds a plan that does not win at its cost")
        if last.bound != 0:
            search.prove(
                inf if last.bound is None else last.bound, last.bound_method, last.certified
            )
        search.saved_tree = last.tree

    def save_if_due(self) -> None:
        if (started := monotonic()) >= self._due:
            self.save()
            self._due = started + max(SAVE_SECONDS, (monotonic() - started) / SAVE_SHARE)

    def save(self) -> None:
        """The tree is read first: what it has just finished is then in the plan or the bound."""
        search = self._search
        tree = search.saved_tree if search.tree is None else search.tree.saved()
        proof = search.proof
        over_budget = self._last.plan if self._last else None
        checkpoint = Checkpoint(
            problem=self._folder.problem,
            target=search.problem.target,
            certify=bool(search.options.certify),
            plan=_saved_plan(search) or over_budget,
            bound=None if proof.bound == inf else int(proof.bound),
            bound_method=proof.method,
            certified=bool(proof.certified),
            tree=tree if proof.bound < inf and not search.refutes("tree") else None,
        )
        if checkpoint != self._last:
            self._folder.write(checkpoint)
            self._last = checkpoint


def _saved_plan(search: SearchState) -> SavedPlan | None:
    if (best := search.best) is None:
        return None
    order = best.verdict.order
    changes = [(*change, voters) for change, voters in best.plan.items()]
    return SavedPlan(best.cost, search.finder, changes, None if order is None else list(order))


def _order(saved: list[tuple[int, tuple[int, ...]]]) -> tuple[VoterType, ...]:
    return tuple(VoterType(*mover) for mover in saved)
