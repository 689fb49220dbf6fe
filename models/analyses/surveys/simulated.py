"""Simulated surveys with known truth: the example that ships, and the tests' data."""

import numpy as np

from ...basics.arrays import random_stream
from .estimate import Logistic
from .records import Biology, Grids, Shots, Surveys

DIFFUSION = 0.3
TRUTH = {
    "Simulated snapper": (Logistic(0.25, 150, 2, 0), Biology(0.2, 0.25, 10, 5)),
    "Simulated bream": (Logistic(0.2, 20, 2, 0), Biology(0.4, 0.5, 7, 0.6)),
}


def simulated(seed: int = 1, patchiness: float = 0.15, fish: float = 300) -> Surveys:
    """Sixty grids. A corner has no fish, one grid has no shots, and one has a single shot."""
    rng = random_stream(seed, "simulated surveys")
    rows, columns = np.divmod(np.arange(60), 10)
    effort = np.round(np.where((columns > 1) & (columns < 8), rng.uniform(100, 900, 60), 10))
    areas = tuple("West" if column < 5 else "East" for column in columns)
    grids = Grids(rows, columns, effort.astype(float), areas)
    grid = np.repeat(np.arange(60), [0 if n == 25 else 1 if n == 47 else 8 for n in range(60)])
    species = []
    for name, (curve, biology) in TRUTH.items():
        ages, m = np.arange(biology.max_age + 1), biology.natural_mortality
        f, ground = curve.at(ages), np.exp(0.6 * rng.standard_normal(60)) * (np.arange(60) > 0)
        before = fish * ground[:, None] * np.exp(m + f - np.cumsum(m + f))
        spread = np.transpose([grids.diffused(each) for each in before.T])
        left = np.exp(-m - np.outer(effort, f) / np.average(effort, weights=ground))
        after = np.roll(((1 - DIFFUSION) * before + DIFFUSION * spread) * left, 1, axis=1)
        after[:, 0] = before[:, 0]
        expected = np.vstack([before[grid], after[grid]]) * f / curve.a
        counts = rng.poisson(expected * np.exp(patchiness * rng.standard_normal(expected.shape)))
        is_second = np.repeat([False, True], len(grid))
        species.append(Shots(name, is_second, np.tile(grid, 2), ages, counts * 1.0, biology))
    return Surveys(2025, grids, tuple(species))
