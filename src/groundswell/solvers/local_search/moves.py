"""Small random changes to a walker's plan.

A change pushes voters along a few short paths, forwards on arcs with room and backwards on arcs
with flow. So no weight is ever negative, every pool stays empty, and one voter is always left.
"""

from groundswell.solvers.jit.decorators import inner
from groundswell.solvers.local_search.flows import PLENTY, PUSHES, Walker, WalkerFlows

PATHS = 4
LONGEST = PUSHES // PATHS
RANGE = 2**31


@inner
def draw(walker: Walker) -> int:
    """From 0 up to 2³¹: the high bits of the walker's own linear congruential generator."""
    walker.bits = walker.bits * 6364136223846793005 + 1442695040888963407
    high: int = (walker.bits >> 33) & (RANGE - 1)
    return high


@inner
def happens(walker: Walker, chance: float) -> bool:
    return draw(walker) < int(chance * RANGE)


@inner
def below(walker: Walker, count: int) -> int:
    """The count must be under 2³²."""
    return draw(walker) * count >> 31


@inner
def propose(flows: WalkerFlows, walker: Walker) -> None:
    """Put a change on trial; it may be empty. Paths tend to trade one expense for another."""
    if happens(walker, 0.6 * walker.tipping):
        _push_around(flows, walker)
        return
    voters, sign = 0, 1 if happens(walker, 0.4) else -1
    for _ in range(PATHS):
        sign = sign if walker.used else 1
        if not voters or happens(walker, 0.3):
            bits = below(walker, walker.stride)
            voters = 1 + (below(walker, 1 << min(bits, 30)) << max(bits - 30, 0))
        if sign < 0 and happens(walker, 0.1):
            voters = PLENTY
        arc = _first_arc(flows, walker, sign)
        if sign > 0 and walker.hints and happens(walker, 0.2):
            hint = flows.hints[below(walker, walker.hints)]
            if hint[1] > flows.amounts[walker.lane, hint[0]]:
                arc, voters = hint[0], hint[1] - flows.amounts[walker.lane, hint[0]]
        elif sign > 0 and happens(walker, walker.tipping):
            arc, voters = _tipping(flows, walker)
        voters = _push(flows, walker, arc, sign, voters)
        if happens(walker, 0.5):
            return
        sign = -sign if happens(walker, 0.75) else sign


@inner
def keep(flows: WalkerFlows, walker: Walker) -> None:
    """Accept the change on trial: bring the list of arcs in use up to date."""
    used, slots = flows.used[walker.lane], flows.slots[walker.lane]
    for push in range(walker.pushes):
        arc = flows.pushes[walker.lane, push, 0]
        amount, slot = flows.amounts[walker.lane, arc], slots[arc]
        if amount and slot < 0:
            used[walker.used], slots[arc] = arc, walker.used
            walker.used += 1
        elif slot >= 0 and not amount:
            walker.used -= 1
            used[slot] = used[walker.used]
            slots[used[slot]] = slot
            slots[arc] = -1


@inner
def withdraw(flows: WalkerFlows, walker: Walker) -> None:
    """Undo the change on trial."""
    pushes = flows.pushes[walker.lane]
    for push in range(walker.pushes):
        _carry(flows, walker, pushes[push, 0], -pushes[push, 1])
    walker.pushes, walker.cost = 0, walker.before


@inner
def _first_arc(flows: WalkerFlows, walker: Walker, sign: int) -> int:
    """An arc in use; to add flow, also one next to it, or a seed."""
    kind = below(walker, 20) if sign > 0 else 20
    if kind < 12 or not walker.used:
        return int(flows.seeds[below(walker, len(flows.seeds))])
    arc = flows.used[walker.lane, below(walker, walker.used)]
    return _arc_at(flows, walker, flows.ends[arc, below(walker, 2)]) if kind < 15 else arc


@inner
def _tipping(flows: WalkerFlows, walker: Walker) -> tuple[int, int]:
    """The weightiest of a few seeds, and a random share of its crowd.

    A crowd changes course only when a good part of it is moved, or matched.
    """
    best = most = -1
    for _ in range(1 << below(walker, 4)):
        arc = flows.seeds[below(walker, len(flows.seeds))]
        crowd = flows.crowds[arc]
        best, most = (arc, crowd) if crowd > most else (best, most)
    return best, 1 + int(most * (draw(walker) / RANGE))


@inner
def _push_around(flows: WalkerFlows, walker: Walker) -> None:
    """Push a few times near one crowd in the society graph, where no one push may tip it alone."""
    arc, _ = _tipping(flows, walker)
    centre = min(flows.ends[arc, 0], flows.ends[arc, 1])
    for _ in range(2 + below(walker, PATHS - 1) if centre < walker.types else 0):
        node = centre
        for _ in range(below(walker, 3)):
            first, count = flows.near_starts[node], flows.near_starts[node + 1]
            node = flows.near[first + below(walker, count - first)] if count > first else node
        if flows.starts[node + 1] > flows.starts[node]:
            arc = _arc_at(flows, walker, node)
            _push(flows, walker, arc, 1, 1 + int(flows.crowds[arc] * (draw(walker) / RANGE) ** 2))


@inner
def _arc_at(flows: WalkerFlows, walker: Walker, node: int) -> int:
    first = flows.starts[node]
    return int(flows.incident[first + below(walker, flows.starts[node + 1] - first)])


@inner
def _push(flows: WalkerFlows, walker: Walker, arc: int, sign: int, voters: int) -> int:
    """Grow a path from this arc at both ends, push voters along it, and say how many."""
    path, outside = flows.pushes[walker.lane], len(flows.weights) - 1
    first, last = walker.pushes, walker.pushes + 1
    path[first, 0], path[first, 1] = arc, sign
    # Under a rule that counts first places, only a long path changes anything.
    onward = 0.95 if happens(walker, 0.12) else 0.12
    for end in range(2):  # 0 is where the voters come from, and 1 is where they go
        node = flows.ends[arc, end if sign > 0 else 1 - end]
        while node != outside:
            must = node >= walker.types or not (end or flows.weights[node, walker.lane])
            if not must and not happens(walker, onward):
                break
            if not _lengthen(flows, walker, node, end, last):
                voters = 0 if must else voters
                break
            node = flows.ends[path[last, 0], end if path[last, 1] > 0 else 1 - end]
            last += 1
        weight = flows.weights[node, walker.lane]
        if node == outside:
            voters = min(voters, -weight if end else flows.most[0] + weight - 1)
        elif not end:
            voters = min(voters, weight)
    for push in range(first, last):
        voters = min(voters, _room(flows, walker, path[push, 0], path[push, 1]))
    if voters <= 0:
        return 0
    for push in range(first, last):
        path[push, 1] *= voters
        _carry(flows, walker, path[push, 0], path[push, 1])
    walker.pushes = last
    return voters


@inner
def _lengthen(flows: WalkerFlows, walker: Walker, node: int, end: int, last: int) -> bool:
    """Write at `last` an arc and a sign that carry the path on from this end, if they turn up."""
    path, hub = flows.pushes[walker.lane], node >= walker.types
    for _ in range(0 if last - walker.pushes == LONGEST else 8 if hub else 4):
        arc = _arc_at(flows, walker, node)
        if hub and walker.used and happens(walker, 0.5):  # few of a hub's many arcs matter
            arc = flows.used[walker.lane, below(walker, walker.used)]
        sign = (flows.ends[arc, 1 - end] == node) - (flows.ends[arc, end] == node)
        for push in range(walker.pushes, last):
            sign = 0 if path[push, 0] == arc else sign
        if sign and _room(flows, walker, arc, sign):
            path[last, 0], path[last, 1] = arc, sign
            return True
    return False


@inner
def _room(flows: WalkerFlows, walker: Walker, arc: int, sign: int) -> int:
    amount = flows.amounts[walker.lane, arc]
    return int(flows.arcs[arc].capacity - amount if sign > 0 else amount)


@inner
def _carry(flows: WalkerFlows, walker: Walker, arc: int, voters: int) -> None:
    amount = flows.amounts[walker.lane, arc]
    flows.amounts[walker.lane, arc] = amount + voters
    walker.opened += (amount == 0) - (amount + voters == 0)
    flows.weights[flows.ends[arc, 0], walker.lane] -= voters
    flows.weights[flows.ends[arc, 1], walker.lane] += voters
    walker.cost += flows.arcs[arc].price * voters
