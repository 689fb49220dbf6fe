"""What nobody decides: nature, creep, and the errors in fishing and in observing."""

from dataclasses import dataclass

import numpy as np

from .basics.arrays import Floats, Indices, yearly_scores
from .fishery import Fishery
from .management.plan import yearly_growth
from .populations.population import Environment
from .scenario import Scenario
from .schedules import steps_of


@dataclass(frozen=True)
class Conditions:
    """Each is (years, futures), or (years, 1) where all futures have the same."""

    deviations: Floats  # process error, as multipliers
    productivity: Floats
    shocks: Floats
    power: Floats  # the fleet's fishing power
    misses: Floats  # implementation error: what is fished, over its limit
    errors: Floats  # in the observed catch rates, as logs: (years, periods, regions, futures)

    @classmethod
    def of(
        cls, scenario: Scenario, fishery: Fishery, years: Indices, errors: Floats
    ) -> "Conditions":
        """Process and implementation error are lognormal with a mean of 1: exp(σz − σ²/2)."""

        def lognormal(purpose: str, sigma: float) -> Floats:
            scores = yearly_scores(scenario.seed, purpose, scenario.futures)[: len(years)]
            return np.exp(sigma * scores - sigma**2 / 2)

        shocks, missing = steps_of(scenario.shock), scenario.implementation_error
        return cls(
            deviations=lognormal("process", scenario.process_error),
            productivity=1
            + scenario.by_year("productivity_percent", fishery, years)[:, None] / 100,
            shocks=np.array([[1 + shocks.get(year, 0) / 100] for year in years]),
            power=yearly_growth(scenario.creep_percent, scenario.trend_years, len(years))[:, None],
            misses=lognormal("implementation", missing) if missing else np.ones((len(years), 1)),
            errors=errors,
        )

    def environment(self, year: int) -> Environment:
        productivity, shock = self.productivity.item(year), self.shocks.item(year)
        return Environment(year, self.deviations[year], productivity, shock)
