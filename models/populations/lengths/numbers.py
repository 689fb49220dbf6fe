"""One period of life for many futures at once, in plain NumPy. kernel.py is its compiled twin."""

from collections.abc import Callable
from copy import copy
from typing import NamedTuple, Protocol, Self

import numpy as np
from numpy.typing import NDArray

from ...basics.arrays import Floats
from .biology import FEMALE, Biology
from .harvest import catch_rates, harvest
from .parameters import Parameters
from .sorting import Sorting

Singles = NDArray[np.float32]
# Smaller shares and numbers are flushed to nil: as denormals they would run ten times slower.
LEAST_SHARE = 1e-9
LEAST_NUMBER = 1e-6


# What is counted of the stock. The last two differ from the biomass only under a `Sorting`.
BIOMASS, VALUE, EGGS, COUNT, LENGTHS, CAUGHT, LEGAL = range(7)


class Yield(NamedTuple):
    """What a harvest rate of 1 would come to, by region and future."""

    dead: Floats  # landed or not
    landed: Floats
    value: Floats


class Totals(NamedTuple):
    """A period's stock after recruitment. Weights are those left by mid-period, before fishing.

    The biomass is that which today's gear can catch, so that it keeps its meaning under another.
    The value, count and summed lengths are those of the legal animals that the gear in use can.
    """

    counted: Floats  # (kinds, regions, futures), or (kinds, periods, regions, futures)

    @property
    def biomass(self) -> Floats:
        return np.asarray(self.counted[BIOMASS])

    @property
    def value(self) -> Floats:
        return np.asarray(self.counted[VALUE])

    @property
    def eggs(self) -> Floats:
        """Of every region."""
        return np.asarray(self.counted[EGGS].sum(axis=-2))

    def fished(self, sorting: Sorting | None, in_bag: Floats | float = 1.0) -> Yield:
        """Dead = landed + (caught − landed) × release mortality."""
        if not sorting:
            biomass = self.biomass
            return Yield(biomass, biomass, self.value)
        landed = self.counted[LEGAL] * in_bag
        put_back = np.maximum(self.counted[CAUGHT] - landed, 0)
        return Yield(landed + put_back * sorting.release_mortality, landed, self.value * in_bag)


class Numbers(Protocol):
    """Numbers by (sex, region, length, future). A period is `recruit`, and then `advance`."""

    @property
    def harvest(self) -> Callable[..., tuple[Floats, Floats]]:
        """harvest.py's function, or its twin."""

    @property
    def catch_rates(self) -> Callable[..., Floats]: ...

    def __init__(
        self,
        biology: Biology,
        parameters: Parameters,
        numbers: Singles,
        sorting: Sorting | None = None,
    ) -> None: ...

    @property
    def numbers(self) -> Singles: ...

    def twin(self, spent: Self | None = None) -> Self:
        """A copy that can be fished without harm to this one. It may reuse a `spent` twin."""

    def remembered(self) -> Callable[[], Singles]:
        """The numbers as they are now. It costs little until it is called."""

    def recruit(self, recruits: Floats) -> Totals:
        """N += R Λ / 2. Then B = e^(−M/2) Σ N w v, and eggs = Σ females × eggs a female."""

    def scale(self, factor: float) -> None: ...

    def fill_bags(self, in_bag: Floats) -> None:
        """From now on, only this share of the legal animals is kept."""

    def advance(self, period: int, harvest_rate: Floats) -> None:
        """Fish, die, grow and move: N ← T Ξ e^(−M) (1 − v d u) N, where d of those caught die."""

    def onward(self, period: int, harvest_rates: Floats, recruits: Floats, counted: Floats) -> None:
        """From this period, for each harvest rate: `advance`, and then `recruit` for the next.

        It fills `counted` with those totals. All three have periods as their first axis.
        """


def per_animal(biology: Biology, sorting: Sorting | None) -> Singles:
    """(sexes, regions, lengths, kinds): what one adds to each total, if it is caught."""
    legal, weight = sorting.legal if sorting else 1, biology.weight[:, None]
    each = np.zeros((len(weight), *biology.eggs.shape, LEGAL + 1), np.float32)
    each[..., BIOMASS], each[..., CAUGHT], each[..., LEGAL] = weight, weight, weight * legal
    each[..., VALUE], each[FEMALE, ..., EGGS] = biology.value[:, None] * legal, biology.eggs
    each[..., COUNT], each[..., LENGTHS] = legal, biology.lengths * legal
    return each if sorting else np.ascontiguousarray(each[..., :CAUGHT])


def tally(each: Singles, counts: Singles, todays_gear: Singles, gear: Singles) -> Singles:
    """(kinds, regions, futures), from `per_animal` and the two gears' selectivities."""
    by_kind, caught = each.swapaxes(-1, -2), counts * gear
    weights, rest = by_kind[:, :, :EGGS] @ caught, by_kind[:, :, EGGS:] @ caught
    if gear is not todays_gear:
        weights[:, :, BIOMASS] = (by_kind[:, :, :EGGS] @ (counts * todays_gear))[:, :, BIOMASS]
    rest[:, :, :1] = by_kind[:, :, EGGS, None] @ counts
    return np.asarray(np.concatenate([weights, rest], axis=2).sum(axis=0).swapaxes(0, 1))


def singles(values: Floats) -> Singles:
    return np.ascontiguousarray(values, dtype=np.float32)


def flushed(shares: Floats) -> Singles:
    return singles(np.where(shares < LEAST_SHARE, 0, shares))


class PlainNumbers:
    harvest = staticmethod(harvest)
    catch_rates = staticmethod(catch_rates)

    def __init__(
        self,
        biology: Biology,
        parameters: Parameters,
        numbers: Singles,
        sorting: Sorting | None = None,
    ) -> None:
        self._sorting, self.numbers = sorting, numbers.copy()
        self._growth = flushed(biology.growth)
        self._recruit_lengths = flushed(biology.recruit_lengths)[:, None]
        self._per_animal = per_animal(biology, sorting)
        self._todays_gear = self.gear = flushed(parameters.selectivity(biology.lengths))
        if sorting:
            self.gear = flushed(sorting.geared(parameters).selectivity(biology.lengths))
        self.fill_bags(np.ones(1))
        self._survival = singles(np.exp(-parameters.mortality))
        self._moves = singles(parameters.moves)
        self._routes = np.argwhere(parameters.moves.any(axis=2))

    def twin(self, spent: Self | None = None) -> Self:
        twin = copy(self)
        twin.numbers = self.numbers.copy()
        return twin

    def remembered(self) -> Callable[[], Singles]:
        return self.numbers.copy().view

    def fill_bags(self, in_bag: Floats) -> None:
        self._killing = self.gear
        if self._sorting:
            self._killing = self.gear * singles(self._sorting.dying(in_bag))

    def recruit(self, recruits: Floats) -> Totals:
        self.numbers += singles(recruits)[:, None] * self._recruit_lengths
        totals = tally(self._per_animal, self.numbers, self._todays_gear, self.gear).astype(float)
        eggs = totals[EGGS].copy()
        totals *= np.sqrt(self._survival)
        totals[EGGS] = eggs
        return Totals(totals)

    def scale(self, factor: float) -> None:
        self.numbers *= np.float32(factor)

    def advance(self, period: int, harvest_rate: Floats) -> None:
        self.numbers *= self._survival * (1 - self._killing * singles(harvest_rate)[:, None])
        self.numbers *= self.numbers > LEAST_NUMBER
        grown = self._growth[period] @ self.numbers
        self.numbers[:] = 0
        for joins, leaves in self._routes:
            self.numbers[:, joins] += grown[:, leaves] * self._moves[joins, leaves]

    def onward(self, period: int, harvest_rates: Floats, recruits: Floats, counted: Floats) -> None:
        for step, harvest_rate in enumerate(harvest_rates):
            self.advance(period + step, harvest_rate)
            counted[step] = self.recruit(recruits[step]).counted
