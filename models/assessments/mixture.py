"""A mixture of Student's t distributions, which is bent to a posterior and proposes from it."""

from collections.abc import Callable

import numpy as np

from ..basics.arrays import Floats
from ..errors import InputError

PARTS = 5
_SCOUTS = 900  # in each stage
_MOST_STAGES = 25
_FREEDOM = 7  # tails heavy enough to reach what the fit to a sample misses
_POOLED_POINTS = 6  # a part's spread is drawn towards the whole's, as if by this many points


class Mixture:
    def __init__(self, shares: Floats, means: Floats, covariances: Floats) -> None:
        self.shares, self.means, self.roots = shares, means, np.linalg.cholesky(covariances)
        self._whiteners = np.linalg.inv(self.roots).swapaxes(1, 2)
        spreads = np.log(np.diagonal(self.roots, axis1=1, axis2=2)).sum(axis=1)
        self._heights = (np.log(shares) - spreads)[:, None]

    @classmethod
    def fitted(
        cls, points: Floats, weights: Floats, parts: int, rng: np.random.Generator
    ) -> "Mixture":
        """By a few steps of expectation-maximisation, from parts centred on random points."""
        kept = weights > 1e-3 * weights.mean()
        points, weights = points[kept], weights[kept] / weights[kept].sum()
        whole = np.atleast_2d(np.cov(points.T, aweights=weights, ddof=0))
        whole += 1e-10 * np.eye(len(whole))
        seeds = points[rng.choice(len(points), parts, p=weights)]
        mixture = cls(np.ones(parts), seeds, np.tile(whole / 2, (parts, 1, 1)))
        pooled = _POOLED_POINTS * (weights @ weights)
        for _ in range(6):
            heights = mixture._parts(points)
            claims = np.exp(heights - heights.max(axis=0))
            claims *= weights / claims.sum(axis=0)
            shares = claims.sum(axis=1) + 1e-12
            means = claims @ points / shares[:, None]
            gaps = points - means[:, None]
            scatter = (gaps * claims[..., None]).swapaxes(1, 2) @ gaps + pooled * whole / 2
            mixture = cls(shares, means, scatter / (shares + pooled)[:, None, None])
        return mixture

    def _parts(self, points: Floats) -> Floats:
        scores = (points - self.means[:, None]) @ self._whiteners
        distance = np.einsum("cpd,cpd->cp", scores, scores)
        return self._heights - (_FREEDOM + points.shape[1]) / 2 * np.log1p(distance / _FREEDOM)

    def log_density(self, points: Floats) -> Floats:
        """Up to a constant."""
        heights = self._parts(points)
        highest = heights.max(axis=0)
        return np.asarray(highest + np.log(np.exp(heights - highest).sum(axis=0)))

    def draw(self, count: int, rng: np.random.Generator) -> Floats:
        part = np.searchsorted(self.shares.cumsum(), self.shares.sum() * rng.random(count))
        scores = rng.standard_normal((count, self.means.shape[1]))
        scores *= np.sqrt(_FREEDOM / rng.chisquare(_FREEDOM, (count, 1)))
        return np.asarray(self.means[part] + np.einsum("pij,pj->pi", self.roots[part], scores))


def bent_towards(
    log_density: Callable[[Floats], Floats], centre: Floats, sd: Floats, rng: np.random.Generator
) -> tuple[Mixture, Floats, Floats]:
    """By tempered importance sampling: each stage goes as far as its weights can bear.

    It gives the last stage's points and their weights too.
    """
    mixture, arrivals = Mixture(np.ones(1), centre[None], np.diag(sd**2)[None]), 0
    for _ in range(_MOST_STAGES):
        ratios = log_density(points := mixture.draw(_SCOUTS, rng)) - mixture.log_density(points)
        if np.isfinite(ratios).sum() < PARTS * len(centre):
            raise InputError(
                "No stock that these priors allow could have given these catches. Raise or widen "
                "the priors on K and r, and check that K is in the unit of the catch."
            )
        weights, power = _tempered(ratios)
        mixture = Mixture.fitted(points, weights, PARTS, rng)
        if (arrivals := arrivals + (power > 0.9)) == 2:
            break
    return mixture, points, weights


def _tempered(log_weights: Floats) -> tuple[Floats, float]:
    """Weights to the highest power, up to 1, at which a fifth of the living points count."""
    alive = np.isfinite(log_weights)
    gaps = np.where(alive, log_weights - log_weights.max(), 0)
    for power in 0.8 ** np.arange(100):
        weights = alive * np.exp(power * gaps)
        weights /= weights.sum()
        if alive.sum() * (weights @ weights) <= 5:
            break
    return weights, float(power)
