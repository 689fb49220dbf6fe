"""Many futures' numbers as one value, for compiled kernels.

Numba vectorises only simple loops, and keeps no running sums in the processor's registers. With
these a kernel says so itself, and LLVM maps them to whatever vectors the processor has. Arithmetic
goes lane by lane, and a plain number beside lanes counts in each of them.
"""

import operator
from collections.abc import Callable
from typing import Any

import numpy as np
from llvmlite import ir
from numba import extending, types
from numba.core import cgutils, codegen
from numba.extending import models, register_model
from numpy.typing import NDArray

# Of float32: as many as the processor's registers have room for. No answer depends on their number.
LANES = 32 if "+avx512f" in codegen.get_host_cpu_features() else 16
DOUBLE_LANES = 32  # of float64
CACHE_LINE = 64
intrinsic: Callable[[Any], Any] = extending.intrinsic  # callers do not pass `typing`
_INDEX = ir.IntType(32)


class _Lanes(types.Type):
    def __init__(self, number: Any) -> None:
        self.number = number
        super().__init__(f"Lanes({number})")

    @property
    def vector(self) -> Any:
        if self.number == types.float32:
            return ir.VectorType(ir.FloatType(), LANES)
        return ir.VectorType(ir.DoubleType(), DOUBLE_LANES)


@register_model(_Lanes)
class _AsVector(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: Any) -> None:
        super().__init__(manager, kind, kind.vector)


def blank(*shape: int) -> NDArray[np.float32]:
    """Noughts of this shape, with the lanes as a further axis, each row starting a cache line."""
    size = int(np.prod(shape)) * LANES
    room = np.zeros(size + LANES, np.float32)
    skipped = -room.ctypes.data % CACHE_LINE // room.itemsize
    return room[skipped : skipped + size].reshape(*shape, LANES)


def _row(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    """Where a tuple of indices points. An axis that it leaves out is the lanes, of known length."""
    kind, place = signature.args[:2]
    assert kind.layout == "C"
    vector = _Lanes(kind.dtype).vector
    array = context.make_array(kind)(context, builder, arguments[0])
    steps = zip(cgutils.unpack_tuple(builder, arguments[1]), place, strict=True)
    offset, *index = (context.cast(builder, step, own, types.intp) for step, own in steps)
    for step, length in zip(index, cgutils.unpack_tuple(builder, array.shape)[1:], strict=False):
        offset = builder.add(builder.mul(offset, length), step)
    if len(place) < kind.ndim:
        offset = builder.mul(offset, offset.type(vector.count))
    first = builder.gep(array.data, [offset], inbounds=True)
    return builder.bitcast(first, vector.as_pointer())


@intrinsic
def load(typing: Any, array: Any, place: Any) -> Any:
    """The lanes that start at a tuple of indices, which may leave out the last if it is 0."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.load(_row(context, builder, signature, arguments), align=4)

    return _Lanes(array.dtype)(array, place), emit


@intrinsic
def store(typing: Any, array: Any, place: Any, row: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        builder.store(arguments[2], _row(context, builder, signature, arguments), align=4)

    return types.void(array, place, row), emit


@intrinsic
def fetch_ahead(typing: Any, array: Any, place: Any) -> Any:
    """Has the processor bring these lanes into its cache, while it gets on with other sums."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        address = builder.bitcast(_row(context, builder, signature, arguments), cgutils.voidptr_t)
        kind = ir.FunctionType(ir.VoidType(), [address.type, _INDEX, _INDEX, _INDEX])
        prefetch = builder.module.declare_intrinsic("llvm.prefetch", [address.type], kind)
        to_read, second_cache, data = _INDEX(0), _INDEX(2), _INDEX(1)
        size = _Lanes(array.dtype).vector.count * array.dtype.bitwidth // 8
        for line in range(0, size, CACHE_LINE):
            builder.call(
                prefetch, [builder.gep(address, [_INDEX(line)]), to_read, second_cache, data]
            )

    return types.void(array, place), emit


def _lane_by_lane(given: Any, work: Callable[..., Any], lanes: _Lanes | None = None) -> Any:
    """The signature and the code of an intrinsic, whose `work` gets the builder and vectors."""
    kind = lanes or next(each for each in given if isinstance(each, _Lanes))

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        def as_vector(value: Any, own: Any) -> Any:
            if own == kind:
                return value
            single = context.cast(builder, value, own, kind.number)
            first = builder.insert_element(kind.vector(None), single, _INDEX(0))
            everywhere = ir.VectorType(_INDEX, kind.vector.count)(None)
            return builder.shuffle_vector(first, first, everywhere)

        return work(builder, *map(as_vector, arguments, signature.args))

    return kind(*given), emit


@intrinsic
def spread(typing: Any, number: Any) -> Any:
    """The same number in every lane, as float32."""
    return _lane_by_lane([number], lambda builder, row: row, _Lanes(types.float32))


@intrinsic
def spread_double(typing: Any, number: Any) -> Any:
    return _lane_by_lane([number], lambda builder, row: row, _Lanes(types.float64))


def _if_above(builder: Any, one: Any, other: Any, then: Any, otherwise: Any) -> Any:
    return builder.select(builder.fcmp_ordered(">", one, other), then, otherwise)


@intrinsic
def if_above(typing: Any, one: Any, other: Any, then: Any, otherwise: Any) -> Any:
    return _lane_by_lane([one, other, then, otherwise], _if_above)


@intrinsic
def nil_under(typing: Any, row: Any, least: Any) -> Any:
    return _lane_by_lane([row, least], lambda code, a, b: _if_above(code, a, b, a, a.type(None)))


@intrinsic
def larger(typing: Any, one: Any, other: Any) -> Any:
    return _lane_by_lane([one, other], lambda code, a, b: _if_above(code, a, b, a, b))


@intrinsic
def smaller(typing: Any, one: Any, other: Any) -> Any:
    return _lane_by_lane([one, other], lambda code, a, b: _if_above(code, a, b, b, a))


@intrinsic
def highest(typing: Any, row: Any) -> Any:
    """Of all the lanes, as a plain number."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        rest = arguments[0]
        while half := rest.type.count // 2:
            places = ir.VectorType(_INDEX, half)
            one, other = (
                builder.shuffle_vector(rest, rest, places(list(range(start, start + half))))
                for start in (0, half)
            )
            rest = _if_above(builder, one, other, one, other)
        return builder.extract_element(rest, _INDEX(0))

    return row.number(row), emit


def _teach(operation: Callable[..., Any], instruction: str) -> None:
    """Straight to an instruction: an overload would compile a function for each pair of types."""

    def work(builder: Any, *rows: Any) -> Any:
        return getattr(builder, instruction)(*rows, flags=["contract"])

    def kind_of(one: Any, other: Any) -> _Lanes | None:
        return next((each for each in (one, other) if isinstance(each, _Lanes)), None)

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return _lane_by_lane(signature.args, work)[1](context, builder, signature, arguments)

    extending.type_callable(operation)(lambda context: kind_of)
    for pair in ((_Lanes, _Lanes), (_Lanes, types.Number), (types.Number, _Lanes)):
        extending.lower_builtin(operation, *pair)(emit)


for _operation, _instruction in (
    (operator.add, "fadd"),
    (operator.iadd, "fadd"),
    (operator.sub, "fsub"),
    (operator.mul, "fmul"),
    (operator.truediv, "fdiv"),
):
    _teach(_operation, _instruction)
