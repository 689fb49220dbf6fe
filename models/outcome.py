"""What a stock model returns from a scenario."""

from dataclasses import dataclass, field

import numpy as np

from .basics.arrays import Flags, Floats, Indices

LAST_YEAR = slice(-1, None)


@dataclass(frozen=True)
class Harvest:
    """What economics needs. Arrays are (runs, years, regions), or broadcast to that."""

    catch: Floats
    valued_catch: Floats  # each unit of catch weighted by its price over the fishery's price
    effort: Floats
    planned_effort: Floats  # before any closure, trigger, catch cap or rule
    boats: Floats | None = None  # today's that stay; None in the long run, which has its own

    @classmethod
    def steady(cls, catch: Floats, effort: Floats, value: Floats | None = None) -> "Harvest":
        """One year of each run, from arrays that are (regions, runs)."""
        days, valued = effort.T[:, None], catch if value is None else value
        return cls(catch.T[:, None], valued.T[:, None], days, days)


@dataclass(frozen=True)
class SpeciesOutcome:
    """The last axis is species. F is the best estimate for the horizon's last year."""

    names: tuple[str, ...]
    f: Floats
    f_if_mixed: Floats  # if fishing in the areas that were not assessed counted as well
    f01: Floats  # (3, species): low, best and high
    over: Flags  # (futures, species): F is above F0.1
    depletion: Floats  # (futures, years, species)
    catch: Floats


@dataclass(frozen=True)
class Outcome:
    """Simulated futures, in the fishery's units.

    `harvest` may run on past the horizon, for the net present value. The rest stop there.
    """

    years: Indices
    biomass: Floats  # (futures, years)
    unfished: Floats  # (futures,); or (futures, years), where each year brings a new stock
    last_biomass: Floats  # (futures,), in the last year with data
    catch_rate: Floats  # (futures, years)
    harvest: Harvest
    closed: Flags  # (futures, years, periods or 1, regions): by a trigger, catch cap or rule
    planned_closed: Flags  # (periods, regions), in every year
    with_perfect_knowledge: Harvest | None = None  # where managers act on a forecast
    species: SpeciesOutcome | None = None
    planned_closed_by_year: Flags | None = None
    effort_without_room: Floats | None = None  # by year: more than the fleet has days for
    depletion_as_fitted: Floats | None = None  # had the futures not been calibrated
    # The years of `harvest` that stand for all later ones in the NPV.
    held: slice = field(default_factory=lambda: LAST_YEAR)

    @property
    def harvest_years(self) -> Indices:
        return self.years[0] + np.arange(self.harvest.catch.shape[1])

    @property
    def judged(self) -> int:
        """The year that the stock is judged by: the last, or the first if none carries over."""
        return 0 if self.unfished.ndim > 1 else -1

    @property
    def depletion(self) -> Floats:
        return self.biomass / self.unfished.reshape(len(self.biomass), -1)

    def under(self, level: float, ever: bool = False) -> Flags:
        """(futures, years): below it in each year, or `ever` up to then.

        Calibration must not hide danger, so each year takes the worse of the outlook and the fit.
        """
        worlds = (self.depletion, self.depletion_as_fitted)
        below = np.array([each < level for each in worlds if each is not None])
        below = np.logical_or.accumulate(below, axis=2) if ever else below
        return np.asarray(below[below.sum(axis=1).argmax(axis=0), :, range(below.shape[2])].T)

    @property
    def has_grown(self) -> Flags:
        """(futures, years), since the last year with data. Rounding is not growth."""
        return self.biomass > self.last_biomass[:, None] * (1 + 1e-9)

    @property
    def last_depletion(self) -> Floats:
        return self.last_biomass / self.unfished.reshape(len(self.biomass), -1)[:, 0]


@dataclass(frozen=True)
class EffortResponse:
    """What each of a rising series of constant efforts gives, with best estimates and no creep."""

    efforts: Floats
    path: Harvest  # (efforts, years, regions), from today's stock
    settled: Harvest  # (efforts, 1, regions), at equilibrium
    depletion: Floats  # (efforts,), at equilibrium
    catch_rate: Floats  # (efforts,), at equilibrium
    catch_rates: Floats  # (efforts, periods or 1, regions), at equilibrium
    # (regions,): what today's catch fetches, over the fishery's price
    relative_price: Floats = field(default_factory=lambda: np.ones(1))

    @property
    def effort_share(self) -> Floats:
        """Each region's."""
        return self.settled.effort[-1, 0] / self.efforts[-1]
