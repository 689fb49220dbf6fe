"""Catchability in closed form, given a biomass path (Haddon & Hodgson 2000, appendix 2).

Each form takes z = ln(index / biomass) at the observations: (observations, sets). Every index has
its own q. The fleet's indices follow its fishing power, and surveys do not.
"""

import numpy as np

from ...basics.arrays import Floats, Indices
from ...errors import InputError
from ...history import History
from .observations import Observations
from .options import FitOptions

_TREND_YEARS = 5


class Proportional:
    """ln q[t] = ln q[0] + t ln(1 + creep) + ln power[t], by weighted least squares on z.

    The fleet's indices share one creep, which may be given. From a break, each has a new q[0],
    and they share a new creep.
    """

    def __init__(self, data: Observations, history: History, options: FitOptions) -> None:
        self._data, self._sloped = data, options.creep in ("proportional", "additive")
        self._break = options.q_break - history.years[0] if options.q_break else None
        self._log_power = _log_power(data, history, options)
        self._check(options)
        everything = self._columns(data.index, data.year)
        self._used = everything.any(axis=0)
        self._design = everything[:, self._used]
        self._solver = np.linalg.pinv(self._design * data.weight[:, None]) * data.weight
        self._known = self._offset(data.index, data.year)
        self.parameters = round(float(np.einsum("pt,tp->", self._solver, self._design)))

    def _check(self, options: FitOptions) -> None:
        years = self._data.year[self._data.of_fleet[self._data.index]]
        if not len(years) and (options.creep != "none" or options.q_break or options.fishing_power):
            raise InputError(
                "Every index is a survey, so none shows the fleet's fishing power. "
                "Leave out the creep, the new q and the fishing power."
            )
        if self._break is not None:
            needed = 3 if self._sloped else 2
            if (
                min(len(set(side)) for side in np.split(np.sort(years), [sum(years < self._break)]))
                < needed
            ):
                raise InputError(
                    f"A new q from {options.q_break} needs at least {needed} years of index on "
                    "each side of it. Choose another year."
                )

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


def _log_power(data: Observations, history: History, options: FitOptions) -> Floats:
    """The fishing power that is known, up to the year after the last catch.

    Past the end of a series, it rises at the mean rate of the series' last five years.
    """
    years = np.arange(len(history.years) + 1)
    given = years * np.log1p(options.creep / 100 if isinstance(options.creep, float) else 0)
    if not options.fishing_power:
        return np.asarray(given)
    if history.fishing_power is None:
        raise InputError(f"There is no fishing power called '{options.fishing_power}'. Add it.")
    known = np.flatnonzero(history.fishing_power > 0)
    if lacking := set(data.year[data.of_fleet[data.index]]) - {*known, years[-1]}:
        raise InputError(
            f"There is no fishing power for {history.years[0] + min(lacking)}. "
            "Give one above 0 for every year that has an index."
        )
    logs = np.log(history.fishing_power[known])
    back = max(len(known) - 1 - _TREND_YEARS, 0)
    trend = (logs[-1] - logs[back]) / max(known[-1] - known[back], 1)
    return np.asarray(
        given + np.interp(years, known, logs) + trend * np.maximum(years - known[-1], 0)
    )


def catchability_for(data: Observations, history: History, options: FitOptions) -> Proportional:
    return (Additive if options.creep == "additive" else Proportional)(data, history, options)
