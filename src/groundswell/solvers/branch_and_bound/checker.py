"""The exact check of a pruning. It trusts nothing about where the multipliers came from.

Every plan of a node makes each of the node's rows at least 0, and so also any sum of them with
multipliers that are not negative. If such a sum is below 0 for all flows from 0 to `most`, the
node has no plan. All arithmetic is on integers, and a sum that might overflow is refused.
"""

from groundswell.solvers.jit.decorators import Floats, Ints, inner

LARGEST = 2.0**61


@inner
def refutes(rows: Floats, last: int, proof: Ints, count: int, most: int) -> bool:
    """Whether the proof shows that no flows satisfy all rows up to `last`.

    Rows hold whole numbers, the constant first. A proof has three lines: `count` chosen rows,
    their multipliers, and room for their sum.
    """
    chosen, multipliers, total = proof[0], proof[1], proof[2]
    width = len(rows[0])
    for j in range(width):
        total[j] = 0
    size = 0.0
    for i in range(count):
        if multipliers[i] < 0 or not 0 <= chosen[i] <= last:
            return False
        if multipliers[i] > 0:
            row, largest = rows[chosen[i]], 0
            for j in range(width):
                largest = max(largest, abs(int(row[j])))
                total[j] += multipliers[i] * int(row[j])
            size += float(multipliers[i]) * largest
    highest = total[0]
    for j in range(1, width):
        if total[j] > 0:
            highest += total[j] * most
            size += float(total[j]) * most
    return size < LARGEST and bool(highest < 0)
