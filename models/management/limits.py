"""A year's limits, whoever set them."""

from collections.abc import Mapping
from enum import IntEnum
from typing import Any, NamedTuple

import numpy as np

from ..basics.arrays import Floats, Indices
from ..basics.batches import part_of
from ..retention import Retention
from .quotas import Quotas

KINDS = ("effort", "catch", "f")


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
    retention: Retention | None = None  # what may be kept, where the sizes are known
    quotas: "Quotas | None" = None  # on each stock, where there are several

    def within(self, other: "Limits") -> "Limits":
        lowest = {kind: _lower(getattr(self, kind), getattr(other, kind)) for kind in KINDS}
        return Limits(
            **lowest,
            retention=self.retention or other.retention,
            quotas=self.quotas or other.quotas,
        )

    def times(self, factor: Floats) -> "Limits":
        moved = self.with_levels({kind: limit * factor for kind, limit in self.stated().items()})
        return moved._replace(quotas=self.quotas.times(factor)) if self.quotas else moved

    def for_futures(self, part: slice | Indices) -> "Limits":
        return self.with_levels({kind: part_of(x, part) for kind, x in self.stated().items()})

    def with_levels(self, levels: Mapping[Any, Floats]) -> "Limits":
        """These in place of its own of the same kinds."""
        effort, catch, f = (levels.get(kind, getattr(self, kind)) for kind in KINDS)
        return Limits(effort, catch, f, self.retention, self.quotas)

    def stated(self) -> dict[str, Floats]:
        levels = zip(KINDS, (self.effort, self.catch, self.f), strict=True)
        return {kind: limit for kind, limit in levels if limit is not None}


def _lower(one: Floats | None, other: Floats | None) -> Floats | None:
    if one is None or other is None:
        return other if one is None else one
    return np.minimum(one, other)
