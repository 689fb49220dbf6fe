"""Sixteen float32 numbers as one value, for compiled kernels.

Numba vectorises only simple loops, and keeps no running sums in the processor's registers. With
these a kernel says so itself, and LLVM maps them to whatever vectors the processor has.
"""

import operator
from collections.abc import Callable
from typing import Any

import numpy as np
from llvmlite import ir
from numba import extending, types
from numba.core import cgutils
from numba.extending import models, overload, register_model
from numpy.typing import NDArray

LANES = 16
intrinsic: Callable[[Any], Any] = extending.intrinsic  # callers do not pass `typing`
_VECTOR = ir.VectorType(ir.FloatType(), LANES)
_CACHE_LINE = 64


class _Lanes(types.Type):
    def __init__(self) -> None:
        super().__init__("Lanes")


@register_model(_Lanes)
class _AsVector(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: Any) -> None:
        super().__init__(manager, kind, _VECTOR)


_lanes = _Lanes()


def blank(*shape: int) -> NDArray[np.float32]:
    """Noughts of this shape, with the lanes as a further axis, each row on one cache line."""
    size = int(np.prod(shape)) * LANES
    room = np.zeros(size + LANES, np.float32)
    skipped = -room.ctypes.data % _CACHE_LINE // room.itemsize
    return room[skipped : skipped + size].reshape(*shape, LANES)


def _row(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    kind, place = signature.args[:2]
    array = context.make_array(kind)(context, builder, arguments[0])
    steps = zip(cgutils.unpack_tuple(builder, arguments[1]), place, strict=True)
    index = [context.cast(builder, step, own, types.intp) for step, own in steps]
    first = cgutils.get_item_pointer(context, builder, kind, array, [*index, index[0].type(0)])
    return builder.bitcast(first, _VECTOR.as_pointer())


@intrinsic
def load(typing: Any, array: Any, place: Any) -> Any:
    """The row of a `blank` array at a tuple of indices."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.load(_row(context, builder, signature, arguments), align=4)

    return _lanes(array, place), emit


@intrinsic
def store(typing: Any, array: Any, place: Any, row: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        builder.store(arguments[2], _row(context, builder, signature, arguments), align=4)

    return types.void(array, place, row), emit


@intrinsic
def spread(typing: Any, number: Any) -> Any:
    """The same number in every lane."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        single = context.cast(builder, arguments[0], number, types.float32)
        first = builder.insert_element(_VECTOR(None), single, ir.IntType(32)(0))
        return builder.shuffle_vector(first, first, ir.VectorType(ir.IntType(32), LANES)(None))

    return _lanes(number), emit


@intrinsic
def nil_under(typing: Any, row: Any, least: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.select(builder.fcmp_ordered(">", *arguments), arguments[0], _VECTOR(None))

    return _lanes(row, least), emit


def _lane_by_lane(operation: Callable[..., Any], instruction: str) -> None:
    @intrinsic
    def applied(typing: Any, one: Any, other: Any) -> Any:
        def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
            return getattr(builder, instruction)(*arguments, flags=["contract"])

        return _lanes(one, other), emit

    @overload(operation)
    def chosen(one, other):  # type: ignore[no-untyped-def]  # numba compares the two signatures
        return (lambda one, other: applied(one, other)) if one == other == _lanes else None


for _operation, _instruction in (
    (operator.add, "fadd"),
    (operator.iadd, "fadd"),
    (operator.sub, "fsub"),
    (operator.mul, "fmul"),
):
    _lane_by_lane(_operation, _instruction)
