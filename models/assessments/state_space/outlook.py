"""The posterior, allowing for the model being too simple by as much as real stocks demand.

For each shape, the calibration is fitted by maximum likelihood to the real stocks, at their last
year and at two earlier ones. The log score on held-out species chooses between a learned `width`
and 1, and among 3, 5 and 10 degrees of freedom. Reference points use the outlook's medians.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import scipy

from ...basics.arrays import Floats
from ...populations import production
from ...populations.production import Number
from .posterior import Posterior

FREEDOM = 5  # of the t distribution, unless it is learned: a few stocks are far from any model
_HIGHEST_LEVEL = 1.5
_FASTEST_R = 1.0  # that the outlook may give a stock that the fit has slower
_FADING = 0.85  # what is left each year of the pull towards today's production


class Calibration(NamedTuple):
    """ln(B/Bmsy) = shift + slope × its posterior median + √((width × its SD)² + floor²) × t."""

    shift: float
    slope: float
    width: float
    floor: float
    freedom: float = FREEDOM

    def centre_and_scale(self, median: Number, sd: Number) -> tuple[Number, Floats]:
        return self.shift + self.slope * median, np.hypot(self.width * sd, self.floor)

    def applied(self, logs: Floats) -> Floats:
        """Each draw keeps its rank."""
        # A chain repeats draws, and the default sort orders such ties as the processor pleases.
        ranks = logs.argsort(kind="stable").argsort()
        scores = scipy.special.stdtrit(self.freedom, (ranks + 0.5) / len(logs))
        centre, scale = self.centre_and_scale(np.median(logs), logs.std())
        return np.asarray(centre + scale * scores)


@dataclass(frozen=True)
class Outlook:
    """The stocks that futures start from: one for each of the posterior's draws."""

    r: Floats
    k: Floats
    p: Floats
    levels: Floats  # B/K at the start of each year, and after the last catch
    pull: Floats  # ln of the growth that the fit has for the first year ahead, over this stock's

    @classmethod
    def as_fitted(cls, fit: Posterior) -> "Outlook":
        return cls(fit.r, fit.k, fit.p, fit.levels, np.zeros(len(fit.r)))

    @classmethod
    def of(cls, fit: Posterior, calibration: Calibration) -> "Outlook":
        """Each draw's level moves by a factor a. Its MSY and biomass stay: K/a, and r a.

        The data show today's production better than the curve does, so `pull` restores it.
        """
        at_msy = production.msy_level(fit.p)
        level = at_msy * np.exp(calibration.applied(np.log(fit.b_over_bmsy)))
        factor = np.minimum(level, np.maximum(fit.depletion, _HIGHEST_LEVEL)) / fit.depletion
        r, ahead = np.minimum(fit.r * factor, np.maximum(fit.r, _FASTEST_R)), fit.levels[-1]
        theirs, ours = (
            np.maximum(production.next_level(level, 0, rate, fit.p) / level, 0.3)
            for level, rate in ((ahead, fit.r), (ahead * factor, r))
        )
        return cls(r, fit.k * fit.r / r, fit.p, fit.levels * factor, np.log(theirs / ours))

    @property
    def b_over_bmsy(self) -> Floats:
        """By year with a catch."""
        return np.asarray(self.levels[:-1] / production.msy_level(self.p))

    def deviations(self, fit: Posterior, scores: Floats, size: float) -> Floats:
        """Process errors as multipliers, for standard normal (years, futures), at `size` × σ.

        η[y] = ρ η[y−1] + σ √(1 − ρ²) z, from each draw's own last one. The first year's is in its
        level already. They have a median of 1, as in the fit.
        """
        draws = np.arange(scores.shape[1]) % len(self.r)
        rho, eta, logs = fit.persistence[draws], fit.deviations[-1, draws], np.zeros(scores.shape)
        fresh, pull = fit.process_error[draws] * np.sqrt(1 - rho**2), self.pull[draws]
        for year in range(1, len(scores)):
            eta = rho * eta + fresh * scores[year]
            logs[year] = size * eta + pull * _FADING ** (year - 1)
        return np.asarray(np.exp(logs))
