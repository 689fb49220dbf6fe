"""R's saved objects, as data only: nothing in them is run, and their size is bounded."""

import io
import struct
import warnings
from collections import defaultdict
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import numpy as np

from models.errors import InputError

MOST_UNPACKED = 100_000_000
_MOST_OBJECTS = 1_000_000
_SAVED = (b"RDX2\nX\n", b"RDX3\nX\n")
_ALONE = b"X\n\0\0\0"  # by saveRDS
# By the number of an object's type, in "R Internals": the bytes of each of its values, where it
# starts with their count, and the bytes that come between it and the objects that it holds.
_VALUE_BYTES = {7: 1, 8: 1, 9: 1, 10: 4, 13: 4, 14: 8, 15: 16, 24: 1}
_OPENING_BYTES = {4: 4, 16: 4, 19: 4, 20: 4, 249: 8}
_BYTECODE = 21
_TOO_LARGE = (
    f"it unpacks to over the limit of {MOST_UNPACKED // 10**6} MB, or {_MOST_OBJECTS:,} objects. "
    "Save the assessment by itself."
)


def is_r(content: bytes) -> bool:
    """Once it is unpacked."""
    return content.startswith((*_SAVED, _ALONE, b"RDA2\n", b"RDA3\n"))


@dataclass(frozen=True)
class Value:
    """An R object, unfolded only as far as it is asked for."""

    _node: Any

    @property
    def _own(self) -> Any:
        return self._node.referenced_object or self._node

    @property
    def slots(self) -> dict[str, "Value"]:
        """Its attributes, which are also an S4 object's slots."""
        return _pairs(self._own.attributes)

    @property
    def members(self) -> dict[str, "Value"]:
        """Of a named list or a data frame."""
        if self._own.info.type.name != "VEC" or "names" not in self.slots:
            return {}
        return dict(zip(self.slots["names"].texts, map(Value, self._own.value), strict=True))

    @property
    def texts(self) -> list[str]:
        if self._own.info.type.name != "STR":
            return []
        return [(each.value or b"").decode(errors="replace") for each in self._own.value]

    @property
    def numbers(self) -> Any:
        """In its dimensions, with NaN for NA."""
        flat = np.ma.filled(np.ma.asarray(self._own.value).astype(float), np.nan)
        shape = self.slots["dim"]._own.value if "dim" in self.slots else -1
        return flat.reshape(shape, order="F")

    @property
    def named_numbers(self) -> dict[str, float]:
        """Of a named vector, a list of single numbers, or the first dimension of an FLPar."""
        if self._own.info.type.name == "VEC":
            single = {
                n: e.numbers for n, e in self.members.items() if e._own.info.type.name == "REAL"
            }
            return {name: float(each.item()) for name, each in single.items() if each.size == 1}
        if self._own.info.type.name != "REAL" or not self.slots.keys() & {"names", "dimnames"}:
            return {}
        names = self.slots["names"].texts if "names" in self.slots else self.labels[0]
        rows = self.numbers.reshape(len(names), -1) if names else ()
        return {name: float(np.median(row)) for name, row in zip(names, rows, strict=True)}

    @property
    def labels(self) -> list[list[str]]:
        """Along each dimension."""
        return [Value(each).texts for each in self.slots["dimnames"]._own.value]


def _pairs(node: Any) -> dict[str, Value]:
    found = {}
    while node is not None and node.info.type.name == "LIST":
        name = (node.tag.referenced_object or node.tag).value.value.decode(errors="replace")
        found[name], node = Value(node.value[0]), node.value[1]
    return found


def objects_in(content: bytes) -> dict[str, Value]:
    if len(content) > MOST_UNPACKED:
        raise InputError(_TOO_LARGE)
    if not content.startswith((*_SAVED, _ALONE)):
        raise InputError(
            "it is neither a table nor R's usual binary file. Unpack it, or save it again with "
            "save() and no other setting."
        )
    is_alone = content.startswith(_ALONE)
    body = content[2 if is_alone else 7 :]
    try:
        with warnings.catch_warnings(action="ignore"):
            if count_objects(body) > _MOST_OBJECTS:
                raise InputError(_TOO_LARGE)
            top = _parser(body).parse_all().object
    except (NotImplementedError, RecursionError, AssertionError, OverflowError):
        raise ValueError from None
    return {"it": Value(top)} if is_alone else _pairs(top)


def count_objects(body: bytes) -> int:
    """Until they pass the limit. It steps over each, in a twentieth of the time of parsing it.

    It stops at any damage, which the parser then meets.
    """
    number_at, count, functions = struct.Struct(">i").unpack_from, 0, None
    with suppress(struct.error):  # the end
        at = 12 if number_at(body)[0] == 2 else 16 + number_at(body, 12)[0]  # past the versions
        while count <= _MOST_OBJECTS:
            kind, at, count = number_at(body, at)[0] & 0xFF, at + 4, count + 1
            if kind in _VALUE_BYTES:
                at += 4 + _VALUE_BYTES[kind] * max(number_at(body, at)[0], 0)  # NA's is -1
            elif kind == _BYTECODE:  # a compiled function, whose end only the parser can find
                functions = functions or _parser(body)
                functions.file.seek(at)
                room = functions.room
                functions._parse_bytecode(_Unresolved(lambda: None))
                at, count = functions.file.tell(), count + room - functions.room
            else:
                at += _OPENING_BYTES.get(kind, 0)
    return count


class _Unresolved(defaultdict[int, None]):
    """Stands for the earlier objects that a function may refer to, which a count does not keep."""

    def append(self, _: object) -> None:
        pass


def _parser(content: bytes) -> Any:
    """rdata's own, but for the lengths that it would take on trust."""
    from rdata.parser import DEFAULT_ALTREP_MAP  # a second that other files can do without
    from rdata.parser._xdr import ParserXDR

    class Bounded(ParserXDR):
        room = _MOST_OBJECTS

        def spend(self, objects: float) -> None:
            self.room -= abs(int(objects))
            if self.room < 0:
                raise InputError(_TOO_LARGE)

        def parse_R_object(self, *arguments: Any, **named: Any) -> Any:
            self.spend(1)
            return super().parse_R_object(*arguments, **named)

        def expand_altrep_to_object(self, info: Any, state: Any) -> Any:
            if state.info.type.name == "REAL":  # a sequence, given by its length and its start
                self.spend(state.value[0] / 100)
            elif state.info.type.name == "LIST":  # numbers that may stand for as many strings
                self.spend(len(state.value[0].value))
            return super().expand_altrep_to_object(info, state)

        def _parse_bytecode(self, references: Any, repeats: Any = None) -> Any:
            if repeats is None:
                self.spend(self.parse_int())
                self.file.seek(-4, io.SEEK_CUR)
            return super()._parse_bytecode(references, repeats)

    data = memoryview(content)
    return Bounded(data, expand_altrep=True, altrep_constructor_dict=DEFAULT_ALTREP_MAP)
