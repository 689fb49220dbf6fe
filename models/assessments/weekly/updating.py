"""What the weeks so far say about this season's stock, and about the weeks to come."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from ...basics.arrays import Floats, over
from ...populations.weekly.harvest import HarvestFunction
from ...populations.weekly.settings import Settings
from ..in_season import Weeks

_SCORES = np.linspace(-5, 5, 121)
_DRIFTS = np.linspace(0, 0.6, 13)
_WILDEST = 3  # times the usual errors
UNTRIED_DRIFT = 0.15  # with no past seasons to learn from: about the banana prawn's


@dataclass(frozen=True)
class Season:
    """A grid of the potential catch S, and of κ, by which this season's effort is more effective.

    Both are lognormal beforehand: about the forecast, and about 1. A week's catch is the rise in
    harvest(S, κ E) over that week, times exp(d + e). Real seasons stray from any curve for weeks on
    end, so d is a random walk, with steps of SD `drift`. The error e is the week's own.
    """

    potential: Floats
    skill: Floats
    log_prior: Floats
    misses: Floats  # (weeks, grid): ln(catch / the curve's)
    variances: Floats  # of e, by week: one with little effort counts for less, and none for nothing

    @classmethod
    def of(
        cls,
        harvest: HarvestFunction,
        settings: Settings,
        forecast: float,
        forecast_error: float,
        weeks: Weeks,
    ) -> "Season":
        across, up = (each.ravel() for each in np.meshgrid(_SCORES, _SCORES))
        potential = forecast * np.exp(forecast_error * across)
        skill = np.exp(settings.catchability_error * up)
        so_far, least = np.append(0, np.cumsum(weeks.effort))[:, None], 1e-5 * forecast
        expected = np.diff(harvest(potential, skill * so_far), axis=0)
        misses = np.log(np.maximum(weeks.catch[:, None], least) / np.maximum(expected, least))
        thinness = over(weeks.effort.max(initial=0), weeks.effort, np.inf)
        variances = settings.weekly_error**2 * thinness
        return cls(potential, skill, -(across**2 + up**2) / 2, misses, variances)

    def filtered(self, drift: float) -> tuple[Floats, Floats, float]:
        """The grid's log chances, and the mean and variance of today's d, by a Kalman filter.

        Surprises have Student's t tails (4 degrees of freedom), so one odd week cannot decide it.
        """
        log_chance, stray, variance = self.log_prior.copy(), np.zeros(len(self.skill)), 0.0
        for miss, own in zip(self.misses, self.variances, strict=True):
            variance += drift**2
            if np.isfinite(spread := variance + own):
                oddness = (miss - stray) ** 2 / spread / 4
                log_chance -= 2.5 * np.log1p(oddness) + 0.5 * np.log(spread)
                stray = stray + variance / spread * (miss - stray) / np.maximum(oddness, 1)
                variance *= own / spread
        return log_chance, stray, variance

    def draws(
        self, drift: float, error: float, rng: np.random.Generator, count: int, weeks: int
    ) -> tuple[Floats, Floats, Floats]:
        """S, κ, and d + e for so many weeks to come, as (count, weeks), with the same t tails."""
        log_chance, stray, variance = self.filtered(drift)
        running = np.cumsum(np.exp(log_chance - log_chance.max()))
        picks = np.searchsorted(running, rng.random(count) * running[-1])
        today, steps, own = rng.standard_normal((3, count, weeks))
        ahead = np.sqrt(variance) * today[:, :1] + drift * steps.cumsum(axis=1) + error * own
        wildness = np.minimum(np.sqrt(4 / rng.chisquare(4, (count, 1))), _WILDEST)
        return self.potential[picks], self.skill[picks], stray[picks, None] + wildness * ahead


def drift_in(seasons: Iterable[Season]) -> float:
    """The root mean square of the drifts that these seasons allow, under a flat prior."""
    logs = [[np.logaddexp.reduce(s.filtered(each)[0]) for each in _DRIFTS] for s in seasons]
    if not logs:
        return UNTRIED_DRIFT
    total = np.sum(logs, axis=0)
    return float(np.sqrt(np.average(_DRIFTS**2, weights=np.exp(total - total.max()))))
