"""A history and its priors, as the density that the sampler explores."""

from dataclasses import dataclass

import numpy as np

from ...basics.arrays import Floats
from ...errors import InputError
from ...history import History
from ..observations import Observations, check_fleet_settings, known_log_power
from .kernel import CREEP, LEVEL, TAU, K, weigh
from .options import StateSpaceOptions
from .priors import INDEX_FLOOR, Prior

PARAMETERS = ("r", "K", "start", "process_error", "persistence", "m", "creep")  # as in a point
_FIRST_LEVEL = Prior.lognormal(0.45, 0.8)  # only where sampling starts: ln q has a flat prior


@dataclass
class Particles:
    points: Floats
    scores: Floats
    paths: Floats
    weights: Floats  # ln of the posterior density of the point, as this path estimates it


class Problem:
    """Each index has one q, or two about a break. Its values are centred within each."""

    def __init__(
        self, history: History, options: StateSpaceOptions, priors: dict[str, Prior]
    ) -> None:
        self.history, self.options, self.priors = history, options, priors
        self.data = data = Observations.of(history, options.index, needed=False)
        if not len(data) and "last" not in priors:
            raise InputError(
                "There is no effort and no index of abundance. Add a column for either. Or fit "
                "the catches alone, by saying how much of the stock you believe is left: "
                "--prior last=0.4,0.3 is about 40%."
            )
        check_fleet_settings(data, history, options.for_likelihood())
        of_fleet, late = data.of_fleet[data.index], 0.5 * (options.timing == "mid")
        after = of_fleet & (history.years[0] + data.year >= (options.q_break or np.inf))
        self.segment = np.unique(2 * data.index + after, return_inverse=True)[1]
        self.log_power = known_log_power(data, history, options)
        self._targets = self._centred(data.log_value - self.log_power[data.year] * of_fleet)
        self._drift = self._centred(1.0 * data.year * of_fleet)
        self._late = late * (data.year < len(history.years))
        self.years = max(len(history.years), int((data.year + 2 * self._late).max(initial=0)) + 1)

        counts = np.bincount(self.segment)
        lead = int(counts.argmax()) if len(data) else 0
        self._other = np.where(self.segment == lead, -1, self.segment - (self.segment > lead))
        self.size = self.years + max(len(counts) - 1, 0)
        self.floor = INDEX_FLOOR * (options.index_error is None)
        self._stated = data.error**2 + self.floor**2
        last = priors.get("last")
        self._arrays = (
            history.catch,
            self._guide(),
            np.array([data.year, data.index, self._other]),
            np.array([self._targets, self._stated, self._drift, self._late]),
            np.array([last.centre, last.sd**-2] if last else [0.0, 0.0]),
        )

        level = _FIRST_LEVEL if len(data) else Prior(priors["last"].centre, 0)
        self._columns = [*map(priors.get, PARAMETERS), level]
        self._columns += [priors["index_error"]] * len(data.names)
        self.centre, self.sd = np.array([each[:2] for each in self._columns if each]).T
        # What the sampler moves together. The errors of several indices move one by one.
        self.moves_errors = len(data.names) > 1 and priors["index_error"].sd > 0
        self.free = np.flatnonzero(self.sd[: TAU if self.moves_errors else None])

    def _centred(self, values: Floats) -> Floats:
        means = np.bincount(self.segment, values) / np.bincount(self.segment)
        return np.asarray(values - means[self.segment])

    def _guide(self) -> Floats:
        """By year, for a first guess at the path: the index, its creep, and how far to trust it."""
        years, seen = np.arange(self.years), np.unique(self.data.year)
        if not len(seen):
            return np.array([0 * years, 0 * years, np.linspace(0, 1, self.years)])
        closeness = np.exp(-0.5 * np.minimum((seen[:, None] - self.data.year) / 1.5, 20) ** 2)
        smooth = closeness @ np.c_[self._targets, self._drift] / closeness.sum(axis=1)[:, None]
        trust = np.minimum((years + 1) / (seen[0] + 1), 1)
        return np.array([*(np.interp(years, seen, each) for each in smooth.T), trust])

    def weighed(self, points: Floats, scores: Floats, paths: Floats | None = None) -> Particles:
        """Given `paths`, it finds the scores that lead to them."""
        given, paths = paths is not None, np.empty_like(scores) if paths is None else paths
        weights = weigh(points, scores, paths, given, *self._arrays)
        for column, prior in enumerate(self._columns):
            if prior and prior.sd and column != LEVEL:
                weights += prior.log_density(points[:, column])
        if self.options.like_jabba and len(self.data):  # flat in each q, and not in ln q
            levels = np.c_[points[:, LEVEL], paths[:, self.years :]]
            weights -= (levels + points[:, [K]]).sum(axis=1)
        return Particles(points, scores, paths, np.where(np.isnan(weights), -np.inf, weights))

    def misfits(self, points: Floats, paths: Floats) -> Floats:
        """ln(index / its expected value): (points, values)."""
        year, levels = self.data.year, np.c_[paths[:, self.years :], points[:, LEVEL]]
        after = paths[:, np.minimum(year + 1, self.years - 1)]
        seen = (1 - self._late) * paths[:, year] + self._late * after
        return self._targets - points[:, [CREEP]] * self._drift + levels[:, self._other] - seen

    def error_densities(self, log_taus: Floats, misfits: Floats) -> Floats:
        """Of each index's τ, given the misfits: (points, indices)."""
        variance = self._stated + np.exp(2 * log_taus)[:, self.data.index]
        starts = np.flatnonzero(np.diff(self.data.index, prepend=-1))
        fit = np.add.reduceat(np.log(variance) + misfits**2 / variance, starts, axis=1)
        return np.asarray(self.priors["index_error"].log_density(log_taus) - fit / 2)
