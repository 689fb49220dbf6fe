"""A stock of the size at which its recorded catches leave it where the yearly fit says it is.

This is stock reduction (Kimura and others 1984), with average recruitment in every past year.
"""

from dataclasses import replace

import numpy as np
import scipy

from ...analyses.life_history import LifeHistory
from ...basics.arrays import Floats
from ...errors import InputError
from ...fishery import Fishery
from ...populations.ages.dynamics import Dynamics
from ...populations.ages.per_recruit import per_recruit
from ...populations.ages.stock import AgeStock
from ...retention import Retention
from ..status import Status
from .cohorts import Cohorts, at_effort
from .standing import BIOLOGIES, Standing, Start, settled_stock

_SIZES = np.geomspace(0.3, 3000, 97)  # unfished spawners, over the highest catch
_HIGHEST_LEVEL = 0.99
_Z_95 = 1.96


def cohorts_of(life: LifeHistory, edges: Floats, fishery: Fishery) -> list[Cohorts]:
    """At the stated biology; then at five others, in which M/K, L∞ and steepness vary apart.

    Fish are caught as they mature, unless the biology says otherwise.
    """
    biology = fishery.biology
    assert biology
    width = life.l95 - life.l50
    sl50 = biology.sl50 or (biology.sl95 - width if biology.sl95 else life.l50)
    gear = (sl50, biology.sl95 or sl50 + width)
    scores = scipy.special.ndtri((np.arange(BIOLOGIES) + 0.5) / BIOLOGIES)
    linf = life.drawn("linf", scores[[1, 4, 2, 0, 3]])
    m, steepness = (
        life.drawn("m_over_k", scores) * life.k,
        life.drawn("steepness", scores[[3, 0, 2, 4, 1]]),
    )
    l50, l95 = life.drawn_maturity(linf, 0 * scores)
    others = (
        replace(life, linf=a, m=b, steepness=c, l50=d, l95=e)
        for a, b, c, d, e in np.transpose([linf, m, steepness, l50, l95]).tolist()
    )
    return [Cohorts(each, gear, edges, fishery) for each in (life, *others)]


def level_at(fit: Status, places: Floats) -> Floats:
    """Lognormal on each side of the fit's stock level, out to the ends of its 95% interval."""
    best, scores = fit.hypothesis.depletion, scipy.special.ndtri(places)
    low, high = fit.depletion_interval or (best, best)
    end = np.where(scores < 0, np.clip(low, 1e-3 * best, best), max(high, best))
    return np.minimum(best * (end / best) ** (np.abs(scores) / _Z_95), _HIGHEST_LEVEL)


class FromCatches(Standing):
    """Stocks of many sizes are run through the record, and each future's lies between two of them.

    If none ends as low as the fit's level, as after poor recruitment, the lowest is scaled to it.
    """

    def __init__(self, cohorts: Cohorts, fit: Status, today: Retention) -> None:
        assert fit.past
        self.sizes, self._fit, catches = cohorts.sizes, fit, fit.past.catch
        at_m = cohorts.dynamics(today)
        sizes = _SIZES * catches.max() / at_m.recruitment.spawners[0]
        first = _effort_at_level(at_m, min(fit.past.depletion.median[0], 1))
        stock, levels = settled_stock(at_m, np.full(len(sizes), first), sizes).stock, []
        has_lasted = np.ones(len(sizes), bool)
        for landings in catches:
            effort = _effort_landing(stock, landings)
            taken, stock = stock.fished(at_m.together(effort))
            has_lasted &= taken.landings.sum(axis=0) >= 0.99 * landings
            levels.append(taken.spawners / stock.unfished)
            if landings:
                last_fished = effort
        if not has_lasted.any():
            raise InputError(
                "No stock with this biology could have given these catches under today's size "
                "limits. Check the limits, L∞ and the lengths at which fish are caught."
            )
        has_lasted &= levels[-1] >= np.maximum.accumulate(levels[-1] * has_lasted)
        self._ends, self._levels = levels[-1][has_lasted], np.array(levels)[:, has_lasted]
        self._runs = [stock.numbers, stock.spawned, sizes, last_fished, taken.f]
        self._runs = [each[..., has_lasted] for each in self._runs]
        self._usual_effort = float(self._between(self._runs[3], np.array([0.5]))[0])
        self.dynamics = at_effort(at_m, self._usual_effort)

    def _between(self, runs: Floats, places: Floats) -> Floats:
        """By its logarithm, along the last axis."""
        at = np.interp(level_at(self._fit, places), self._ends, np.arange(len(self._ends)))
        below, above = runs[..., np.floor(at).astype(int)], runs[..., np.ceil(at).astype(int)]
        return np.asarray(below ** (1 - at % 1) * above ** (at % 1))

    def rescaling(self, places: Floats) -> Floats:
        """The fit's level, over that which the catches alone lead to."""
        return level_at(self._fit, places) / self._between(self._ends, places)

    def starts(self, places: Floats, scores: Floats) -> Start:
        numbers, spawned, size, effort, f = (self._between(each, places) for each in self._runs)
        factor, unfished = self.rescaling(places), self.dynamics.recruitment.spawners[0] * size
        stock = AgeStock(self.dynamics, numbers, spawned, unfished, size).scaled(factor)
        spawners = level_at(self._fit, places) * unfished
        return Start(stock, effort / self._usual_effort / factor, spawners, f / factor)


def _effort_at_level(dynamics: Dynamics, level: float) -> float:
    one = AgeStock(dynamics, np.zeros(1), np.zeros(1), np.ones(1), np.ones(1))
    efforts = np.linspace(0, 1, 200) ** 2 * one.most_effort
    spawners = per_recruit(dynamics, dynamics.together(efforts)).spawners
    levels = spawners * dynamics.recruitment.settled(spawners) / spawners[0]
    return float(np.interp(-level, -levels, efforts))


def _effort_landing(stock: AgeStock, landings: float) -> Floats:
    """The record holds what was landed, and not what was put back and died."""
    effort = stock.effort_taking(landings)
    for _ in range(3 if landings and (stock.dynamics.landed < 1).any() else 0):
        taken = stock.fished(stock.dynamics.together(effort))[0]
        effort = stock.effort_taking(
            landings * taken.catch.sum(axis=0) / taken.landings.sum(axis=0)
        )
    return effort
