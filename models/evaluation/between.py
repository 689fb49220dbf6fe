"""Results between two that were worked out."""

from dataclasses import fields, is_dataclass, replace
from typing import Any, TypeVar, cast

import numpy as np

Result = TypeVar("Result")


def between(low: Result, high: Result, share: float) -> Result:
    """Every figure, `share` of the way along a straight line.

    What is no figure, such as a name or a year, is the `low` one's, and so is not to be shown.
    """
    return cast(Result, _between(low, high, share))


def _between(low: Any, high: Any, share: float) -> Any:
    if low is high or low is None or high is None:
        return low
    if isinstance(low, float | np.floating | np.ndarray):
        if np.asarray(low).dtype.kind != "f" or np.shape(low) != np.shape(high):
            return low
        return (1 - share) * low + share * high
    if isinstance(low, dict):
        return {key: _between(each, high.get(key), share) for key, each in low.items()}
    if type(low) in (list, tuple) and len(low) == len(high):
        return type(low)(_between(*pair, share) for pair in zip(low, high, strict=True))
    if is_dataclass(low) and not isinstance(low, type) and type(low) is type(high):
        ends = {e.name: (getattr(low, e.name), getattr(high, e.name)) for e in fields(low)}
        return replace(low, **{name: _between(*pair, share) for name, pair in ends.items()})
    return low
