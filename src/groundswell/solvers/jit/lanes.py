"""Arithmetic on eight numbers at once.

The tree's rows are a few dozen numbers long. On loops that short, the compiler's own vectorising
spends longer on set-up and remainders than on the work. So rows are padded to a multiple of
`LANES`, and kernels say themselves what happens to each block. LLVM maps a block to whatever
vector registers the processor has.
"""

from collections.abc import Callable
from math import prod
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import intrinsic, models, register_model

from groundswell.solvers.jit.bundles import locate
from groundswell.solvers.jit.decorators import Floats, inline

LANES = 8

_BLOCK = ir.VectorType(ir.DoubleType(), LANES)
_INDICES = ir.VectorType(ir.IntType(32), LANES)


class _BlockType(types.Type):  # type: ignore[misc]
    pass


class _BlockModel(models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, numba_type: Any) -> None:
        super().__init__(manager, numba_type, _BLOCK)


register_model(_BlockType)(_BlockModel)
_block = _BlockType("Block")
_operation: Callable[[Callable[..., Any]], Callable[..., Any]] = intrinsic


def padded(length: int) -> int:
    return -(-length // LANES) * LANES


def aligned(*shape: int) -> Floats:
    """Zeros that start on a cache line. Pages that are never touched cost no memory."""
    spare = np.zeros(prod(shape) + LANES)
    start = -spare.ctypes.data // spare.itemsize % LANES
    return spare[start : start + prod(shape)].reshape(shape)


@_operation
def load(_: Any, row: Any, start: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.load(_address(context, builder, signature, values), align=8)

    return _block(row, types.intp), emit


@_operation
def store(_: Any, row: Any, start: Any, block: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, values: Any) -> None:
        builder.store(values[2], _address(context, builder, signature, values), align=8)

    return types.void(row, types.intp, block), emit


@_operation
def fill(_: Any, number: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        first = builder.insert_element(_BLOCK(None), values[0], ir.IntType(32)(0))
        return builder.shuffle_vector(first, first, _INDICES(None))

    return _block(types.float64), emit


@_operation
def places(_: Any) -> Any:
    """0, 1, 2 and so on."""
    return _block(), lambda *_: _BLOCK([float(lane) for lane in range(LANES)])


@_operation
def fused(_: Any, base: Any, factor: Any, other: Any) -> Any:
    """`base + factor · other`."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        product = builder.fmul(values[1], values[2], flags=["contract"])
        return builder.fadd(values[0], product, flags=["contract"])

    return _block(base, factor, other), emit


@_operation
def quotient(_: Any, above: Any, below: Any) -> Any:
    return _block(above, below), lambda context, builder, signature, values: builder.fdiv(*values)


@_operation
def if_greater(_: Any, left: Any, right: Any, then: Any, otherwise: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.select(builder.fcmp_ordered(">", *values[:2]), *values[2:])

    return _block(left, right, then, otherwise), emit


@_operation
def larger(_: Any, left: Any, right: Any) -> Any:
    return _block(left, right), lambda context, builder, signature, values: _max(builder, *values)


@_operation
def lane(_: Any, block: Any, place: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.extract_element(*values)

    return types.float64(block, types.intp), emit


@_operation
def greatest(_: Any, block: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        best = values[0]
        for step in (4, 2, 1):
            partners = _INDICES([lane ^ step for lane in range(LANES)])
            best = _max(builder, best, builder.shuffle_vector(best, best, partners))
        return builder.extract_element(best, ir.IntType(32)(0))

    return types.float64(block), emit


def _address(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    return builder.bitcast(locate(context, builder, signature, values)[0], _BLOCK.as_pointer())


def _max(builder: Any, left: Any, right: Any) -> Any:
    return builder.select(builder.fcmp_ordered(">", left, right), left, right)


@inline
def blocks(length: int) -> int:
    return (length + LANES - 1) >> 3


@inline
def copy_row(out: Floats, row: Floats) -> None:
    for block in range(len(out) >> 3):
        store(out, block * LANES, load(row, block * LANES))


@inline
def clear_row(out: Floats) -> None:
    for block in range(len(out) >> 3):
        store(out, block * LANES, fill(0.0))


@inline
def add_rows(out: Floats, base: Floats, factor: float, row: Floats) -> None:
    """`out = base + factor · row`; `out` may be either of them."""
    for block in range(len(out) >> 3):
        j = block * LANES
        store(out, j, fused(load(base, j), fill(factor), load(row, j)))
