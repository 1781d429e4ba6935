"""Arrays that kernels reach through one pointer.

Numba passes a named tuple of arrays as some ten machine words an array. In the tree, whose calls
are many and short, that costs more than the work, and triples the time to compile. A `Bundle` is
passed as the address of a directory of its arrays instead. Kernels index these arrays as usual,
and take their `len`; slices and negative indices are not offered. `NUMBA_BOUNDSCHECK=1` works.
"""

import operator
from collections.abc import Callable
from dataclasses import dataclass, fields
from functools import cache
from hashlib import sha256
from typing import Any

import numpy as np
from llvmlite import ir
from numba import from_dtype, types
from numba.core import cgutils
from numba.core.typing.templates import AttributeTemplate
from numba.extending import (
    NativeValue,
    infer_getattr,
    lower_builtin,
    lower_getattr_generic,
    models,
    register_model,
    type_callable,
    unbox,
)

from groundswell.solvers.jit.bits import BitsType

_WORD = ir.IntType(64)
_ENTRY = 7
"""Words for each array in a directory: its address, then the length and stride of three axes."""


@dataclass(eq=False)
class Bundle:
    """A dataclass of NumPy arrays, which must never be replaced by others."""

    def __post_init__(self) -> None:
        arrays = {field.name: getattr(self, field.name) for field in fields(self)}
        words: list[int] = []
        for array in arrays.values():
            axes = [word for axis in zip(array.shape, array.strides, strict=True) for word in axis]
            words += [array.ctypes.data, *axes, 0, 0, 0, 0][:_ENTRY]
        self._directory = np.array(words, np.int64)
        self.address = self._directory.ctypes.data
        self._numba_type_ = _type_of(tuple((n, a.dtype, a.ndim) for n, a in arrays.items()))


class _BundleType(types.Type):  # type: ignore[misc]
    def __init__(self, arrays: dict[str, "_ArrayType"]) -> None:
        self.arrays = arrays
        super().__init__(f"Bundle({arrays})")

    @property
    def mangling_args(self) -> tuple[str, tuple[()]]:
        return f"Bundle{sha256(self.name.encode()).hexdigest()[:16]}", ()  # the name is too long


class _ArrayType(types.Type):  # type: ignore[misc]
    """An address, and a pointer to the length and stride of the first axis that is left."""

    def __init__(self, stored: Any, axes: int) -> None:
        self.stored, self.axes = stored, axes
        super().__init__(f"Bundled({stored}, {axes})")

    def part(self, index: Any) -> Any:
        """What an index picks out. All integers are read as 64 bits."""
        axes = self.axes - (len(index) if isinstance(index, types.BaseTuple) else 1)
        if axes:
            return _ArrayType(self.stored, axes)
        return types.int64 if isinstance(self.stored, types.Integer) else self.stored


@cache
def _type_of(arrays: tuple[tuple[str, np.dtype[Any], int], ...]) -> _BundleType:
    return _BundleType({name: _ArrayType(_element(dtype), axes) for name, dtype, axes in arrays})


def _element(dtype: np.dtype[Any]) -> Any:
    is_set = dtype.kind == "V" and dtype.names is None
    return BitsType(8 * dtype.itemsize) if is_set else from_dtype(dtype)


def _represent(kind: type, machine_type: Any) -> None:
    register_model(kind)(lambda manager, own: models.PrimitiveModel(manager, own, machine_type))


_PAIR = ir.LiteralStructType([ir.IntType(8).as_pointer(), _WORD.as_pointer()])
_represent(_BundleType, _WORD.as_pointer())
_represent(_ArrayType, _PAIR)


@unbox(_BundleType)
def _receive(_: Any, bundle: Any, unboxing: Any) -> Any:
    address = unboxing.pyapi.object_getattr_string(bundle, "address")
    pointer = unboxing.pyapi.long_as_voidptr(address)
    unboxing.pyapi.decref(address)
    return NativeValue(unboxing.builder.bitcast(pointer, _WORD.as_pointer()))


@infer_getattr
class _Attributes(AttributeTemplate):  # type: ignore[misc]
    key = _BundleType

    def generic_resolve(self, bundle: _BundleType, name: str) -> Any:
        return bundle.arrays.get(name)


@lower_getattr_generic(_BundleType)
def _array(context: Any, builder: Any, bundle: _BundleType, directory: Any, name: str) -> Any:
    entry = list(bundle.arrays).index(name) * _ENTRY
    address = builder.inttoptr(_word(builder, directory, entry), _PAIR.elements[0])
    return _pair(builder, address, builder.gep(directory, [_WORD(entry + 1)]))


def _typed(function: Callable[..., Any], result: Callable[..., Any]) -> None:
    """Tell Numba the result of a function whose first argument is a bundled array."""
    type_callable(function)(lambda _: result)


_typed(len, lambda array: types.int64 if isinstance(array, _ArrayType) else None)
_typed(
    operator.getitem,
    lambda array, at: array.part(at) if isinstance(array, _ArrayType) else None,
)
_typed(
    operator.setitem,
    lambda array, at, _: types.none if isinstance(array, _ArrayType) else None,
)


@lower_builtin(len, _ArrayType)
def _length(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    return _word(builder, builder.extract_value(values[0], 1), 0)


@lower_builtin(operator.getitem, _ArrayType, types.Any)
def _read(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    address, axes = locate(context, builder, signature, values)
    stored, wanted = signature.args[0].stored, signature.return_type
    if isinstance(wanted, _ArrayType):
        return _pair(builder, address, axes)
    pointer = builder.bitcast(address, context.get_data_type(stored).as_pointer())
    value = context.unpack_value(builder, stored, pointer, align=1)
    return context.cast(builder, value, stored, wanted)


@lower_builtin(operator.setitem, _ArrayType, types.Any, types.Any)
def _write(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    address, _ = locate(context, builder, signature, values)
    stored = signature.args[0].stored
    pointer = builder.bitcast(address, context.get_data_type(stored).as_pointer())
    builder.store(context.cast(builder, values[2], signature.args[2], stored), pointer, align=1)
    return context.get_dummy_value()


def locate(context: Any, builder: Any, signature: Any, values: Any) -> tuple[Any, Any]:
    """Emit the address of `values[0][values[1]]`, and the pointer to the axes that are left."""
    array, index = signature.args[:2]
    address, axes = (builder.extract_value(values[0], part) for part in range(2))
    indices = [(index, values[1])]
    if isinstance(index, types.BaseTuple):
        indices = list(zip(index, cgutils.unpack_tuple(builder, values[1]), strict=True))
    item = _WORD(context.get_abi_sizeof(context.get_data_type(array.stored)))
    for axis, (kind, value) in enumerate(indices, 1):
        place = context.cast(builder, value, kind, types.int64)
        if context.enable_boundscheck:
            cgutils.do_boundscheck(context, builder, place, _word(builder, axes, 0))
        stride = item if axis == array.axes else _word(builder, axes, 1)
        address = builder.gep(address, [builder.mul(place, stride, flags=["nsw"])], inbounds=True)
        axes = builder.gep(axes, [_WORD(2)])
    return address, axes


def _word(builder: Any, directory: Any, place: int) -> Any:
    word = builder.load(builder.gep(directory, [_WORD(place)]))
    word.set_metadata("invariant.load", builder.module.add_metadata([]))
    return word


def _pair(builder: Any, address: Any, axes: Any) -> Any:
    return builder.insert_value(builder.insert_value(_PAIR(None), address, 0), axes, 1)
