"""An outcome, priced and scored. The page and the command line both show these numbers."""

from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from ..assessments.status import Band
from ..basics.arrays import Flags, Floats, Indices
from ..economics.prices import prices_for, with_drawn_costs
from ..economics.profit import Accounts, accounts_for, accounts_of, sector_accounts, value_of
from ..fishery import Fishery
from ..outcome import Outcome, SpeciesOutcome
from ..scenario import Scenario

_SINGLES = 3


@dataclass(frozen=True)
class Money:
    profit: Band  # by year
    mean_profit: Band  # of each future's yearly mean over the horizon
    npv: Band
    boats: Band  # by year
    mean_fixed_costs: float
    regret: Band | None = None  # by year: the profit lost against perfect knowledge
    mean_regret: Band | None = None


@dataclass(frozen=True)
class Area:
    """A region, a group of them, or a sector. Figures are yearly means over the horizon."""

    catch: Band
    profit: Band | None
    p_closure: float  # anywhere in it, in a year taken at random
    effort: Band | None = None
    catch_by_year: Band | None = None  # of a sector
    depletion: Band | None = None  # of a zone, by year


@dataclass(frozen=True)
class Species:
    name: str
    f: float
    f_if_mixed: float
    f01: tuple[float, ...]  # low, best and high
    p_over: float
    depletion: Band  # by year
    catch: Band
    f_elsewhere: dict[str, float]  # by area with fish of its own

    @property
    def pressure(self) -> float:
        return self.f / self.f01[1]

    @property
    def pressure_beyond(self) -> float:
        """With the areas that were not assessed: the worst of them, or else all mixed together."""
        return max(self.f_elsewhere.values(), default=self.f_if_mixed) / self.f01[1]


@dataclass(frozen=True)
class Performance:
    """Bands and chances run by year unless named otherwise. Chances are shares of futures."""

    years: Indices
    judged: int  # the place of the year that the stock is judged by
    biomass: Band
    depletion: Band
    catch: Band
    mean_catch: Band
    effort: Band
    catch_rate: Band
    money: Money | None
    p_closure: Floats  # anywhere, at any time in the year
    p_closed: Floats  # (years, periods, regions)
    planned_closed: Flags  # (periods, regions), in every year
    planned_closed_by_year: Flags
    p_below_limit: Floats
    p_above_last_year: Floats
    regions: tuple[Area, ...]
    groups: dict[str, Area]
    species: tuple[Species, ...] = ()
    effort_without_room: Floats | None = None  # by year
    depletion_as_fitted: Band | None = None  # had the futures not been calibrated
    sectors: tuple[Area, ...] = ()
    eggs: Band | None = None  # as a share of unfished
    p_below_egg_limit: Floats | None = None
    singles: dict[str, Floats] = field(default_factory=dict)  # the first few futures, whole

    @property
    def gloomier_fit(self) -> Band | None:
        """That, if the outlook is kinder by a point or more in any year."""
        own = self.depletion_as_fitted
        return own if own and (self.depletion.median - own.median).max() >= 0.01 else None


def performance_of(outcome: Outcome, fishery: Fishery, scenario: Scenario) -> Performance:
    horizon = len(outcome.years)
    depletion, by_year = outcome.depletion, outcome.planned_closed_by_year
    catch = _all_regions(outcome.harvest.catch[:, :horizon])
    accounts = accounts_of(outcome, fishery, scenario)
    profit = accounts.profit if accounts else None
    shut, as_fitted = np.asarray(outcome.closed.any(axis=2)), outcome.depletion_as_fitted

    def yearly(values: Floats) -> Floats:
        return np.einsum("fyr->fr", values[:, :horizon]) / horizon

    mean_catch, mean_effort = yearly(outcome.harvest.catch), yearly(outcome.harvest.effort)
    mean_profit = None if profit is None else yearly(profit)

    def area(regions: list[int]) -> Area:
        money = None if mean_profit is None else Band.of(mean_profit[:, regions].sum(axis=1))
        closed = shut[..., regions].any(axis=2).mean()
        catch, effort = (Band.of(x[:, regions].sum(axis=1)) for x in (mean_catch, mean_effort))
        levels = outcome.zone_depletion if len(regions) == 1 else None
        own = None if levels is None else Band.of(levels[..., regions[0]])
        return Area(catch, money, closed, effort, depletion=own)

    eggs, paths = outcome.eggs, {"stock": depletion, "catch": catch}
    paths |= {} if profit is None else {"profit": _all_regions(profit[:_SINGLES])}
    return Performance(
        years=outcome.years,
        judged=outcome.judged,
        biomass=Band.of(outcome.biomass),
        depletion=Band.of(depletion),
        catch=Band.of(catch),
        mean_catch=Band.of(catch.mean(axis=1)),
        effort=Band.of(_all_regions(outcome.harvest.effort[:, :horizon])),
        catch_rate=Band.of(outcome.catch_rate),
        money=_money(accounts, outcome, fishery, scenario) if accounts else None,
        p_closure=np.asarray(shut.any(axis=2)).mean(axis=0),
        p_closed=outcome.closed.mean(axis=0),
        planned_closed=outcome.planned_closed,
        planned_closed_by_year=np.tile(outcome.planned_closed, (horizon, 1, 1))
        if by_year is None
        else by_year,
        p_below_limit=outcome.under(scenario.limit_percent / 100).mean(axis=0),
        p_above_last_year=outcome.has_grown.mean(axis=0),
        regions=tuple(area([place]) for place in range(len(fishery.regions))),
        groups={name: area(places) for name, places in fishery.groups.items()},
        effort_without_room=outcome.effort_without_room,
        depletion_as_fitted=None if as_fitted is None else Band.of(as_fitted),
        species=_species(outcome.species) if outcome.species else (),
        sectors=tuple(_sectors(outcome, fishery, scenario)) if fishery.sectors else (),
        eggs=None if eggs is None else Band.of(eggs),
        p_below_egg_limit=None
        if eggs is None
        else outcome.short_of_eggs(scenario.egg_limit_percent / 100).mean(axis=0),
        singles={name: each[:_SINGLES, :horizon].copy() for name, each in paths.items()},
    )


def _sectors(outcome: Outcome, fishery: Fishery, scenario: Scenario) -> Iterator[Area]:
    horizon = len(outcome.years)
    harvest, prices = outcome.harvest.first(horizon), prices_for(fishery, scenario, outcome.years)
    drawn = prices and harvest.sectors and with_drawn_costs(prices, fishery, scenario)
    books = list(sector_accounts(harvest, drawn)) if drawn else []
    for at, (sector, own) in enumerate(zip(fishery.sectors, harvest.by_sector(), strict=True)):
        catch, earns = _all_regions(own.catch), books and sector.own_costs is not None
        yield Area(
            catch=Band.of(catch.mean(axis=1)),
            profit=Band.of(_all_regions(books[at].profit).mean(axis=1)) if earns else None,
            p_closure=float(np.mean(outcome.closed.any(axis=(2, 3)))) * sector.managed,
            effort=Band.of(_all_regions(own.effort).mean(axis=1)),
            catch_by_year=Band.of(catch),
        )


def _all_regions(values: Floats) -> Floats:
    return np.einsum("fyr->fy", values)  # several times quicker than sum() over so short an axis


def _species(mixed: SpeciesOutcome) -> tuple[Species, ...]:
    return tuple(
        Species(
            name,
            float(mixed.f[at]),
            float(mixed.f_if_mixed[at]),
            tuple(mixed.f01[:, at].tolist()),
            float(mixed.over[:, at].mean()),
            Band.of(mixed.depletion[..., at]),
            Band.of(mixed.catch[..., at]),
            {area: float(f[at]) for area, f in mixed.f_elsewhere.items()},
        )
        for at, name in enumerate(mixed.names)
    )


def regret_of(outcome: Outcome, fishery: Fishery, scenario: Scenario) -> Floats | None:
    """The profit lost against managers who knew each season's stock: (futures, years)."""
    if (perfect := outcome.with_perfect_knowledge) is None:
        return None
    if (prices := prices_for(fishery, scenario, outcome.harvest_years)) is None:
        return None
    best, made = (
        accounts_for(each, prices).profit.sum(axis=2) for each in (perfect, outcome.harvest)
    )
    return np.maximum(best - made, 0)[:, : len(outcome.years)]


def _money(accounts: Accounts, outcome: Outcome, fishery: Fishery, scenario: Scenario) -> Money:
    profit, horizon = _all_regions(accounts.profit), len(outcome.years)
    shown, regret = profit[:, :horizon], regret_of(outcome, fishery, scenario)
    return Money(
        profit=Band.of(shown),
        mean_profit=Band.of(shown.mean(axis=1)),
        npv=Band.of(value_of(profit, outcome, scenario)),
        boats=Band.of(_all_regions(accounts.boats[:, :horizon])),
        mean_fixed_costs=float(np.median(_all_regions(accounts.fixed[:, :horizon]).mean(axis=1))),
        regret=None if regret is None else Band.of(regret),
        mean_regret=None if regret is None else Band.of(regret.mean(axis=1)),
    )
