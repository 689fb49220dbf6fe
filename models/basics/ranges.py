"""An estimate with its 95% range, written as [low, best, high]."""

from typing import Annotated

import numpy as np
from pydantic import AfterValidator, PositiveFloat

from .arrays import Floats


def _in_order(ends: tuple[float, float, float]) -> tuple[float, float, float]:
    if list(ends) != sorted(ends):
        raise ValueError("write it as [low, best, high].")
    return ends


Range = Annotated[tuple[PositiveFloat, PositiveFloat, PositiveFloat], AfterValidator(_in_order)]


def spread(ends: Range, scores: Floats) -> Floats:
    """The values at these normal scores: lognormal, with its own width on each side."""
    low, best, high = ends
    return np.asarray(best * np.where(scores < 0, best / low, high / best) ** (scores / 1.96))
