"""An estimate of a catch that is not on record."""

import numpy as np

from .basics.arrays import Flags, Floats

UNKNOWN = "unknown"  # as a table's cell says it


def estimated(catch: Floats, unknown: Flags, effort: Floats | None) -> Floats:
    """C = E × the catch rate, on a straight line between the nearest times that have one.

    Without that time's effort, the catch itself is on such a line. At either end, the nearest value
    is held. Catches that are known stay as they are.
    """
    times, known = np.arange(len(catch)), np.isfinite(catch) & ~unknown
    guess = np.interp(times, times[known], catch[known]) if known.any() else np.zeros(len(catch))
    if effort is not None and (fished := known & (catch > 0) & (effort > 0)).any():
        by_effort = effort * np.interp(times, times[fished], catch[fished] / effort[fished])
        guess = np.where(np.isfinite(by_effort), by_effort, guess)
    return np.where(unknown, guess, catch)
