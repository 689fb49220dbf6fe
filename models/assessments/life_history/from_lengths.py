"""A stock that has long been fished as its catch's lengths show."""

from dataclasses import replace

import numpy as np
import scipy

from ...analyses.life_history import LifeHistory
from ...analyses.spr import LengthEstimate
from ...basics.arrays import Floats
from ...fishery import Fishery
from ...populations.ages.per_recruit import per_recruit, spawning_potential
from ...populations.ages.taking import HIGHEST_PEAK_F
from ...populations.recruitment import settled_recruits
from ...retention import Retention
from .cohorts import Cohorts, at_effort
from .standing import BIOLOGIES, Standing, Start, settled_stock

LEAST_RECRUITS = 0.3  # of an unfished stock's
_LEAST_F_OVER_M = 1e-3


def cohorts_of(estimate: LengthEstimate, edges: Floats, fishery: Fishery) -> list[Cohorts]:
    """At the stated biology; then at the mean of each fifth of the draws, from the lowest SPR up.

    A longer L∞ or a lower M/K reads the same lengths as more fished, so each biology keeps to them.
    """
    life, draws, today = estimate.life, estimate.draws, estimate.today
    cohorts = [Cohorts(life, (today.sl50, today.sl95), edges, fishery)]
    for own in np.array_split(np.argsort(draws.spr), BIOLOGIES):
        names = ("linf", "m_over_k", "l50", "l95", "sl50", "sl95")
        linf, m_over_k, l50, l95, sl50, sl95 = (
            float(np.exp(np.log(getattr(draws, name)[own]).mean())) for name in names
        )
        theirs = replace(life, linf=linf, m=m_over_k * life.k, l50=l50, l95=l95)
        cohorts.append(Cohorts(theirs, (sl50, sl95), edges, fishery))
    return cohorts


def spr_at(estimate: LengthEstimate, places: Floats) -> Floats:
    """The draws' quantiles, bent so that the middle is the estimate. The 80% range stays."""
    drawn, best = estimate.draws.spr, estimate.today.spr
    low, middle, high = np.quantile(drawn, [0.1, 0.5, 0.9])
    stated = [0, low, np.clip(best, low, high), high, 1]
    return np.asarray(np.interp(np.quantile(drawn, places), [0, low, middle, high, 1], stated))


def lasting_steepness(steepness: Floats, spr: Floats) -> Floats:
    """The stock is still there, so its steepness is at least (1 − r φ) / (1 + 4 φ − 5 r φ).

    At an SPR of φ, that leaves it the share r of its recruits.
    """
    least = (1 - LEAST_RECRUITS * spr) / (1 + 4 * spr - 5 * LEAST_RECRUITS * spr)
    return np.maximum(steepness, least)


class FromLengths(Standing):
    """Each stock is fished at the F that gives its SPR, and is of the size that lands `catch`."""

    def __init__(
        self,
        cohorts: Cohorts,
        estimate: LengthEstimate,
        today: Retention,
        catch: float,
        usual_spr: float,
    ) -> None:
        self._life: LifeHistory = cohorts.life
        self.sizes, self._estimate, self._catch = cohorts.sizes, estimate, catch
        at_m = cohorts.dynamics(today)
        efforts = np.geomspace(_LEAST_F_OVER_M, HIGHEST_PEAK_F / self._life.m, 80)
        logs = -np.log(spawning_potential(at_m, at_m.together(efforts)))
        self._log_effort = scipy.interpolate.PchipInterpolator(np.log(logs), np.log(efforts))
        self._reach = np.exp(-logs[[-1, 0]])
        self._usual_effort = float(self._effort_for(np.array([usual_spr]))[0])
        self.dynamics = at_effort(at_m, self._usual_effort)

    def _effort_for(self, spr: Floats) -> Floats:
        return np.asarray(np.exp(self._log_effort(np.log(-np.log(np.clip(spr, *self._reach))))))

    def starts(self, places: Floats, scores: Floats) -> Start:
        spr = np.clip(spr_at(self._estimate, places), *self._reach)
        effort, dynamics = self._effort_for(spr) / self._usual_effort, self.dynamics
        steepness = lasting_steepness(self._life.drawn("steepness", scores), spr)
        landings = per_recruit(dynamics, dynamics.together(effort)).landings.sum(axis=0)
        size = self._catch / (landings * settled_recruits(spr, steepness))
        curve = replace(dynamics.recruitment, steepness=steepness)
        return settled_stock(replace(dynamics, recruitment=curve), effort, size)
