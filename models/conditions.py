"""What nobody decides: nature, creep, and the errors in fishing and in observing."""

from dataclasses import dataclass

import numpy as np

from .basics.arrays import Floats, Indices, over, yearly_scores
from .fishery import Fishery
from .management.plan import yearly_growth
from .populations.population import Census, Environment
from .scenario import Scenario
from .schedules import steps_of

_MOST_CROWDED = 0.02


@dataclass(frozen=True)
class Conditions:
    """Each is (years, futures), or (years, 1) where all futures have the same."""

    deviations: Floats  # process error, as multipliers
    productivity: Floats
    shocks: Floats
    misses: Floats  # implementation error: what is fished, over its limit
    power: Floats  # the fleet's fishing power
    unseen: Floats  # the part of that power of which managers do not know
    hyperstability: Floats  # (1,)
    unreported: Floats  # (1,): all that is caught, over what is reported
    misjudged: Floats  # normal scores, for an assessment's error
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
        known, unseen = (
            yearly_growth(percent, scenario.trend_years, len(years))[:, None]
            for percent in (scenario.creep_percent, scenario.unseen_creep_percent)
        )
        return cls(
            deviations=lognormal("process", scenario.process_error),
            productivity=1
            + scenario.by_year("productivity_percent", fishery, years)[:, None] / 100,
            shocks=np.array([[1 + shocks.get(year, 0) / 100] for year in years]),
            power=known * unseen,
            unseen=unseen,
            hyperstability=np.array([scenario.hyperstability]),
            unreported=np.array([1 + scenario.unreported_percent / 100]),
            misjudged=yearly_scores(scenario.seed, "assessment", scenario.futures)[: len(years)],
            misses=lognormal("implementation", missing) if missing else np.ones((len(years), 1)),
            errors=errors,
        )

    def environment(self, year: int) -> Environment:
        productivity, shock = self.productivity.item(year), self.shocks.item(year)
        return Environment(year, self.deviations[year], productivity, shock)

    def crowding(self, now: Census, last: Census) -> Floats:
        """Catchability, over the last year with data's: (stock / that year's)^(β − 1)."""
        if (power := self.hyperstability.item()) == 1:
            return np.ones(1)
        return np.maximum(over(now.biomass, last.biomass, 1.0), _MOST_CROWDED) ** (power - 1)
