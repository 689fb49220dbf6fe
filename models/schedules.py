"""Levers that change from year to year, written as `2027:9000,2030:12675`."""

from collections.abc import Iterable, Mapping
from functools import lru_cache

import numpy as np

from .basics.arrays import Floats, Indices
from .levers import LeverValue

Steps = Mapping[int, float]  # infinite for `none`


@lru_cache(maxsize=256)
def steps_of(value: LeverValue) -> Steps:
    """Of a value that `Lever.parse` has passed. There are none in a plain number."""
    parts = value.split(",") if isinstance(value, str) and ":" in value else []
    pairs = (part.split(":") for part in parts)
    return {int(year): np.inf if level == "none" else float(level) for year, level in pairs}


def levels_of(value: LeverValue) -> list[float]:
    """Each that it takes, in turn."""
    return list(steps_of(value).values()) or [np.inf if value is None else float(value)]


def by_year(layers: Iterable[LeverValue], years: Indices) -> Floats:
    """Each step holds until the next. Before a schedule's first step, the layer under it holds."""
    levels = np.zeros(len(years))
    for layer in layers:
        for year, level in (steps_of(layer) or {years[0]: levels_of(layer)[0]}).items():
            levels[years >= year] = level
    return levels
