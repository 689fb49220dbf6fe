"""The lengths of an assessment's ages: its own, or else those of the fishery's growth curve."""

from collections.abc import Sequence

import numpy as np

from ...basics.arrays import Flags, Floats, over
from ...biology import LENGTH_CV
from ...fishery import Fishery
from ...populations.ages.dynamics import Dynamics
from ...populations.ages.sizes import Sizes, classes_up_to, normal_spread
from ...retention import logistic_in_length
from .assessed import Assessed

_WIDTHS = np.geomspace(0.02, 0.5, 12)  # of a gear's logistic, over the longest length


def sizes_of(states: Sequence[Assessed], fishery: Fishery) -> list[Sizes]:
    """One for each state, all in the same classes. There are none unless every state has them."""
    known = [lengths for each in states if (lengths := _lengths_at_age(each, fishery))]
    if len(known) < len(states):
        return []
    edges = classes_up_to(max(float((mean + 3 * sd).max()) for mean, sd in known))
    return [_sizes(each.dynamics, edges, *own) for each, own in zip(states, known, strict=True)]


def _lengths_at_age(assessed: Assessed, fishery: Fishery) -> tuple[Floats, Floats] | None:
    """Their mean and SD in the middle of the year, as (groups, ages)."""
    mean, sd = (assessed.about_cells.get(name) for name in ("length", "length_sd"))
    if mean is None or not (np.isfinite(mean).all() and mean.any()):
        if not (life := fishery.life):
            return None
        ages = np.add(assessed.dynamics.ages, 0.5) * np.ones(assessed.numbers.shape)
        mean, sd = -life.linf * np.expm1(-life.k * (ages - life.t0)), None
    return mean, LENGTH_CV * mean if sd is None else np.where(sd > 0, sd, LENGTH_CV * mean)


def _sizes(dynamics: Dynamics, edges: Floats, mean: Floats, sd: Floats) -> Sizes:
    """An assessment's tables say neither which fish are mature, nor what its meshes are."""
    spread, lengths = normal_spread(edges, mean, sd), (edges[:-1] + edges[1:]) / 2
    gears = [_gear(f, mean, spread, lengths) for f in dynamics.f.sum(axis=0)]
    spawns: Flags = dynamics.fecundity.any(axis=1, keepdims=True) & (dynamics.weight > 0)
    order = np.argsort(mean[spawns])
    for_weight = over(dynamics.fecundity, dynamics.weight)[spawns][order]
    eggs = np.interp(lengths, mean[spawns][order], for_weight / for_weight.max(), left=0)
    size, width = np.transpose(gears)
    return Sizes(edges, spread, eggs, size, width, is_inferred=True)


def _gear(f: Floats, mean: Floats, spread: Floats, lengths: Floats) -> tuple[float, float]:
    """The logistic in length that comes nearest to a fleet's F, up to the length of its highest."""
    peak = np.where(f >= 0.98 * f.max(), mean, np.inf).min()
    rising = (mean <= peak) & f.any(axis=1, keepdims=True)
    half, width = (each.ravel() for each in np.meshgrid(lengths, _WIDTHS * lengths[-1]))
    fitted = logistic_in_length(lengths, half[:, None], width[:, None]) @ spread[rising].T
    best = np.square(fitted - over(f[rising], f.max())).sum(axis=1).argmin()
    return float(half[best]), float(width[best])
