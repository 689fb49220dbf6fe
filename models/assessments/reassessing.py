"""An assessment run again on each future's own simulated data, for all futures at once.

An index comes in as a population gives it, and a catch as the sectors under the caps report it.
"""

from copy import copy
from dataclasses import dataclass, replace

import numpy as np

from ..basics.arrays import Floats, Indices
from ..history import History
from ..management.curves import ProductionCurve
from ..management.observer import Estimate
from ..populations import production
from ..populations.annual import Stocks
from .fit_options import FitOptions
from .likelihood.problem import HIGH, LOW, Problem
from .observations import Observations

_RESCUES = 8  # times that K is raised, where the last estimate could not have given the catches
_DEATH = 20  # log-likelihood units


@dataclass
class LikelihoodRefit:
    """The same fit, to the real years and the simulated ones. Each starts from its last optimum.

    Only the lead index goes on. It fails if it does not settle, or if r or K runs to a bound.
    """

    history: History
    options: FitOptions
    points: Floats  # (futures or 1, parameters)
    to_index: float  # from a population's index to the lead index, in the last year
    creep: float  # the lead index's fitted rise in q, as a share
    managed_share: float

    def problem(self, index: Floats, catch: Floats) -> tuple[Problem, Floats, Floats]:
        """With each future's targets, and its catches in the problem's scale."""
        history, more = self.history, len(index)
        known, years = Observations.of(history, self.options.index), len(history.years)
        series = np.full((len(known.names), years + more), np.nan)
        series[known.index, known.year] = np.exp(known.log_value)
        series[known.lead, years:] = 1
        power, errors = history.fishing_power, history.errors.items()
        longer = replace(
            history,
            years=history.years[0] + np.arange(years + more),
            catch=np.append(history.catch, np.zeros(more)),
            effort=None,
            indices=dict(zip(known.names, series, strict=True)),
            errors={n: np.append(x[:years], np.full(more, np.nan)) for n, x in errors},
            fishing_power=None
            if power is None
            else np.append(power, [power[power > 0][-1]] * more),
            parts=(),
            tac=None,
        )
        problem = Problem(longer, self.options.model_copy(update={"index": ()}))
        data, futures = problem.data, index.shape[1]
        rise = (1 + self.creep * (not self.options.fishing_power)) ** np.arange(1, more + 1)
        targets, catches = (np.tile(each, futures) for each in (problem.targets, problem.catches))
        new = np.flatnonzero((data.index == known.lead) & (data.year >= years))
        targets[new] = np.log(np.maximum(index * self.to_index * rise[:, None], 1e-300))
        catches[years:] = catch / self.managed_share / problem.scale
        return problem, targets, catches

    def __call__(self, index: Floats, catch: Floats) -> Estimate:
        problem, targets, catches = self.problem(index, catch)

        def of(which: Indices | slice) -> Problem:
            own = copy(problem)
            own.catches = catches[:, which]
            return own

        before = np.broadcast_to(self.points, (index.shape[1], self.points.shape[1]))
        starts, everyone = before.copy(), of(slice(None))
        for rescue in range(_RESCUES):
            starts[np.isnan(everyone.path(starts)[-1]), 1] += 0.02 * 2**rescue
        found = problem.climb(starts, lambda at, which: of(which).residuals(at, targets[:, which]))
        inside = (found.points > LOW + 1e-3) & (found.points < HIGH - 1e-3)
        failed = ~(found.converged & np.isfinite(found.squares) & inside[:, :2].all(axis=1))
        self.points = np.where(failed[:, None], before, found.points)
        r, k = np.exp(self.points[:, :2].T)
        curve = ProductionCurve(r, k * problem.scale, self.points[:, 3])
        return Estimate(everyone.path(self.points)[-2], curve, failed)


class PosteriorUpdate:
    """Bayes' rule carries a posterior on: p(θ | old, new) ∝ p(θ | old) p(new | θ).

    Each draw follows each future's data by an extended Kalman filter on ln B, which gives its
    likelihood. The estimate is the draws' weighted mean, on the log scale. It fails where most of
    the weight is on stocks that could not have given the catches.
    """

    def __init__(
        self, draws: Stocks, process_error: float, index_error: float, managed_share: float
    ) -> None:
        self._draws, self._share, self._done = draws, managed_share, 0
        self._process, self._observation = max(process_error, 0.05) ** 2, index_error**2 + 1e-6
        self._mean, self._variance = np.log(draws.biomass)[None], np.zeros((1, 1))
        self._log_weight, self._dead = np.zeros((1, 1)), np.zeros((1, 1), bool)

    def __call__(self, index: Floats, catch: Floats) -> Estimate:
        draws = self._draws
        for seen, landed in zip(index[self._done :], catch[self._done :], strict=True):
            variance = self._variance + self._process
            spread = variance + self._observation
            surprise = np.log(np.maximum(seen, 1e-300))[:, None] - np.log(draws.q) - self._mean
            self._log_level = self._mean + variance / spread * surprise - np.log(draws.k)
            biomass = draws.k * np.exp(self._log_level)
            room = production.growth_per_biomass(self._log_level, draws.p)
            left = biomass * (1 + draws.r * room) - landed[:, None] / self._share
            self._dead = left < 0.01 * biomass
            left = np.maximum(left, 0.01 * biomass)
            slope = (1 + draws.r * (room * (1 + draws.p) - 1)) * biomass / left
            self._mean = np.log(left)
            self._variance = np.minimum(slope**2 * variance * self._observation / spread, 4)
            misfit = (surprise**2 / spread + np.log(spread)) / 2
            self._log_weight = self._log_weight - misfit - _DEATH * self._dead
        self._done = len(index)
        weights = np.exp(self._log_weight - self._log_weight.max(axis=1, keepdims=True))
        weights /= weights.sum(axis=1, keepdims=True)
        msy, k = np.exp(weights @ np.log([production.msy(draws.r, draws.k, draws.p), draws.k]).T).T
        p = weights @ draws.p
        return Estimate(
            np.exp(np.vecdot(weights, self._log_level)),
            ProductionCurve(msy / production.msy(1, k, p), k, p),
            np.vecdot(weights, self._dead) > 0.5,
        )
