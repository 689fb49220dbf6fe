"""A year's limits, whoever set them."""

from enum import IntEnum
from typing import NamedTuple

import numpy as np

from ..basics.arrays import Floats
from ..basics.batches import part_of


class Bound(IntEnum):
    """What set a year's effort."""

    NONE = 0  # no limit was set, so the fleet fished as it had
    EFFORT = 1
    CATCH = 2
    F = 3
    FLEET = 4  # it fished as hard as it could, and still fell short


class Limits(NamedTuple):
    """Each is (futures,), or (1,) where all futures have the same, or None where it is not set."""

    effort: Floats | None = None
    catch: Floats | None = None
    f: Floats | None = None

    def within(self, other: "Limits") -> "Limits":
        return Limits(*map(_lower, self, other))

    def times(self, factor: Floats) -> "Limits":
        return Limits(*(None if limit is None else limit * factor for limit in self))

    def for_futures(self, part: slice) -> "Limits":
        return Limits(*(None if limit is None else part_of(limit, part) for limit in self))

    def stated(self) -> dict[str, Floats]:
        return {name: limit for name, limit in self._asdict().items() if limit is not None}


def _lower(one: Floats | None, other: Floats | None) -> Floats | None:
    if one is None or other is None:
        return other if one is None else one
    return np.minimum(one, other)
