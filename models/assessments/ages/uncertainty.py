"""How the futures of an assessment by age differ: in today's stock, and in their recruits."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...basics.arrays import (
    Floats,
    Indices,
    evenly_spread,
    random_stream,
    yearly_factors,
)
from .assessed import Assessed
from .settings import Recruits

# How far successive assessments of one stock differ (Ralston and others 2011).
LEAST_ERROR = 0.36
_MOST_FROM_SIZE = 0.7  # of the error, so that the stock level is never taken as known


class Errors(NamedTuple):
    """Each is the truth over the assessment's estimate, by future."""

    stock: Floats
    size: Floats  # of its recruitment, and of any unfished size that it states


def errors_of(assessed: Assessed, sigma: float, seed: int, count: int) -> Errors:
    """Lognormal, with a median of 1. σ is that of today's stock.

    Part of it is an error in the stock's whole size, which leaves its level alone. A posterior's
    draws give both, spread to the same σ about the assessment's own estimate.
    """
    if assessed.draws is not None and (logs := np.log(assessed.draws))[1].std() > 0:
        logs = (logs - np.median(logs, axis=1, keepdims=True)) * sigma / logs[1].std()
        size, stock = logs[
            :, np.resize(random_stream(seed, "draws").permutation(len(logs[0])), count)
        ]
        return Errors(np.exp(stock), np.exp(size))
    scores = random_stream(seed, "stock").standard_normal(((count + 1) // 2, 1, 2))
    # In opposite pairs, so that the middle future is the assessment's own estimate.
    of_size, of_level = (scores * [[1], [-1]]).reshape(-1, 2)[:count].T
    size = min(assessed.state.size_error, _MOST_FROM_SIZE * sigma) * of_size
    stock = level_error(assessed, sigma) * of_level + (size if assessed.state.unfished else 0)
    return Errors(np.exp(stock), np.exp(size))


def level_error(assessed: Assessed, sigma: float) -> float:
    """The SD of the logarithm of the stock over its unfished size."""
    if assessed.draws is not None and (logs := np.log(assessed.draws))[1].std() > 0:
        return float((logs[1] - logs[0]).std() * sigma / logs[1].std())
    shared = min(assessed.state.size_error, _MOST_FROM_SIZE * sigma)
    return float(np.sqrt(sigma**2 - shared**2)) if assessed.state.unfished else sigma


def states_of(weights: Sequence[float], count: int) -> Indices:
    """Each future's. Any number of the first futures is in nearly the weights' proportions."""
    bounds = np.cumsum(weights) / np.sum(weights)
    return np.searchsorted(bounds[:-1], evenly_spread(count))


def recruitment_deviations(
    recruits: Recruits, sigma: float, seed: int, futures: int, years: int
) -> Floats:
    """exp(e), where e′ = ρ e + σ √(1 − ρ²) z. Around a mean, σ²/2 is taken from e."""
    factors = yearly_factors(seed, "process", futures, years, sigma, recruits.autocorrelation)
    return factors * np.exp(sigma**2 / 2) if recruits.is_median else factors
