"""A production curve that stands in for an assessment which gives no draws of its own.

Without an unfished size, that is estimated from a prior of 1.5 times the highest biomass. The last
biomass and MSY get the assessment's errors, or 20% for a biomass with none. Stock level and biomass
are reported in its own measure, but for spawning output, whose biomass is the curve's.
"""

from dataclasses import dataclass
from typing import Literal

import numpy as np
import scipy
from pydantic import Field

from ..basics.arrays import Floats, random_stream
from ..basics.section import Section
from ..errors import InputError
from ..populations import production
from .mixture import bent_towards

Measure = Literal["fishable biomass", "total biomass", "spawning biomass", "spawning output"]
DRAWS = 2000
AHEAD = 5  # the years over which it is asked to follow the original
UNSTATED_ERROR = 0.2
_FEWEST_YEARS = 6
_LEAST_ERROR = 0.05  # a model's own estimates run smoother than any stock


class Reference(Section):
    """What the assessment states. Biomass is of its `measure`, and errors are log SDs."""

    measure: Measure = "fishable biomass"
    unfished: float | None = Field(default=None, gt=0)
    bmsy: float | None = Field(default=None, gt=0)
    msy: float | None = Field(default=None, gt=0)
    f_over_fmsy: float | None = Field(default=None, gt=0)
    biomass_error: float = Field(default=UNSTATED_ERROR, ge=0)
    msy_error: float = Field(default=0, ge=0)


@dataclass(frozen=True)
class StandIn:
    """Draws. Biomass and K are in the catch's unit: the assessment's measure, times `scale`."""

    r: Floats
    k: Floats
    p: Floats
    scale: Floats
    biomass: Floats  # before the last catch
    followed: Floats  # by year: the best curve's biomass, run from five years before
    process_error: float


def stand_in(catch: Floats, biomass: Floats, total: Floats, stated: Reference) -> StandIn:
    """Fits ln B[t+1] = ln(B + surplus(B) − C/s), holding any reference points that are stated.

    A tonne of catch is not a tonne of spawners, so s is fitted for those. Misses that persist
    count as n (1 − ρ)/(1 + ρ) independent ones. Without a Bmsy, the curve is Fox's.
    """
    skipped = max(np.flatnonzero(~((biomass > 0) & (catch >= 0))), default=-1) + 1
    catch, biomass, total = (each[skipped:] for each in (catch, biomass, total))
    if len(biomass) < _FEWEST_YEARS or not catch.any():
        raise InputError(
            f"The assessment needs a biomass and a catch in each of its last {_FEWEST_YEARS} years "
            "for a curve to follow it. Give a longer run, or a table of its draws."
        )
    p = production.shape_at(stated.bmsy / stated.unfished) if stated.bmsy and stated.unfished else 0
    ratios = (total / biomass)[np.isfinite(total)]
    usual_scale = 0.7 * np.median(ratios) if len(ratios) else 1.3
    spawners = stated.measure.startswith("spawning")
    first_msy = stated.msy or catch[catch > 0].mean()
    first_k = stated.unfished or 1.5 * biomass.max()
    centre = np.log([first_msy, first_k, usual_scale if spawners else 1])
    sd = np.array([0.7 * (not stated.msy), 0.6 * (not stated.unfished), 0.4 * spawners])

    def grown(logs: Floats, start: Floats, taken: Floats) -> Floats:
        msy, k, scale = np.exp(logs.T[..., None])
        r = msy / production.msy(1, k * scale, p)
        level = production.next_level(start / k, taken / (k * scale), r, p)
        return np.asarray(np.maximum(level * k, 0.01 * start))

    def misses(logs: Floats) -> Floats:
        return np.log(biomass[1:] / grown(logs, biomass[:-1], catch[:-1]))

    def fitted(count: float) -> Floats:
        def log_density(scores: Floats) -> Floats:
            logs = centre + sd * scores
            fit = count * np.log(np.mean(misses(logs) ** 2, axis=1) + 1e-6) + (scores**2).sum(1)
            if stated.f_over_fmsy and catch[-1]:  # F/Fmsy = (C/MSY) / (B/Bmsy)
                own = np.log(catch[-1] * production.msy_level(p) / biomass[-1]) + logs @ [-1, 1, 0]
                fit += ((own - np.log(stated.f_over_fmsy)) / 0.1) ** 2
            return np.asarray(-fit / 2)

        mixture = bent_towards(log_density, np.zeros(3), np.ones(3), rng)[0]
        scores = mixture.draw(10 * DRAWS, rng)
        ratio = log_density(scores) - mixture.log_density(scores)
        weights = np.exp(ratio - ratio.max())
        return np.asarray(centre + sd * rng.choice(scores, DRAWS, p=weights / weights.sum()))

    rng = random_stream(1, "stand-in")
    left = misses(np.median(fitted(len(biomass) - 1), axis=0))
    rho = float(np.clip(left[1:] @ left[:-1] / (left @ left + 1e-12), 0, 0.7))
    logs = fitted(max((len(biomass) - 1) * (1 - rho) / (1 + rho), 3))
    followed = biomass.copy()
    for _ in range(AHEAD):
        followed[1:] = grown(np.median(logs, axis=0), followed[:-1], catch[:-1])
    msy, k, scale = np.exp(logs.T)
    normal = scipy.special.ndtri((np.arange(DRAWS) + 0.5) / DRAWS)
    msy = msy * np.exp(stated.msy_error * rng.permutation(normal))
    last = biomass[-1] * np.exp(stated.biomass_error * rng.permutation(normal))
    return StandIn(
        r=msy / production.msy(1, k * scale, p),
        k=k * scale,
        p=np.full(DRAWS, float(p)),
        scale=scale,
        biomass=last * scale,
        followed=np.append(np.full(skipped, np.nan), followed),
        process_error=max(float(np.sqrt(np.mean(left**2) * (1 + rho) / (1 - rho))), _LEAST_ERROR),
    )
