"""A year's fishing as it is remembered, and the sizes of what it caught."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ...basics.arrays import Floats, over
from ...retention import Lengths, Retention
from .biology import Biology
from .numbers import COUNT, LENGTHS, PlainNumbers, Singles
from .parameters import Parameters
from .sorting import Sorting

_LEAST_RATE = 1e-12


@dataclass(frozen=True)
class Catches:
    biology: Biology
    parameters: Parameters
    retention: Retention
    sorting: Sorting | None
    rates: Floats  # of harvest: (periods, regions, futures), filled in as they are fished
    counted: Floats  # each period's `Totals`
    opening: Callable[[], Singles] | None  # the numbers before the first recruits
    recruitment: Floats  # over an unfished stock's
    in_bag: Floats  # the share of the legal animals that is kept
    abundance: Floats | None = None  # of those, over today's, where a trip's catch is known

    def details(self) -> dict[str, Floats]:
        """With no fishing, the mean size is that which the least fishing would keep."""
        sizes = self.counted[:, COUNT : LENGTHS + 1]
        count, lengths = np.einsum("prf,pkrf->kf", self.rates + _LEAST_RATE, sizes)
        found = {"mean_size": over(lengths, count)}
        if self.abundance is not None:
            found["kept_per_trip"] = self.retention.kept_per_trip(self.abundance[None])
        return found

    def lengths(self) -> Lengths:
        """It fishes the year again, since no other result needs the catch by length."""
        assert self.opening, "the population was told that nobody would measure its catch"
        biology, parameters = self.biology, self.parameters
        stock = PlainNumbers(biology, parameters, self.opening(), self.sorting)
        stock.fill_bags(self.in_bag)
        by_region = np.zeros(stock.gear.shape)
        for period, rate in enumerate(self.rates):
            stock.recruit(parameters.recruits[period] * self.recruitment)
            by_region += stock.numbers.sum(axis=0) * stock.gear * rate[:, None]
            stock.advance(period, rate)
        caught = by_region.sum(axis=0) * np.exp(-parameters.mortality / 2)
        kept = caught * self.retention.legal(biology.edges)[0, :, None] * self.in_bag
        fished = biology.effort_share.sum(axis=0)
        gear = self.retention.gear_sizes(np.array([(fished @ parameters.half_selection).mean()]))
        # Regions mature at their own lengths, so each counts at a length by what it catches there.
        weights = by_region.mean(axis=-1) + _LEAST_RATE * fished[:, None]
        mature = (weights * biology.mature).sum(axis=0) / weights.sum(axis=0)
        return Lengths(biology.edges, caught, kept, mature, gear)
