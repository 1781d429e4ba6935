"""One number for each of sixteen walkers, which kernels add, subtract and multiply as one.

The compiler does not find this form by itself. LLVM maps it to whatever vector registers the
processor has.
"""

import operator
from collections.abc import Callable
from functools import cache
from typing import Any

from llvmlite import ir
from numba import types
from numba.extending import intrinsic, lower_builtin, models, register_model, type_callable

from groundswell.solvers.jit.bundles import locate

WIDTH = 16


class _Lanes(types.Type):  # type: ignore[misc]
    def __init__(self, number: Any) -> None:
        self.number, self.whole = number, number != types.float64
        machine = ir.IntType(number.bitwidth) if self.whole else ir.DoubleType()
        self.vector = ir.VectorType(machine, WIDTH)
        super().__init__(f"Lanes({number})")


register_model(_Lanes)(lambda manager, own: models.PrimitiveModel(manager, own, own.vector))
_lanes = cache(_Lanes)
_operation: Callable[[Callable[..., Any]], Callable[..., Any]] = intrinsic


def _arithmetic(function: Callable[..., Any], whole: str, floating: str) -> None:
    """A plain number on the right stands for itself in every lane."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        instruction = getattr(builder, whole if signature.args[0].whole else floating)
        return instruction(*_alike(context, builder, signature.args, values))

    type_callable(function)(lambda _: lambda left, right: _if_lanes(left))
    lower_builtin(function, _Lanes, types.Any)(emit)


def _if_lanes(kind: Any) -> Any:
    return kind if isinstance(kind, _Lanes) else None


_arithmetic(operator.add, "add", "fadd")
_arithmetic(operator.sub, "sub", "fsub")
_arithmetic(operator.mul, "mul", "fmul")


@_operation
def load(_: Any, array: Any, row: Any) -> Any:
    """A row of a bundled array that is `WIDTH` wide."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.load(_address(context, builder, signature, values), align=2)

    return _lanes(array.stored)(array, row), emit


@_operation
def store(_: Any, array: Any, row: Any, value: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, values: Any) -> None:
        lanes = _convert(context, builder, values[2], value, _lanes(array.stored))
        builder.store(lanes, _address(context, builder, signature, values), align=2)

    return types.void(array, row, value), emit


@_operation
def floats(_: Any, value: Any) -> Any:
    """Whole lanes in floating point, or one number in every lane."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return _convert(context, builder, values[0], value, signature.return_type)

    return _lanes(types.float64)(value), emit


def _choice(comparison: str) -> Callable[..., Any]:
    def choose(_: Any, left: Any, right: Any, then: Any, otherwise: Any) -> Any:
        def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
            compare = builder.icmp_signed if left.whole else builder.fcmp_ordered
            lanes = _alike(context, builder, signature.args, values)
            return builder.select(compare(comparison, *lanes[:2]), *lanes[2:])

        return left(left, right, then, otherwise), emit

    return _operation(choose)


if_greater, if_equal = _choice(">"), _choice("==")


@_operation
def some(_: Any, lanes: Any) -> Any:
    """Whether any of these whole numbers is not 0."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        bits = builder.bitcast(values[0], ir.IntType(WIDTH * lanes.number.bitwidth))
        return builder.icmp_unsigned("!=", bits, bits.type(0))

    return types.boolean(lanes), emit


def _address(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    address, _ = locate(context, builder, signature, values)
    return builder.bitcast(address, _lanes(signature.args[0].stored).vector.as_pointer())


def _alike(context: Any, builder: Any, kinds: Any, values: Any) -> list[Any]:
    return [_convert(context, builder, *pair, kinds[0]) for pair in zip(values, kinds, strict=True)]


def _convert(context: Any, builder: Any, value: Any, kind: Any, wanted: _Lanes) -> Any:
    if isinstance(kind, _Lanes):
        return value if kind == wanted else builder.sitofp(value, wanted.vector)
    number = context.cast(builder, value, kind, wanted.number)
    first = builder.insert_element(wanted.vector(None), number, ir.IntType(32)(0))
    return builder.shuffle_vector(first, first, ir.VectorType(ir.IntType(32), WIDTH)(None))
