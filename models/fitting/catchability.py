"""Catchability in closed form, given a biomass path (Haddon & Hodgson 2000, appendix 2).

Each form takes z = ln(index / biomass) at the observed years: (observations, sets).
"""

from typing import Protocol

import numpy as np

from ..arrays import Floats, Indices


class Catchability(Protocol):
    parameters: int

    def log_q(self, log_ratio: Floats, years: Indices) -> Floats:
        """ln q in the given years, counted from the first catch: (years, sets)."""

    def log_q_slopes(self, log_ratio: Floats, ratio_slopes: Floats) -> Floats:
        """∂ ln q at the observed years, from ∂z; both (observations, parameters, sets)."""


def _line(years: Indices, sloped: bool = True) -> Floats:
    return np.vander(years.astype(float), 2 if sloped else 1, increasing=True)


class Proportional:
    """ln q[t] = ln q[0] + t ln(1 + creep), by least squares on z. The creep may be given."""

    def __init__(self, observed_years: Indices, creep_percent: float | None) -> None:
        self._sloped = creep_percent is None
        self._known_rate = np.log1p((creep_percent or 0) / 100)
        self._known = self._known_rate * observed_years[:, None]
        self._design = _line(observed_years, self._sloped)
        self._solver = np.linalg.pinv(self._design)
        self.parameters = self._design.shape[1]

    def log_q(self, log_ratio: Floats, years: Indices) -> Floats:
        coefficients = self._solver @ (log_ratio - self._known)
        return _line(years, self._sloped) @ coefficients + self._known_rate * years[:, None]

    def log_q_slopes(self, log_ratio: Floats, ratio_slopes: Floats) -> Floats:
        flat = ratio_slopes.reshape(len(ratio_slopes), -1)
        return (self._design @ (self._solver @ flat)).reshape(ratio_slopes.shape)


class Additive:
    """q[t] = q[0] + t q_add, by least squares on exp(z). A q of nil or less gives NaN."""

    parameters = 2

    def __init__(self, observed_years: Indices) -> None:
        self._design = _line(observed_years)
        self._solver = np.linalg.pinv(self._design)

    def log_q(self, log_ratio: Floats, years: Indices) -> Floats:
        q = _line(years) @ (self._solver @ np.exp(log_ratio))
        return np.log(np.where(q > 0, q, np.nan))

    def log_q_slopes(self, log_ratio: Floats, ratio_slopes: Floats) -> Floats:
        ratio = np.exp(log_ratio)
        q = self._design @ (self._solver @ ratio)
        flat = (ratio[:, None] * ratio_slopes).reshape(len(ratio), -1)
        return (self._design @ (self._solver @ flat)).reshape(ratio_slopes.shape) / q[:, None]


def catchability_for(creep: str | float, observed_years: Indices) -> Catchability:
    if creep == "additive":
        return Additive(observed_years)
    if creep == "proportional":
        return Proportional(observed_years, None)
    return Proportional(observed_years, 0.0 if creep == "none" else float(creep))
