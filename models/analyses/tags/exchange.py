"""Movement between regions, from where the recaptured were found (McGarvey and Feenstra 2002)."""

from dataclasses import dataclass

import numpy as np
import scipy

from ...basics.arrays import Flags, Floats, Indices, random_stream
from .records import DRAWS, MONTH, Effort, Estimate, Tags, TooLittle, places_of

FEWEST = 10  # recaptures of one region's releases
MOST_REGIONS = 12
_FASTEST = 4.0  # moves a month
_STEPS = 256


@dataclass(frozen=True, eq=False)
class Exchange:
    """Matrices are (from, to). Animals are taken to stay in a region that is not `known`."""

    regions: tuple[str, ...]
    known: Flags
    counts: Indices
    rates: Floats  # the generator, a month
    monthly: Floats  # (best, low and high, from, to)
    by_effort: bool

    def share(self, leaves: int, joins: int) -> Estimate:
        return Estimate(*self.monthly[:, leaves, joins].tolist())

    def after(self, days: Floats) -> Floats:
        """(days' shape, from, to)."""
        step, steps = _in_steps(days)
        return _powers(scipy.linalg.expm(self.rates * step), int(steps.max()))[steps]


def _in_steps(days: Floats) -> tuple[float, Indices]:
    """A step in months, and how many of them each time takes."""
    step = max(1, float(days.max()) / _STEPS)
    return step / MONTH, np.maximum(np.rint(days / step), 1).astype(np.intp)


def _powers(matrix: Floats, highest: int) -> Floats:
    """From the 0th, on a new first axis."""
    powers = np.broadcast_to(np.eye(matrix.shape[-1]), (1, *matrix.shape))
    while len(powers) <= highest:
        powers, matrix = np.concatenate([powers, powers @ matrix]), matrix @ matrix
    return powers


def fit_exchange(
    tags: Tags, regions: tuple[str, ...], effort: Effort | None, fishing: float = 0
) -> Exchange:
    """Animals move at steady rates Q and are fished at F, so that P(t) = exp((Q − diag F) t).

    One from i that is recaptured after t is found in j with chance P_ij E_j / Σ_k P_ik E_k, where
    E is that month's effort. Other deaths, lost tags and reporting cancel, if all regions share
    them. `fishing` is the mean F a year, which is shared among the regions by their effort.
    """
    if not 2 <= len(regions) <= MOST_REGIONS:
        raise TooLittle(f"it takes 2 to {MOST_REGIONS} regions, and there are {len(regions)}.")
    size = len(regions)
    leaves, joins = (places_of(each, regions) for each in tags.region.T)
    counts = np.zeros((size, size), np.intp)
    np.add.at(counts, (leaves, joins), 1)
    known = counts.sum(axis=1) >= FEWEST
    if not known.any():
        raise TooLittle(f"no region has {FEWEST} recaptures of the animals released in it.")
    free = (counts > 0) & known[:, None] & ~np.eye(size, dtype=bool)
    used = known[leaves]
    tags, leaves, joins, rows = tags.where(used), leaves[used], joins[used], np.arange(used.sum())
    looking = effort.on(tags.released + tags.days) if effort else np.ones((len(tags), size))
    step, steps = _in_steps(tags.days)
    usual = looking.mean(axis=0)
    # Recaptures lean towards effort, so the mean that animals meet is the harmonic one.
    taken = np.diag(fishing / 12 * usual * np.mean(1 / usual[joins]))

    def generators(values: Floats) -> Floats:
        made = np.zeros((*values.shape[:-1], size, size))
        made[..., free] = values
        return np.asarray(made - np.eye(size) * made.sum(axis=-1, keepdims=True))

    def chances(values: Floats) -> tuple[Floats, Floats]:
        """(animals, regions), and its slope against each rate."""
        nudged = values + 1e-7 * np.eye(len(values) + 1, len(values), -1)
        one_step = scipy.linalg.expm((generators(nudged) - taken) * step)
        there = _powers(one_step, steps.max())[steps, :, leaves]
        seen = (there.swapaxes(0, 1) + 1e-9) * looking
        seen /= seen.sum(axis=-1, keepdims=True)
        return seen[0], (seen[1:] - seen[0]) / 1e-7

    def misfit(roots: Floats) -> tuple[float, Floats]:
        chance, slopes = chances(roots**2)
        found = chance[rows, joins]
        return -np.log(found).sum(), -2 * roots * (slopes[:, rows, joins] / found).sum(axis=1)

    best, draws = np.zeros(0), np.zeros((1, 0))
    if free.any():
        months = np.bincount(leaves, tags.days / MONTH, size)
        start = np.sqrt(np.minimum(counts / np.maximum(months, 1)[:, None], 1)[free])
        top = _FASTEST**0.5
        bounds = [(-top, top)] * len(start)
        best = scipy.optimize.minimize(misfit, start, jac=True, bounds=bounds).x ** 2
        chance, slopes = chances(best)
        weighted = (slopes / np.sqrt(np.maximum(chance, 1e-9))).reshape(len(best), -1)
        draws = _drawn(best, weighted @ weighted.T)
    ends = np.quantile(scipy.linalg.expm(generators(draws)), [0.025, 0.975], axis=0)
    # Where no tag made a move, three would have been seen at the highest believable rate.
    watched = np.zeros((size, size))
    effective = looking / looking[rows, joins][:, None]
    np.add.at(watched, leaves, tags.days[:, None] / MONTH * effective)
    unseen = np.where(counts == 0, -np.expm1(-3 / np.maximum(watched, 1e-9)), 0)
    monthly = scipy.linalg.expm(generators(best))
    low = np.where(counts == 0, 0, np.minimum(ends[0], monthly))
    high = np.maximum.reduce([ends[1], monthly, unseen])
    np.fill_diagonal(low, np.minimum(np.diag(low), 1 - unseen.max(axis=1)))
    shares = np.clip([monthly, low, high], 0, 1)
    return Exchange(regions, known, counts, generators(best), shares, effort is not None)


def _drawn(best: Floats, information: Floats) -> Floats:
    """Normal in their square roots, on which scale a count's spread is steady, even near nil."""
    covariance = np.linalg.inv(information + np.eye(len(best)) / _FASTEST**2)
    slopes = 0.5 / np.sqrt(np.maximum(best, np.sqrt(np.diag(covariance)) / 2))
    scores = random_stream(1, "exchange").standard_normal((DRAWS, len(best)))
    errors = scores @ np.linalg.cholesky(covariance).T * slopes
    return np.asarray(np.maximum(np.sqrt(best) + errors, 0) ** 2)
