"""What the closed loop asks of a population. The last axis of every array runs over futures."""

from dataclasses import dataclass, field
from typing import NamedTuple, Protocol

import numpy as np

from ..basics.arrays import Floats

HIGHEST_HARVEST_RATE = 0.95


class Environment(NamedTuple):
    """What nature brings in one year."""

    year: int  # from 0
    deviation: Floats | float = 1.0  # process error, as a multiplier
    productivity: float = 1.0  # multiplies surplus production, or recruitment
    shock: float = 1.0  # multiplies the whole stock at the year's start, with its recruits to come

    @property
    def recruitment(self) -> Floats | float:
        return self.deviation * (self.productivity * self.shock)


class Landings(NamedTuple):
    catch: Floats  # (regions, futures)
    value: Floats | None = (
        None  # the catch, weighted by its price over the fishery's, if they differ
    )


@dataclass(frozen=True)
class Census:
    """The truth about one year."""

    biomass: Floats
    unfished: Floats
    index: Floats  # what a unit of effort would take, in the fleet's usual pattern
    more: dict[str, Floats] = field(default_factory=dict)  # whatever else the population counts

    @classmethod
    def by_year(cls, years: list["Census"]) -> "Census":
        more = {name: np.array([each.more[name] for each in years]) for name in years[0].more}
        main = zip(*((each.biomass, each.unfished, each.index) for each in years), strict=True)
        biomass, unfished, index = map(np.array, main)
        return cls(biomass, unfished, index, more)


class Fishable(Protocol):
    """A period is `would_catch` and then `take`, or else `rest`.

    Effort is (regions, futures) or (regions, 1). It and the catch rates are at the fishing power
    of the last year with data.
    """

    def would_catch(self, period: int, effort: Floats) -> Landings: ...

    def take(self, period: int, share: Floats | None = None) -> None:
        """Removes the catch that was last asked about, or this share of it."""

    def catch_rate(self, period: int) -> Floats:
        """By region, in the period just fished."""

    def rest(self, period: int) -> None:
        self.would_catch(period, np.zeros((1, 1)))
        self.take(period)


class Population(Fishable, Protocol):
    """A year is `begin_year`, then each period in turn, and then `end_year`."""

    last: Census  # of the last year with data

    def begin_year(self, environment: Environment) -> None: ...

    def opening(self) -> Census | None:
        """Just after `begin_year`, if its biomass is that at the start of the year."""
        return None

    def end_year(self) -> Census: ...
