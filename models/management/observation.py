"""The errors in the catch rates that managers see: logs, as (years, periods, regions, futures)."""

from functools import lru_cache

import numpy as np

from ..basics.arrays import MOST_YEARS, Floats, random_stream, yearly_scores
from ..scenario import Scenario


def yearly_errors(scenario: Scenario, years: int, sigma: float) -> Floats:
    """One a year, which every period shares."""
    return sigma * yearly_scores(scenario.seed, "observation", scenario.futures)[:years, None, None]


def period_errors(scenario: Scenario, years: int, sigmas: Floats) -> Floats:
    """One for each of `sigmas`, which is (periods, regions), and in its precision."""
    errors = np.empty((years, *sigmas.shape, scenario.futures), sigmas.dtype)
    for year in range(years):
        stream = random_stream(scenario.seed, f"observation {year}")
        drawn = stream.standard_normal((scenario.futures, *sigmas.shape), sigmas.dtype)
        errors[year] = np.moveaxis(drawn * sigmas, 0, -1)
    return errors


@lru_cache(maxsize=1)
def weekly_scores(seed: int, futures: int, weeks: int) -> Floats:
    scores = random_stream(seed, "weeks").standard_normal((futures, MOST_YEARS, weeks), np.float32)
    return np.moveaxis(scores, 0, -1)[:, :, None].copy()  # type: ignore[return-value]


def observed_index(index: Floats, errors: Floats, shares: Floats) -> Floats:
    """A year's catch rate as it is reported: its log errors are weighted by the usual effort."""
    if errors.shape[:2] == (1, 1):
        return np.asarray(index * np.exp(errors[0, 0]))
    return index * np.exp(
        np.tensordot(shares, np.broadcast_to(errors, (*shares.shape, len(index))))
    )
