"""The errors in the catch rates that managers see: logs, as (years, periods, regions, futures)."""

from concurrent.futures import ThreadPoolExecutor
from functools import lru_cache
from typing import Any

import numpy as np

from ..basics.arrays import MOST_YEARS, Floats, random_stream, yearly_scores
from ..basics.batches import cores

_MOST_KEPT = 8_000_000  # errors


def yearly_errors(seed: int, futures: int, sigma: float, years: int) -> Floats:
    """One a year, which every period shares."""
    return sigma * yearly_scores(seed, "observation", futures)[:years, None, None]


def period_errors(seed: int, futures: int, sigmas: Floats, years: int) -> Floats:
    """One for each of `sigmas`, which is (periods, regions), and in its precision."""
    is_kept = years * sigmas.size * futures <= _MOST_KEPT
    errors = _period_errors if is_kept else _period_errors.__wrapped__
    return errors(seed, futures, years, tuple(map(tuple, sigmas.tolist())), sigmas.dtype.name)


@lru_cache(maxsize=2)  # every move of a lever asks for a first look's, and then for all
def _period_errors(
    seed: int, futures: int, years: int, by_period: tuple[tuple[float, ...], ...], precision: Any
) -> Floats:
    sigmas = np.array(by_period, precision)
    errors = np.empty((years, *sigmas.shape, futures), precision)

    def draw(year: int) -> None:
        stream = random_stream(seed, f"observation {year}")
        scores = stream.standard_normal((futures, *sigmas.shape), precision)
        np.multiply(np.moveaxis(scores, 0, -1), sigmas[..., None], out=errors[year])

    with ThreadPoolExecutor(cores()) as pool:
        list(pool.map(draw, range(years)))
    errors.flags.writeable = False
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
