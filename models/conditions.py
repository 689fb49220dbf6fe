"""What nobody decides: nature, creep, and the errors in fishing and in observing."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from .basics.arrays import Floats, over
from .populations.population import Census, Environment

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

    def environment(self, year: int) -> Environment:
        productivity, shock = self.productivity.item(year), self.shocks.item(year)
        return Environment(year, self.deviations[year], productivity, shock)

    @property
    def is_hyperstable(self) -> bool:
        return bool(self.hyperstability.item() != 1)

    def crowding(self, now: Census, last: Census) -> Floats:
        """Catchability, over the last year with data's: (stock / that year's)^(β − 1)."""
        if not self.is_hyperstable:
            return np.ones(1)
        change = np.maximum(over(now.biomass, last.biomass, 1.0), _MOST_CROWDED)
        return np.asarray(change ** (self.hyperstability.item() - 1))


@dataclass(frozen=True)
class MixedConditions(Conditions):
    members: Sequence[Conditions]  # each stock's own luck, errors and creep

    def environment(self, year: int) -> Environment:
        theirs = [e.environment(year)._replace(power=e.power.item(year)) for e in self.members]
        return super().environment(year)._replace(members=theirs)
