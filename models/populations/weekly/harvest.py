"""Harvest functions: the season's catch so far, from its potential catch and the effort so far."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from ...basics.arrays import Floats, Indices
from ...basics.optimiser import least_squares
from ...basics.section import Section
from ...errors import InputError

Number = Floats | float


class HarvestFunction(Protocol):
    def __call__(self, potential: Number, effort: Number) -> Floats: ...


@dataclass(frozen=True)
class HalfLogistic:
    """catch = potential × tanh(β0 effort^β1 / 2) (section 6.2.3)."""

    beta0: float
    beta1: float

    def __call__(self, potential: Number, effort: Number) -> Floats:
        # tanh(x / 2) = 2 / (1 + exp(−x)) − 1. Logs and exponentials are the quicker way.
        scaled = self.beta0 * np.exp(self.beta1 * np.log(np.maximum(effort, 1e-300)))
        return np.asarray(potential * (2 / (1 + np.exp(-scaled)) - 1))

    @classmethod
    def fitted(cls, potential: Floats, effort: Floats, catch: Floats) -> "HalfLogistic":
        """By least squares on the cumulative catch."""
        if len(effort) < 4:
            raise InputError("The harvest function needs at least four past weeks. Add more.")
        log_effort, scale = np.log(effort / effort.mean())[:, None], catch.mean()

        def residuals(points: Floats, which: Indices) -> tuple[Floats, Callable[[], Floats]]:
            inner = np.exp(points[:, 0] + points[:, 1] * log_effort) / 2
            slope = potential[:, None] * (1 - np.tanh(inner) ** 2) * inner / scale
            errors = (potential[:, None] * np.tanh(inner) - catch[:, None]) / scale
            return errors, lambda: np.stack([slope, slope * log_effort], axis=1)

        low, high = np.array([-9, 0.1]), np.array([9, 3])
        found = least_squares(residuals, np.array([[0.5, 0.8]]), low, high)
        level, beta1 = found.points[0]
        return cls(float(np.exp(level) / effort.mean() ** beta1), float(beta1))


def cobb_douglas(potential: Floats, effort: Floats, catch: Floats) -> tuple[float, float]:
    """β and α in ln catch = ln Q + β ln effort + α ln potential."""
    design = np.column_stack([np.ones(len(catch)), np.log(effort), np.log(potential)])
    _, of_effort, of_potential = np.linalg.lstsq(design, np.log(catch))[0]
    return float(of_effort), float(of_potential)


class CatchModel(Section):
    """ln C = intercept + stock ln S + effort ln E + effort_squared ln² E + trend (year − since)."""

    intercept: float
    stock: float
    effort: float
    effort_squared: float = 0.0
    trend: float = 0.0
    since: int

    def in_year(self, year: int) -> HarvestFunction:
        def catch(potential: Number, effort: Number) -> Floats:
            # Past its peak the quadratic would un-catch prawns, so it is held there.
            peak = -self.effort / (2 * self.effort_squared) if self.effort_squared < 0 else np.inf
            days = np.minimum(np.log(np.maximum(effort, 1e-9)), peak)
            level = self.intercept + self.trend * (year - self.since)
            of_effort = (self.effort + self.effort_squared * days) * days
            logs = level + self.stock * np.log(potential) + of_effort
            return np.asarray(np.exp(logs) * np.greater(effort, 0))

        return catch


def most_catch(harvest: HarvestFunction, potential: Number) -> Floats:
    """What fishing without end would take, which stands for the season's stock.

    It is the potential catch for the half-logistic. The log-quadratic takes that only as an index.
    """
    return harvest(potential, 1e12)


def marginal_rate(harvest: HarvestFunction, potential: Number, effort: Floats) -> Floats:
    """What one more unit of effort takes, which is the catch rate that the fleet then sees."""
    step = 1e-3 * np.maximum(effort, 1)
    return (harvest(potential, effort + step) - harvest(potential, effort)) / step
