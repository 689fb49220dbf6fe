"""Where a stock by age settles under a constant effort."""

import numpy as np

from ...basics.arrays import Floats
from .dynamics import Dynamics
from .year import Taken, fish_year, spawners_of


def numbers_per_recruit(dynamics: Dynamics, effort: Floats) -> Floats:
    """(groups, ages, runs), at the start of a year, with one recruit in every year.

    N[a + 1] = T[a] N[a], where T is a year's survival and movement. The plus group also keeps its
    own survivors, so it is (I − T[last])⁻¹ T[last − 1] N[last − 1].
    """
    (groups, ages), runs = dynamics.weight.shape, effort.shape[1]
    numbers, moves = np.zeros((groups, ages, runs)), dynamics.move_matrices
    if len(dynamics.m) == 1:
        survival = np.exp(-dynamics.yearly_z(effort))[None]
    else:
        survival = np.exp(-dynamics.m[..., None] - np.tensordot(dynamics.f, effort, (1, 0)))

    def a_year_on(fish: Floats, age: int, entering: Floats | None = None) -> Floats:
        """`fish` are (…, groups, runs)."""
        for at, surviving in enumerate(survival):
            if at and entering is not None:
                fish = fish + entering[at, :, None]
            fish = fish * surviving[:, age]
            if moves is not None:
                fish = moves[at, age] @ fish
        return fish

    numbers[:, 0] = dynamics.entry[0, :, None]
    numbers[:, 1] = a_year_on(numbers[:, 0], 0, dynamics.entry)
    if moves is None:
        kept = survival[0] if len(survival) == 1 else survival.prod(axis=0)
        numbers[:, 2:] = numbers[:, 1:2] * np.cumprod(kept[:, 1:-1], axis=1)
        numbers[:, -1] /= 1 - kept[:, -1]
        return numbers
    for age in range(2, ages):
        numbers[:, age] = a_year_on(numbers[:, age - 1], age - 1)
    lost = np.eye(groups) - a_year_on(np.eye(groups)[..., None], -1).T
    numbers[:, -1] = np.linalg.solve(lost, numbers[:, -1].T[..., None])[..., 0].T
    return numbers


def per_recruit(dynamics: Dynamics, effort: Floats) -> Taken:
    """The yield and the spawners per recruit. `effort` is (fleets, runs), over today's."""
    distinct, places = np.unique(effort, axis=1, return_inverse=True)
    taken, _ = fish_year(dynamics, numbers_per_recruit(dynamics, distinct), np.ones(1), distinct)
    return Taken(*(each[..., places.ravel()] for each in taken))


def unfished_per_recruit(dynamics: Dynamics) -> float:
    return per_recruit(dynamics, np.zeros((len(dynamics.full_f), 1))).spawners.item()


def spawning_potential(dynamics: Dynamics, effort: Floats) -> Floats:
    """SPR: the spawners per recruit under each effort, over those with none."""
    efforts = np.hstack([effort, np.zeros((len(effort), 1))])
    if dynamics.spawning_season:
        spawners = per_recruit(dynamics, efforts).spawners
    else:  # which needs no catch
        spawners = spawners_of(dynamics, numbers_per_recruit(dynamics, efforts), efforts)
    return np.asarray(spawners[:-1] / spawners[-1])


def generation_time(dynamics: Dynamics) -> float:
    """The mean age of an unfished stock's spawners, weighted by what each adds.

    Fish in the plus group are older than its first age by s / (1 − s), where s is their survival.
    """
    numbers = numbers_per_recruit(dynamics, np.zeros((len(dynamics.full_f), 1)))[..., 0]
    ages = np.ones(numbers.shape) * dynamics.ages
    ages[:, -1] += 1 / np.expm1(dynamics.m[..., -1].sum(axis=0))
    return float(np.average(ages, weights=numbers * dynamics.fecundity))
