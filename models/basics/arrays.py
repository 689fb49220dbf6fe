"""Array types, and the random numbers that every scenario of a fishery shares."""

import zlib
from functools import lru_cache

import numpy as np
import scipy
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]
Indices = NDArray[np.intp]

MOST_YEARS = 50


def random_stream(seed: int, purpose: str) -> np.random.Generator:
    """One independent stream for each purpose.

    Draw with futures on the first axis and with the other axes of fixed length. Then future 7
    meets the same errors whatever the levers are, and however many futures follow it.
    """
    return np.random.default_rng([seed, zlib.crc32(purpose.encode())])


@lru_cache(maxsize=8)
def yearly_scores(seed: int, purpose: str, futures: int) -> Floats:
    """Standard normal scores, (years, futures). They are shared, so they cannot be changed."""
    scores = random_stream(seed, purpose).standard_normal((futures, MOST_YEARS)).T.copy()
    scores.flags.writeable = False
    return scores


@lru_cache(maxsize=4)
def yearly_factors(
    seed: int, purpose: str, futures: int, years: int, sigma: float, rho: float = 0.0
) -> Floats:
    """exp(e − σ²/2), where e′ = ρ e + σ √(1 − ρ²) z. Their mean is 1, and they are shared too."""
    logs = yearly_scores(seed, purpose, futures)[:years].copy()
    for year in range(1, years if rho else 0):
        logs[year] = rho * logs[year - 1] + np.sqrt(1 - rho**2) * logs[year]
    factors = np.exp(sigma * logs - sigma**2 / 2)
    factors.flags.writeable = False
    return factors


def evenly_spread(count: int, first: float = 0.5) -> Floats:
    """From 0 to 1, by the golden ratio, so that any number of the first are spread evenly."""
    return np.asarray((first + np.arange(count) * (np.sqrt(5) - 1) / 2) % 1)


def yearly_growth(percent: float, lasting: int, years: int) -> Floats:
    """(1 + percent/100)^y for y = 1, 2 …, held once y reaches `lasting`."""
    return (1 + percent / 100) ** np.minimum(np.arange(1.0, years + 1), lasting)


def over(top: Floats, bottom: Floats, otherwise: Floats | float = 0.0) -> Floats:
    """top / bottom, wherever the bottom is above nil."""
    if np.minimum.reduce(bottom, None, initial=1) > 0:  # as it nearly always is, and twice as quick
        return np.asarray(np.divide(top, bottom), float)
    out = np.full(np.broadcast(top, bottom).shape, otherwise, float)
    return np.divide(top, bottom, out=out, where=np.greater(bottom, 0))


def interval_of(draws: Floats) -> tuple[float, float]:
    """95%."""
    low, high = np.quantile(draws, [0.025, 0.975])
    return float(low), float(high)


def spread_apart(places: Floats, room: float) -> Floats:
    """The nearest places, in the same order, that are at least `room` from each other."""
    order, steps = np.argsort(places, kind="stable"), room * np.arange(len(places))
    spread = np.empty(len(places))
    spread[order] = scipy.optimize.isotonic_regression(places[order] - steps).x + steps
    return spread
