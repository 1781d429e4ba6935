"""A table that numbers short rows of integers. Rows are compared whole: proofs rest on it."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from groundswell.solvers.jit.bundles import Bundle
from groundswell.solvers.jit.decorators import Ints, inner

Words = NDArray[np.int32]
FULL = -1


@dataclass(eq=False)
class Table(Bundle):
    draft: Words
    """The row to look up."""
    slots: Words
    """One more than the number of a row, or 0."""
    starts: Words
    words: Words
    """Row r lies from `starts[r]` to `starts[r + 1]`."""
    values: Words
    """One number for each row, which starts as 0."""
    count: Ints


def build_table(rows: int, words: int, longest: int) -> Table:
    """Pages that are never touched cost no memory."""
    lengths = (longest, 1 << (2 * rows - 1).bit_length(), rows + 1, words, rows)
    draft, slots, starts, pool, values = (np.zeros(length, np.int32) for length in lengths)
    return Table(draft, slots, starts, pool, values, np.zeros(1, np.int64))


@inner
def number(table: Table, length: int) -> int:
    """The number of the drafted row, which is added if it is new; `FULL` if there is no room."""
    slot = length
    for i in range(length):
        slot = (slot + table.draft[i]) * 0x1E3779B97F4A7C15
        slot ^= slot >> 32
    # Linear probing. At most half of the slots are ever taken, so an empty one is reached.
    while table.slots[slot & (len(table.slots) - 1)]:
        row: int = table.slots[slot & (len(table.slots) - 1)] - 1
        first = table.starts[row]
        differences = table.starts[row + 1] - first - length
        for i in range(0 if differences else length):
            differences |= table.words[first + i] ^ table.draft[i]
        if not differences:
            return row
        slot += 1
    row = table.count[0]
    first = table.starts[row]
    if row == len(table.values) or first + length > len(table.words):
        return FULL
    for i in range(length):
        table.words[first + i] = table.draft[i]
    table.starts[row + 1] = first + length
    table.count[0] = table.slots[slot & (len(table.slots) - 1)] = row + 1
    return int(row)
