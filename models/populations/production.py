"""The Pella-Tomlinson surplus-production model, with biomass as a share of K.

Equations follow Haddon, Modelling and Quantitative Methods in Fisheries, chapter 11.
Every function broadcasts, so one call advances many parameter sets.
"""

import numpy as np

from ..basics.arrays import Floats

Number = float | Floats

# expm1(p x) / p equals x to double precision here, so Fox needs no branch of its own.
_FOX_P = 1e-30


def _never_nil(p: Number) -> Floats:
    return np.where(np.equal(p, 0), _FOX_P, p)


def growth_per_biomass(log_level: Number, p: Number) -> Floats:
    """g = (1 − b^p) / p, where b = B/K. At p = 0 it is the Fox limit, −ln b."""
    p = _never_nil(p)
    return np.expm1(p * log_level) / -p


def next_level(level: Floats, catch: Number, r: Number, p: Number) -> Floats:
    """b[t+1] = b[t] + (r/p) b[t] (1 − b[t]^p) − c[t], with b = B/K and c = C/K."""
    return level + r * level * growth_per_biomass(np.log(level), p) - catch


def level_path(start: Floats, catches: Floats, r: Floats, p: Floats) -> Floats:
    """b at the start of each year and after the last: (years + 1, sets).

    A path is never floored: from the year it dies, it is NaN.
    """
    path = np.empty((len(catches) + 1, len(start)))
    path[0] = start
    with np.errstate(invalid="ignore", divide="ignore", over="ignore"):
        # `next_level`, with all that it can share between years taken out of the loop.
        p = _never_nil(p)
        rate, level = -r / p, start
        for year, catch in enumerate(catches, start=1):
            path[year] = level = level + level * rate * np.expm1(p * np.log(level)) - catch
    path[~(path > 0)] = np.nan
    return path


def log_level_slopes(path: Floats, catches: Floats, r: Floats, p: Floats) -> Floats:
    """∂ ln b[t] / ∂(ln r, ln K, ln b[0], p): (years + 1, 4, sets).

    ∂b[t+1] = (1 + r g − r b^p) ∂b[t] + (r b g, c, 0, r b ∂g/∂p),
    where ∂g/∂p = −(g + b^p ln b) / p, which tends to −(ln b)² / 2 at p = 0.
    """
    level = path[:-1]
    log_level = np.log(level)
    room = growth_per_biomass(log_level, p)
    power = 1 - p * room
    room_slope = np.where(
        p < 1e-6, -0.5 * log_level**2, -(room + power * log_level) / np.maximum(p, 1e-6)
    )
    slopes = np.zeros((len(path), 4, path.shape[1]))
    slopes[0, 2] = path[0]
    slopes[1:, 0] = r * level * room
    slopes[1:, 1] = catches
    slopes[1:, 3] = r * level * room_slope
    carried = 1 + r * (room - power)
    for year in range(len(level)):
        slopes[year + 1] += carried[year] * slopes[year]
    slopes /= path[:, None]
    return slopes


def msy_harvest_rate(r: Number, p: Number) -> Floats:
    """u at MSY = r / (1 + p)."""
    return np.divide(r, np.add(1, p))


def equilibrium_level(harvest_rate: Number, r: Number, p: Number) -> Floats:
    """b = (1 − p u / r)^(1/p), or exp(−u/r) at p = 0; nil once u passes r/p."""
    p = _never_nil(p)
    with np.errstate(divide="ignore"):
        return np.exp(np.log1p(-np.minimum(p * harvest_rate / r, 1)) / p)


def msy_level(p: Number) -> Floats:
    """b at MSY = (1 + p)^(−1/p)."""
    return equilibrium_level(msy_harvest_rate(1, p), 1, p)


def shape_at(level: float) -> float:
    """The p whose MSY lies at this b, from −0.9 (b = 0.08) to 10 (b = 0.79)."""
    shapes = np.linspace(-0.9, 10, 10_901)
    return float(np.interp(level, msy_level(shapes.round(3)), shapes))


def msy(r: Number, k: Number, p: Number) -> Floats:
    """MSY = r K / (1 + p)^((1 + p)/p): rK/4 for Schaefer, and rK/e for Fox."""
    harvest_rate = msy_harvest_rate(r, p)
    return harvest_rate * k * equilibrium_level(harvest_rate, r, p)
