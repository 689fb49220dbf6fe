"""A stock by age through one year's seasons, at a given effort by each fleet.

This is plain NumPy. `kernel.py` is its compiled twin.
"""

from typing import NamedTuple

import numpy as np

from ...basics.arrays import Floats, over
from .dynamics import Dynamics
from .season import season

TRACE, MOST_F = 1e-100, 200.0  # they keep the mean F of an empty age, or a dead one, finite


class Taken(NamedTuple):
    """What a year's fishing comes to. The last axis runs over futures."""

    catch: Floats  # (fleets, futures): all that died, by weight
    landings: Floats  # the same shape; nil in a trial, which does not count them
    f: Floats  # in the assessment's own measure
    peak_f: Floats  # on the most heavily fished
    spawners: Floats
    value: Floats  # the landings, weighted by any price for their size


def fish_year(
    dynamics: Dynamics,
    numbers: Floats,
    recruits: Floats | None,
    effort: Floats,
    is_trial: bool = False,
) -> tuple[Taken, Floats]:
    """It also gives the survivors, who are not yet a year older. A trial's are not worked out.

    `numbers` are (groups, ages, futures or 1), and `effort` is (fleets, futures or 1), over
    today's. The numbers hold the first season's recruits, and `recruits` are the whole year's.
    A fleet's catch is its effort × Σ F × weight × the season's mean number.
    """
    counted, weights = dynamics.counted(is_trial)
    sums, spawners, survivors = _seasons(dynamics, numbers, recruits, effort, weights, is_trial)
    totals = dict(zip(counted, sums.reshape(len(counted), len(effort), -1) * effort, strict=True))
    catch = totals["catch"]
    f = f_of(dynamics, numbers, effort, totals.get("killed", catch).sum(axis=0))
    nil, landings = np.zeros(catch.shape[1]), totals.get("landings", 0 * catch)
    peak_f, value = dynamics.peak_f @ effort + nil, totals.get("value", landings)
    return Taken(catch, landings, f + nil, peak_f, spawners + nil, value), survivors


def catch_rates(dynamics: Dynamics, numbers: Floats, recruits: Floats, effort: Floats) -> Floats:
    """Each fleet's catch over its effort, which is all that some trials need."""
    return _seasons(dynamics, numbers, recruits, effort, dynamics.dead_weight, True, False)[0]


def _seasons(
    dynamics: Dynamics,
    numbers: Floats,
    recruits: Floats | None,
    effort: Floats,
    weights: Floats,
    is_trial: bool,
    counts_spawners: bool = True,
) -> tuple[Floats, Floats, Floats]:
    """The year's sums of `weights`, which are (seasons, sums, groups, ages); then its spawners
    and survivors."""
    futures, last = max(numbers.shape[-1], effort.shape[-1]), len(dynamics.m) - 1
    sums, spawners = np.zeros((weights.shape[1], futures)), np.zeros(1)
    for at, (m, f) in enumerate(zip(dynamics.m, dynamics.f, strict=True)):
        if at and recruits is not None:
            numbers[:, 0] += dynamics.entry[at, :, None] * recruits
        if counts_spawners and at == dynamics.spawning_season:
            spawners = spawners_of(dynamics, numbers, effort)
        survivors = None if is_trial and at == last else np.empty((m.size, futures))
        rates, own = f.reshape(len(effort), -1), weights[at].reshape(len(sums), -1)
        sums += season(numbers.reshape(m.size, -1), m.ravel(), rates, effort, own, survivors)
        if survivors is not None:
            numbers = _moved(dynamics, at, survivors.reshape(*m.shape, futures))
    return sums, spawners, numbers


def spawners_of(dynamics: Dynamics, numbers: Floats, effort: Floats) -> Floats:
    """Σ N × fecundity × exp(−M × its share before spawning − F × its share), in that season."""
    at, cells = dynamics.spawning_season, numbers.reshape(dynamics.fecundity.size, -1)
    fecundity = dynamics.fecundity_at_spawning.ravel()
    if not dynamics.f_before.any():
        return np.asarray(fecundity @ cells)
    f = (dynamics.f[at] * dynamics.f_before).reshape(len(effort), -1)
    alive = np.empty(np.broadcast_shapes(cells.shape, effort.shape[1:]))
    season(cells, np.zeros(len(cells)), f, effort, np.zeros((0, len(cells))), alive)
    return np.asarray(fecundity @ alive)


def f_of(dynamics: Dynamics, numbers: Floats, effort: Floats, removed: Floats) -> Floats:
    """The year's F, over the assessment's own ages, from the numbers at its start.

    - `biomass` and `numbers`: what was `removed`, over the stock, in that unit.
    - `apical`: the sum of the fleets' F on the fish that each fully selects.
    - `mean`: the mean over ages of Z − M = ln(Σ N e^−M / Σ N e^−Z), summed over the groups.
    - `weighted`: the same, with the sums taken over the ages too.
    """
    if dynamics.f_per_effort is not None:
        return np.asarray(dynamics.f_per_effort @ effort)
    basis, ages = dynamics.f_measure.basis, dynamics.f_ages
    if basis in ("biomass", "numbers"):
        each = np.zeros(dynamics.weight.shape)
        each[:, ages] = dynamics.weight[:, ages] if basis == "biomass" else 1
        return over(removed, each.ravel() @ numbers.reshape(each.size, -1))
    f = dynamics.f[..., ages].sum(axis=0)
    spared = (numbers[:, ages] + TRACE) * np.exp(-dynamics.m[..., ages].sum(axis=0))[..., None]
    dying = (f.reshape(len(f), -1).T @ effort).reshape(*f.shape[1:], -1)
    left = spared * np.exp(-np.minimum(dying, MOST_F))
    summed = 0 if basis == "mean" else (0, 1)
    by_age = np.log(spared.sum(axis=summed) / left.sum(axis=summed))
    return np.asarray(by_age.mean(axis=0) if basis == "mean" else by_age)


def _moved(dynamics: Dynamics, season: int, numbers: Floats) -> Floats:
    if (matrices := dynamics.move_matrices) is None:
        return numbers
    moved = np.empty(numbers.shape)
    np.matmul(matrices[season], numbers.swapaxes(0, 1), out=moved.swapaxes(0, 1))
    return moved


def a_year_older(survivors: Floats) -> Floats:
    """The first age is left empty, for the next year's recruits."""
    older = np.empty_like(survivors)
    older[:, 0], older[:, 1:] = 0, survivors[:, :-1]
    older[:, -1] += survivors[:, -1]
    return older
