"""What a checkpoint holds. A field's name is its key in the file, so none may change."""

from dataclasses import dataclass

from groundswell.model.ballots import Ballot


@dataclass(frozen=True)
class SavedPath:
    rows: list[tuple[list[int], list[int]]]
    """Each inequality's columns and coefficients. Column 0 is the constant, and j + 1 is arc j."""
    subtrees: list[tuple[int, int]]
    """For each open subtree: how many of the rows name it, and how many splits lie above it."""


@dataclass(frozen=True)
class SavedIteration:
    """No winning plan that costs `limit` or less lies outside the subtrees of `paths`."""

    limit: int
    walk: str
    exact: bool
    radius: int | None
    """How far the network of arcs reaches; None for all of it."""
    network: str
    """A hash of its types and arcs, which give the columns their meaning."""
    proved: tuple[str, int]
    """The share that is proved: a hexadecimal numerator over 2 to this power."""
    paths: list[SavedPath]
    work: int
    seconds: float


@dataclass(frozen=True)
class SavedWalk:
    """What a walk has cost so far. It steers the choice of limits, and proves nothing."""

    finished: list[tuple[int, float]]
    missed: tuple[int, float] | None
    pace: float
    seconds: float


@dataclass(frozen=True)
class SavedTree:
    walks: dict[str, SavedWalk]
    iteration: SavedIteration | None


@dataclass(frozen=True)
class SavedPlan:
    cost: int
    method: str
    changes: list[tuple[int, Ballot | None, Ballot | None, Ballot | None, int]]
    """Each `Change`, and its voters."""
    order: list[tuple[int, Ballot]] | None


@dataclass(frozen=True)
class Checkpoint:
    problem: dict[str, str]
    """A hash for each part of the scenario."""
    target: int
    certify: bool
    plan: SavedPlan | None
    bound: int | None
    """No plan costs less. None when there is no plan at all."""
    bound_method: str
    certified: bool
    tree: SavedTree | None
