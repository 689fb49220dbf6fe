"""The ramp: from no fishing at the limit to the whole cap at the target."""

from dataclasses import dataclass

import numpy as np

from ...basics.arrays import Floats
from ...outcome import EffortResponse
from ...scenario import Scenario


@dataclass(frozen=True)
class Ramp:
    rate_at_limit: float
    rate_at_target: float

    @classmethod
    def of(cls, scenario: Scenario, response: EffortResponse, weight_per_catch: float) -> "Ramp":
        """The limit and target, as the catch rates of a stock held there by constant effort."""
        alive = response.depletion > 1e-4
        levels, rates = (
            np.append(0, each[alive][::-1]) for each in (response.depletion, response.catch_rate)
        )
        aims = np.array([scenario.limit_percent, scenario.target_percent]) / 100
        return cls(*np.interp(aims, levels, rates) / weight_per_catch)

    def __call__(self, observed_rate: Floats) -> Floats:
        """clip((rate − rate at limit) / (rate at target − rate at limit), 0, 1)."""
        span = self.rate_at_target - self.rate_at_limit
        return np.clip((observed_rate - self.rate_at_limit) / span, 0, 1)
