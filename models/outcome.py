"""What a stock model returns from a scenario."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import compress

import numpy as np

from .basics.arrays import Flags, Floats, Indices, over
from .basics.curves import peak
from .stocks import StocksOutcome

LAST_YEAR = slice(-1, None)


@dataclass(frozen=True)
class Sectors:
    """Each one's part in a harvest, as (runs or 1, years or 1, sectors, regions).

    Under the caps, those are its shares of the managed fleet's. Outside them, they are its share
    of the `outside_catch`, and its own effort.
    """

    managed: Flags
    outside_catch: Floats  # (runs, years, regions)
    catch: Floats
    effort: Floats
    planned: Floats
    boats: Floats  # (sectors,)
    landed: Floats | None = None  # the share of each one's own catch, where some is discarded
    set_aside: Flags | None = None  # outside the caps, but counted against the catch limit
    price: Floats | None = None  # of each one's landings, over today's, where it follows size


@dataclass(frozen=True)
class Harvest:
    """What economics needs. Arrays are (runs, years, regions), or broadcast to that.

    The catch is everyone's, and the effort and boats are those under the caps.
    """

    catch: Floats
    valued_catch: Floats  # each unit of catch weighted by its price over the fishery's price
    effort: Floats
    planned_effort: Floats  # that the limits allow, before any closure, trigger or rule on effort
    boats: Floats | None = None  # today's that stay; None in the long run, which has its own
    sectors: Sectors | None = None
    discards: Floats | None = None  # the part of the catch that is put back and dies, if known

    @property
    def landings(self) -> Floats:
        return self.catch if self.discards is None else self.catch - self.discards

    @property
    def limited_catch(self) -> Floats:
        """That which counts against a catch limit."""
        if not (parts := self.sectors):
            return self.catch
        flags = np.zeros(len(parts.managed), bool) if parts.set_aside is None else parts.set_aside
        return self.catch - parts.outside_catch * (1 - parts.catch[:, :, flags].sum(axis=2))

    @property
    def share_landed(self) -> Floats:
        """(runs, years), of the catch under the caps."""
        own = [self]
        if self.sectors:
            own = list(compress(self.by_sector(), self.sectors.managed)) or own
        landed = np.sum([each.landings.sum(axis=2) for each in own], axis=0)
        return over(landed, np.sum([each.catch.sum(axis=2) for each in own], axis=0), 1.0)

    def first(self, years: int) -> "Harvest":
        parts, flows = self.sectors, {n: x for n, x in vars(self).items() if np.ndim(x) > 1}
        parts = parts and replace(
            parts, **{n: x[:, :years] for n, x in vars(parts).items() if np.ndim(x) > 1}
        )
        return replace(self, sectors=parts, **{n: x[..., :years, :] for n, x in flows.items()})

    def by_sector(self) -> Iterator["Harvest"]:
        if not (parts := self.sectors):
            return
        managed_catch = np.maximum(self.catch - parts.outside_catch, 0)
        for at, is_managed in enumerate(parts.managed):
            catch = parts.catch[:, :, at] * (managed_catch if is_managed else parts.outside_catch)
            effort, planned = parts.effort[:, :, at], parts.planned[:, :, at]
            landed = catch if parts.landed is None else catch * parts.landed[:, :, at]
            discards = None if parts.landed is None else catch - landed
            boats = None
            if is_managed:
                effort, planned = effort * self.effort, planned * self.planned_effort
                if self.boats is not None and parts.boats[at]:
                    boats = self.boats * parts.boats[at]
            else:
                effort = np.broadcast_to(effort, catch.shape)
            value = landed if parts.price is None else landed * parts.price[:, :, at]
            yield Harvest(catch, value, effort, planned, boats, discards=discards)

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
    f_elsewhere: dict[str, Floats] = field(default_factory=dict)  # by area with fish of its own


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
    closed: Flags  # (futures, years, periods or 1, regions): by a trigger, a rule or a race's end
    planned_closed: Flags  # (periods, regions), in every year
    with_perfect_knowledge: Harvest | None = None  # where managers act on a forecast
    species: SpeciesOutcome | None = None
    stocks: StocksOutcome | None = None
    planned_closed_by_year: Flags | None = None
    effort_without_room: Floats | None = None  # by year: more than the fleet has days for
    depletion_as_fitted: Floats | None = None  # had the futures not been calibrated
    zone_depletion: Floats | None = None  # (futures, years, zones)
    eggs: Floats | None = None  # (futures, years), as a share of an unfished stock's
    f: Floats | None = None  # (futures, years), where one stock carries over
    last_f: Floats | None = None  # (futures,)
    bound: Indices | None = None  # (futures, years): the `Bound` that set the effort
    short: Flags | None = None  # (futures, years): the catch limit was not landed
    # Whatever else the population counts, each as (futures, years).
    counted: dict[str, Floats] = field(default_factory=dict)
    # (futures, years, sectors or 1): animals, or NaN for a sector whose trips are not known.
    kept_per_trip: Floats | None = None
    # Under a rule, each (futures, years): the `index` that it saw, its limits on `effort`, `catch`
    # and `f`, and where there were `refits`, and where those `failed`.
    watched: dict[str, Floats] = field(default_factory=dict)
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
        Among several stocks it takes the worst, each against its own aims.
        """
        worlds = (self.depletion, self.depletion_as_fitted)
        below = np.array([each < level for each in worlds if each is not None])
        if self.stocks and self.stocks.lead is not None:
            below = np.moveaxis(self.stocks.under(level), -1, 0).reshape(-1, *below.shape[1:])
        below = np.logical_or.accumulate(below, axis=2) if ever else below
        return np.asarray(below[below.sum(axis=1).argmax(axis=0), :, range(below.shape[2])].T)

    @property
    def has_levels(self) -> bool:
        """It has none where every stock is held at today's abundance."""
        return not self.stocks or self.stocks.has_levels

    @property
    def has_grown(self) -> Flags:
        """(futures, years), since the last year with data. Rounding is not growth."""
        return self.biomass > self.last_biomass[:, None] * (1 + 1e-9)

    @property
    def last_depletion(self) -> Floats:
        return self.last_biomass / self.unfished.reshape(len(self.biomass), -1)[:, 0]


@dataclass(frozen=True)
class Premises:
    """What a response to effort takes for granted."""

    productivity: float = 1.0
    creep: tuple[float, ...] = (1.0,)  # each year's fishing power; the last holds
    draws: bool = False  # of the stock, in place of its best estimate

    @property
    def final_power(self) -> float:
        return self.creep[-1]

    def power(self, years: int) -> Floats:
        """Each year's, over where it ends."""
        return np.append(np.divide(self.creep, self.final_power), np.ones(years))[:years]


@dataclass(frozen=True)
class EffortResponse:
    """What each of a rising series of constant efforts gives.

    With several `stocks`, its runs are every stock at its first effort, then at its second.
    """

    efforts: Floats
    path: Harvest  # (efforts, years, regions), from today's stock
    settled: Harvest  # (efforts, 1, regions), at equilibrium
    depletion: Floats  # (efforts,), at equilibrium
    f: Floats  # (efforts,), at equilibrium
    catch_rate: Floats  # (efforts,), at equilibrium
    catch_rates: Floats  # (efforts, periods or 1, regions), at equilibrium
    # (regions,): what today's catch fetches, over the fishery's price
    relative_price: Floats = field(default_factory=lambda: np.ones(1))
    stocks: int = 1
    f01_effort: float | None = None  # where the first of several species reaches F0.1
    forecast: float = 0.0  # of the season's stock, where it holds for one season only
    msy_f: float | None = None  # an assessment's own Fmsy or proxy, at which MSY is then taken
    counted: dict[str, Floats] = field(default_factory=dict)  # by effort, such as the SPR
    path_values: Floats | None = None  # (efforts, years, stocks): what a mixed fishery lands
    with_trend: bool = False  # fishing power has risen along its path, and costs are to as well

    @property
    def effort_share(self) -> Floats:
        """Each region's."""
        return self.settled.effort[-1, 0] / self.efforts[-1]

    @property
    def msy_effort(self) -> float:
        """That with the highest equilibrium catch, or else with an assessment's own Fmsy."""
        if self.msy_f is None:
            return peak(self.efforts, self.settled.catch.sum(axis=(1, 2)))
        rising = slice(self.f.argmax() + 1)
        return float(np.interp(self.msy_f, self.f[rising], self.efforts[rising]))

    def at_power(self, power: float) -> "EffortResponse":
        """For a fleet whose every day does the work of `power` days."""

        def fewer(days: Harvest) -> Harvest:
            return replace(days, effort=days.effort / power, planned_effort=days.effort / power)

        return replace(
            self,
            efforts=self.efforts / power,
            f01_effort=self.f01_effort and self.f01_effort / power,
            path=fewer(self.path),
            settled=fewer(self.settled),
            catch_rate=self.catch_rate * power,
            catch_rates=self.catch_rates * power,
        )
