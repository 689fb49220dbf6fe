"""How far an estimate could be out: by its biology, by its sample, and by an unsteady past.

Each refit draws L∞, M/K and L50, and resamples the fish. It then moves Z/M by a lognormal error,
for uneven recruitment and changing F.
"""

from dataclasses import dataclass

import numpy as np
import scipy

from ...basics.arrays import Floats
from ..life_history import LifeHistory
from .classes import Classes
from .fitting import LEAST_F_OVER_M, MOST_F_OVER_M, Fits, fitted
from .steady_state import Growth, spawning_potential

# The SD of ln(Z/M) that is added for uneven recruitment and changing F, which lengths show late.
# It was set on simulated stocks of known biology, and not on those of docs/validation.md.
UNSTEADY = 0.17


@dataclass(frozen=True, eq=False)
class Draws:
    """Each is the lengths, resampled and refitted at a drawn biology."""

    linf: Floats
    m_over_k: Floats
    l50: Floats
    l95: Floats
    f_over_m: Floats
    sl50: Floats
    sl95: Floats
    spr: Floats


def dispersion(counts: Floats, fits: Fits) -> Floats:
    """How many fish tell as much as one taken at random would: those of one haul are alike."""
    freedom = np.maximum(np.count_nonzero(counts, axis=0) - 4, 1)
    return np.asarray(np.maximum(2 * counts.sum(axis=0) * fits.misfit / freedom, 1))


def drawn(
    classes: Classes,
    counts: Floats,
    best: Fits,
    life: LifeHistory,
    each: int,
    random: np.random.Generator,
) -> Draws:
    """`each` draws for the first column of `counts`, then as many for the next, and so on."""
    samples = np.repeat(np.arange(counts.shape[1]), each)
    normals = np.tile(_even_normals(each, random), counts.shape[1])
    linf, m_over_k = life.drawn("linf", normals[0]), life.drawn("m_over_k", normals[1])
    l50, l95 = life.drawn_maturity(linf, normals[2])
    effective = counts / dispersion(counts, best)
    effective /= np.minimum(effective.sum(axis=0), 1)
    resampled = random.gamma(effective[:, samples])  # the Bayesian bootstrap
    growth = Growth.through(classes.steps, linf, m_over_k)
    fits = fitted(classes, resampled, growth, life.linf, best.parameters[:, samples])
    z_over_m = (1 + fits.f_over_m) * np.exp(UNSTEADY * normals[3])
    f_over_m = np.clip(z_over_m - 1, LEAST_F_OVER_M, MOST_F_OVER_M)
    sl50, sl95 = fits.gear
    spr = spawning_potential(
        m_over_k, (l50 / linf, l95 / linf), f_over_m, (sl50 / linf, sl95 / linf)
    )
    return Draws(linf, m_over_k, l50, l95, f_over_m, sl50, sl95, spr)


def _even_normals(count: int, random: np.random.Generator) -> Floats:
    """(4, count) normal deviates: a Latin hypercube, with no correlation between its rows."""
    scores = scipy.special.ndtri((np.arange(count) + 0.5) / count)
    shuffled = random.permuted(np.tile(scores, (4, 1)), axis=1)
    return np.asarray(np.linalg.solve(np.linalg.cholesky(np.cov(shuffled)), shuffled))
