"""An outcome, priced and scored. The page and the command line both show these numbers."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, Generic, TypeVar, cast

import numpy as np

from ..assessments.status import Band
from ..basics.arrays import Flags, Floats, Indices
from ..basics.giving_way import give_way
from ..economics.prices import prices_for, with_drawn_costs
from ..economics.profit import sector_accounts, value_of
from ..fishery import Fishery
from ..management.limits import Bound
from ..outcome import Outcome, SpeciesOutcome
from ..scenario import Scenario
from .by_stock import Choke, StockResult, chokes_of, stock_results
from .measures import MEASURES, Projection

_SINGLES = 3
Figures = TypeVar("Figures")


@dataclass(frozen=True)
class Money:
    profit: Band  # by year
    mean_profit: Band  # of each future's yearly mean over the horizon
    npv: Band
    boats: Band | None  # by year, if it is known how many there are
    mean_fixed_costs: float
    regret: Band | None = None  # by year: the profit lost against perfect knowledge
    mean_regret: Band | None = None
    ends_in_loss: bool = False  # in the middle future, in the years that the NPV holds for ever


@dataclass(frozen=True)
class Area:
    """A region, a group of them, or a sector. Figures are yearly means over the horizon."""

    catch: Band
    profit: Band | None
    p_closure: float  # anywhere in it, in a year taken at random
    effort: Band | None = None
    catch_by_year: Band | None = None  # of a sector
    landings: Band | None = None  # where some of its catch may be discarded
    landings_by_year: Band | None = None  # of a sector
    effort_by_year: Band | None = None
    kept_per_trip: Band | None = None  # by year, of a sector whose trips are known
    depletion: Band | None = None  # of a zone, by year
    value: Band | None = None  # of a fleet's landings of several stocks, where it has no costs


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


class _ByYear(Generic[Figures]):
    """A measure that screens read as an attribute. It is None where it does not apply."""

    def __set_name__(self, owner: type, key: str) -> None:
        self._key = key

    def __get__(self, performance: "Performance", owner: type) -> Figures:
        return cast(Figures, performance.by_year.get(self._key))


@dataclass(frozen=True)
class Performance:
    """Bands and chances run by year unless named otherwise. Chances are shares of futures."""

    years: Indices
    judged: int  # the place of the year that the stock is judged by
    by_year: dict[str, Band | Floats]  # each measure that applies, by its key
    mean_catch: Band
    mean_landings: Band  # the same, where no discards are known
    money: Money | None
    p_closed: Floats  # (years, periods, regions)
    planned_closed: Flags  # (periods, regions), in every year
    planned_closed_by_year: Flags
    regions: tuple[Area, ...]
    groups: dict[str, Area]
    species: tuple[Species, ...] = ()
    stocks: tuple[StockResult, ...] = ()
    chokes: tuple[Choke, ...] = ()  # by fleet
    effort_without_room: Floats | None = None  # by year
    depletion_as_fitted: Band | None = None  # had the futures not been calibrated
    sectors: tuple[Area, ...] = ()
    bound: dict[Bound, float] = field(default_factory=dict)  # the share of years that each set
    singles: dict[str, Floats] = field(default_factory=dict)  # the first few futures, whole
    mean_value: Band | None = None  # of the landings, where it follows size and there are no costs
    kept_per_trip: Band | None = None  # by year, where there are no sectors and trips are known

    biomass = _ByYear[Band]()
    depletion = _ByYear[Band]()
    catch = _ByYear[Band]()
    effort = _ByYear[Band]()
    catch_rate = _ByYear[Band]()
    eggs = _ByYear[Band | None]()
    p_closure = _ByYear[Floats]()  # anywhere, at any time in the year
    p_short = _ByYear[Floats]()
    p_below_limit = _ByYear[Floats]()
    p_above_last_year = _ByYear[Floats]()
    p_below_egg_limit = _ByYear[Floats | None]()

    @property
    def landings(self) -> Band:
        return cast(Band, self.by_year.get("landings", self.catch))

    @property
    def first_value(self) -> float:
        """Of the first year's landings. The status quo's stands for today's."""
        return float(cast(Band, self.by_year.get("value", self.landings)).median[0]) or np.nan

    @property
    def has_no_boats(self) -> bool:
        """In any year of the middle future."""
        return bool(self.money and self.money.boats and self.money.boats.median.max() < 0.5)

    @property
    def gloomier_fit(self) -> Band | None:
        """That, if the outlook is kinder by a point or more in any year."""
        own = self.depletion_as_fitted
        return own if own and (self.depletion.median - own.median).max() >= 0.01 else None


def performance_of(
    outcome: Outcome, fishery: Fishery, scenario: Scenario, by_sector: bool = True
) -> Performance:
    run, horizon = Projection(outcome, fishery, scenario), len(outcome.years)
    futures = {}
    for key, measure in MEASURES.items():
        give_way()
        if (found := measure.get(run)) is not None:
            futures[key] = np.asarray(found, float)
    by_year = {
        key: each.mean(axis=0) if MEASURES[key].kind == "chance" else Band.of(each)
        for key, each in futures.items()
    }
    shut, as_fitted = np.asarray(outcome.closed.any(axis=2)), outcome.depletion_as_fitted

    def yearly(values: Floats) -> Floats:
        return np.einsum("fyr->fr", values[:, :horizon]) / horizon

    mean_catch, mean_effort = yearly(outcome.harvest.catch), yearly(outcome.harvest.effort)
    mean_landed = None if outcome.harvest.discards is None else yearly(outcome.harvest.landings)
    mean_profit = yearly(run.accounts.profit) if run.accounts else None

    def area(regions: list[int]) -> Area:
        money = None if mean_profit is None else Band.of(mean_profit[:, regions].sum(axis=1))
        closed = shut[..., regions].any(axis=2).mean()
        catch, effort = (Band.of(x[:, regions].sum(axis=1)) for x in (mean_catch, mean_effort))
        levels = outcome.zone_depletion if len(regions) == 1 else None
        own = None if levels is None else Band.of(levels[..., regions[0]])
        landed = None if mean_landed is None else Band.of(mean_landed[:, regions].sum(axis=1))
        return Area(catch, money, closed, effort, landings=landed, depletion=own)

    planned = outcome.planned_closed_by_year
    if planned is None:
        planned = np.tile(outcome.planned_closed, (horizon, 1, 1))
    paths = {"stock": "depletion", "catch": "catch", "landings": "landings", "profit": "profit"}
    return Performance(
        years=outcome.years,
        judged=outcome.judged,
        by_year=by_year,
        mean_catch=Band.of(futures["catch"].mean(axis=1)),
        mean_landings=Band.of(futures.get("landings", futures["catch"]).mean(axis=1)),
        mean_value=Band.of(futures["value"].mean(axis=1)) if "value" in futures else None,
        kept_per_trip=None if fishery.sectors else _kept_per_trip(outcome, 0),
        money=_money(run, futures, by_year),
        p_closed=outcome.closed.mean(axis=0),
        planned_closed=outcome.planned_closed,
        planned_closed_by_year=planned,
        regions=tuple(area([place]) for place in range(len(fishery.regions))),
        groups={name: area(places) for name, places in fishery.groups.items()},
        effort_without_room=outcome.effort_without_room,
        depletion_as_fitted=None if as_fitted is None else Band.of(as_fitted),
        species=_species(outcome.species) if outcome.species else (),
        stocks=stock_results(outcome.stocks, scenario) if outcome.stocks else (),
        chokes=chokes_of(outcome.stocks, outcome.harvest) if outcome.stocks else (),
        sectors=tuple(_sectors(run)) if fishery.sectors and by_sector else (),
        bound=_bound(outcome, scenario.interim_years),
        singles={n: futures[key][:_SINGLES].copy() for n, key in paths.items() if key in futures},
    )


def _bound(outcome: Outcome, interim_years: int) -> dict[Bound, float]:
    """Over the years that the decision is for."""
    decided = None if outcome.bound is None else outcome.bound[:, interim_years:]
    if decided is None or not decided.size:
        return {}
    counts = np.bincount(decided.ravel(), minlength=len(Bound))
    return {each: float(counts[each] / decided.size) for each in Bound}


def _kept_per_trip(outcome: Outcome, sector: int) -> Band | None:
    kept = outcome.kept_per_trip
    return None if kept is None or np.isnan(kept[0, 0, sector]) else Band.of(kept[..., sector])


def _sectors(run: Projection) -> Iterator[Area]:
    outcome, fishery, scenario = run.outcome, run.fishery, run.scenario
    horizon = len(outcome.years)
    harvest, prices = outcome.harvest.first(horizon), prices_for(fishery, scenario, outcome.years)
    drawn = prices and harvest.sectors and with_drawn_costs(prices, fishery, scenario)
    accounts = sector_accounts(harvest, drawn) if drawn else [None] * len(fishery.sectors)
    is_valued = not prices and MEASURES["landed_value"].get(run) is not None
    each_sector = zip(fishery.sectors, harvest.by_sector(), accounts, strict=True)
    for place, (sector, own, books) in enumerate(each_sector):
        catch, earning = run.total(own.catch), None if sector.own_costs is None else books
        landed = None if own.discards is None else run.total(own.landings)
        effort = run.total(own.effort)
        yield Area(
            catch=Band.of(catch.mean(axis=1)),
            profit=Band.of(run.total(earning.profit).mean(axis=1)) if earning else None,
            p_closure=float(np.mean(outcome.closed.any(axis=(2, 3)))) if sector.managed else 0.0,
            effort=Band.of(effort.mean(axis=1)),
            catch_by_year=Band.of(catch),
            landings=None if landed is None else Band.of(landed.mean(axis=1)),
            landings_by_year=None if landed is None else Band.of(landed),
            effort_by_year=None if sector.own_costs is not None else Band.of(effort),
            kept_per_trip=_kept_per_trip(outcome, place),
            value=Band.of(run.total(own.valued_catch).mean(axis=1)) if is_valued else None,
        )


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


def _money(run: Projection, futures: dict[str, Floats], by_year: dict[str, Any]) -> Money | None:
    if not (accounts := run.accounts):
        return None
    regret = futures.get("regret")
    return Money(
        profit=by_year["profit"],
        mean_profit=Band.of(futures["profit"].mean(axis=1)),
        npv=Band.of(value_of(accounts, run.outcome, run.scenario)),
        boats=by_year.get("boats"),
        mean_fixed_costs=float(np.median(run.total(accounts.fixed).mean(axis=1))),
        regret=by_year.get("regret"),
        mean_regret=None if regret is None else Band.of(regret.mean(axis=1)),
        ends_in_loss=bool(np.median(accounts.profit[:, run.outcome.held].sum(axis=(1, 2))) < 0),
    )
