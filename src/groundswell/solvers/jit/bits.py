"""Sets of small numbers, as integers of any fixed width.

An array of `empty_sets` gives kernels values with `&`, `|`, `^`, `~`, `==` and a truth value. Up
to 64 members, a set is one machine word; a kernel is compiled again for a greater width.
"""

import operator
from collections.abc import Callable, Iterable
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import (
    intrinsic,
    lower_builtin,
    models,
    register_model,
    type_callable,
)
from numpy.typing import NDArray

Bits = Any
Sets = NDArray[np.void]

WIDTHS = (64, 256)

_WORD = ir.IntType(64)
_operation: Callable[[Callable[..., Any]], Callable[..., Any]] = intrinsic


class BitsType(types.Type):  # type: ignore[misc]
    def __init__(self, width: int) -> None:
        self.width = width
        super().__init__(f"Bits{width}")


register_model(BitsType)(lambda dmm, own: models.PrimitiveModel(dmm, own, ir.IntType(own.width)))


def empty_sets(members: int, *shape: int) -> Sets:
    """Sets that can hold the numbers below `members`."""
    return np.zeros(shape, f"V{next(width for width in WIDTHS if width >= members) // 8}")


def sets_of(members: int, contents: Iterable[Iterable[int]]) -> Sets:
    kind = empty_sets(members).dtype
    numbers = (sum(1 << member for member in content) for content in contents)
    return np.array([number.to_bytes(kind.itemsize, "little") for number in numbers], kind)


def _define(
    function: Callable[..., Any], arity: int, result: Any, emit: Callable[..., Any]
) -> None:
    def binary(left: Any, right: Any) -> Any:
        return unary(left) if left == right else None

    def unary(bits: Any) -> Any:
        return (result or bits) if isinstance(bits, BitsType) else None

    type_callable(function)(lambda _: unary if arity == 1 else binary)
    lower_builtin(function, *[BitsType] * arity)(lambda _, code, __, values: emit(code, *values))


for _and, _or in ((operator.and_, operator.or_), (operator.iand, operator.ior)):
    _define(_and, 2, None, ir.IRBuilder.and_)
    _define(_or, 2, None, ir.IRBuilder.or_)
_define(operator.xor, 2, None, ir.IRBuilder.xor)
_define(operator.invert, 1, None, ir.IRBuilder.not_)
_define(operator.eq, 2, types.boolean, lambda code, *pair: code.icmp_unsigned("==", *pair))
_define(
    bool,
    1,
    types.boolean,
    lambda code, bits: code.icmp_unsigned("!=", bits, bits.type(0)),
)


@_operation
def none_like(_: Any, bits: Any) -> Any:
    return bits(bits), lambda context, builder, signature, values: values[0].type(0)


@_operation
def lowest(_: Any, bits: Any) -> Any:
    """The least member of a set, or lowest bit of an integer, that is not empty."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.trunc(builder.cttz(values[0], ir.IntType(1)(1)), _WORD)

    return types.int64(bits), emit


@_operation
def without_lowest(_: Any, bits: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.and_(values[0], builder.sub(values[0], values[0].type(1)))

    return bits(bits), emit


@_operation
def octet(_: Any, bits: Any, place: Any) -> Any:
    """The members from `8 · place` on, as a number below 256."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        if bits.width == _WORD.width:
            return builder.and_(
                builder.lshr(values[0], builder.shl(values[1], _WORD(3))), _WORD(255)
            )
        stored = cgutils.alloca_once_value(builder, values[0])  # shifting a wide set is slow
        octets = builder.bitcast(stored, ir.IntType(8).as_pointer())
        return builder.zext(builder.load(builder.gep(octets, [values[1]])), _WORD)

    return types.int64(bits, types.int64), emit


@_operation
def digest(_: Any, bits: Any) -> Any:
    """A hash whose high bits are the good ones."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        total = _WORD(0)
        for start in range(0, bits.width, 64):
            word = builder.trunc(builder.lshr(values[0], values[0].type(start)), _WORD)
            total = builder.mul(builder.add(total, word), _WORD(0x5851F42D4C957F2D))
        return total

    return types.int64(bits), emit
