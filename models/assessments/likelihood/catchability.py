"""Catchability in closed form, given a biomass path (Haddon & Hodgson 2000, appendix 2).

Each form takes z = ln(index / biomass) at the observations: (observations, sets). Every index has
its own q. The fleet's indices follow its fishing power, and surveys do not.
"""

import numpy as np

from ...basics.arrays import Floats, Indices
from ...history import History
from ..fit_options import FitOptions
from ..observations import Observations, check_fleet_settings, known_log_power


class Proportional:
    """ln q[t] = ln q[0] + t ln(1 + creep) + ln power[t], by weighted least squares on z.

    The fleet's indices share one creep, which may be given. From a break, each has a new q[0],
    and they share a new creep.
    """

    def __init__(self, data: Observations, history: History, options: FitOptions) -> None:
        self._data, self._sloped = data, options.creep in ("proportional", "additive")
        self._break = options.q_break - history.years[0] if options.q_break else None
        stated = options.creep / 100 if isinstance(options.creep, float) else 0
        creep = np.arange(len(history.years) + 1) * np.log1p(stated)
        self._log_power = creep + known_log_power(data, history, options)
        check_fleet_settings(data, history, options)
        everything = self._columns(data.index, data.year)
        self._used = everything.any(axis=0)
        self._design = everything[:, self._used]
        self._solver = np.linalg.pinv(self._design * data.weight[:, None]) * data.weight
        self._known = self._offset(data.index, data.year)
        self.parameters = round(float(np.einsum("pt,tp->", self._solver, self._design)))

    def _columns(self, index: Indices, year: Indices) -> Floats:
        levels, slopes = self._segments(index, year)
        slopes = slopes.sum(axis=2) if self._sloped else slopes[:, :0, 0]
        return np.hstack([levels.reshape(len(year), -1), slopes])

    def _segments(self, index: Indices, year: Indices) -> tuple[Floats, Floats]:
        """Ones, and the fleet's years, in the columns of (side of the break, index)."""
        fleet = self._data.of_fleet[index]
        after = fleet & (year >= (np.inf if self._break is None else self._break))
        levels = np.zeros((len(year), 2, len(self._data.names)))
        levels[np.arange(len(year)), after.astype(int), index] = 1
        return levels, levels * (fleet * year)[:, None, None]

    def _offset(self, index: Indices, year: Indices) -> Floats:
        return (self._log_power[year] * self._data.of_fleet[index])[:, None]

    def log_q(self, log_ratio: Floats, at: tuple[Indices, Indices] | None = None) -> Floats:
        """ln q at the observations, or `at` other (indices, years): (places, sets)."""
        if at is None:
            return self._line(self._design, log_ratio - self._known) + self._known
        design = self._columns(*at)[:, self._used]
        return self._line(design, log_ratio - self._known) + self._offset(*at)

    def _line(self, design: Floats, log_ratio: Floats) -> Floats:
        return design @ (self._solver @ log_ratio)

    def log_q_slopes(self, log_ratio: Floats, ratio_slopes: Floats) -> Floats:
        """∂ ln q at the observations, from ∂z; both (observations, parameters, sets)."""
        flat = ratio_slopes.reshape(len(ratio_slopes), -1)
        return (self._design @ (self._solver @ flat)).reshape(ratio_slopes.shape)


class Additive(Proportional):
    """q[t] = q[0] + t q_add for each index, by least squares on exp(z). q ≤ 0 gives NaN."""

    def _columns(self, index: Indices, year: Indices) -> Floats:
        return np.hstack([part.reshape(len(year), -1) for part in self._segments(index, year)])

    def _line(self, design: Floats, log_ratio: Floats) -> Floats:
        q = design @ (self._solver @ np.exp(log_ratio))
        return np.log(np.where(q > 0, q, np.nan))

    def log_q_slopes(self, log_ratio: Floats, ratio_slopes: Floats) -> Floats:
        ratio = np.exp(log_ratio - self._known)
        q = self._design @ (self._solver @ ratio)
        return super().log_q_slopes(log_ratio, ratio[:, None] * ratio_slopes) / q[:, None]
