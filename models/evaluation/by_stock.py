"""A mixed fishery's outcome, stock by stock and fleet by fleet."""

from dataclasses import dataclass

import numpy as np

from ..assessments.status import Band
from ..basics.arrays import Floats
from ..management.quotas import NO_CHOKE
from ..outcome import Harvest
from ..scenario import Scenario
from ..stocks import StockFacts, StocksOutcome


@dataclass(frozen=True)
class StockResult:
    """Each is by year. A held stock has no level, and one with no price no value."""

    facts: StockFacts
    limit: float  # its own, unless the lever has moved them all
    depletion: Band | None
    biomass: Band | None
    f: Band | None
    p_below_limit: Floats | None  # under its own
    catch: Band
    landings: Band
    value: Band | None
    quota: Band | None  # NaN in a year that has none
    uncaught: Band
    over_quota: Band
    uncaught_value: Band | None

    @property
    def name(self) -> str:
        return self.facts.name


@dataclass(frozen=True)
class Choke:
    """What stops one fleet. Each is a stock's place, or None where no quota does."""

    first_year: int | None  # most often, over the futures
    usual: int | None  # and over the years too
    shares: Floats  # by stock: how often it is that one
    effort: float  # in the first year of the middle future
    allowed: Floats  # by stock: what its quota would allow then. NaN if the fleet catches none


def stock_results(stocks: StocksOutcome, scenario: Scenario) -> tuple[StockResult, ...]:
    below = stocks.under(scenario.limit_percent / 100).mean(axis=1).max(axis=0)
    has_quota, limits = np.isfinite(stocks.quota), stocks.levels_like(scenario.limit_percent / 100)

    def result(at: int, facts: StockFacts) -> StockResult:
        def band(values: Floats) -> Band | None:
            return None if np.isnan(values[..., at]).all() else Band.of(values[..., at])

        return StockResult(
            facts,
            limits[at],
            depletion=band(stocks.depletion),
            biomass=band(stocks.biomass),
            f=band(stocks.f),
            p_below_limit=None if facts.is_held else below[:, at],
            catch=Band.of(stocks.catch[..., at]),
            landings=Band.of(stocks.landings[..., at]),
            value=band(stocks.value),
            quota=band(np.where(has_quota, stocks.quota, np.nan))
            if has_quota[..., at].any()
            else None,
            uncaught=Band.of(stocks.uncaught[..., at]),
            over_quota=Band.of(stocks.over_quota[..., at]),
            uncaught_value=band(stocks.uncaught_value),
        )

    return tuple(result(at, facts) for at, facts in enumerate(stocks.facts))


def chokes_of(stocks: StocksOutcome, harvest: Harvest) -> tuple[Choke, ...]:
    """By fleet, or one for a fishery that has none."""

    def counts(chokes: np.ndarray) -> Floats:
        return np.bincount(chokes.ravel() - NO_CHOKE, minlength=len(stocks.facts) + 1) / chokes.size

    def commonest(shares: Floats) -> int | None:
        return int(shares.argmax()) + NO_CHOKE if shares.argmax() else None

    first = harvest.first(1)
    efforts = [float(np.median(e.effort.sum(axis=2))) for e in [*first.by_sector()] or [first]]
    by_fleet = zip(np.moveaxis(stocks.chokes, -1, 0), efforts, stocks.allowed.T, strict=True)
    return tuple(
        Choke(
            commonest(counts(own[:, 0])), commonest(counts(own)), counts(own)[1:], effort, allowed
        )
        for own, effort, allowed in by_fleet
    )


def chief_choke(chokes: tuple[Choke, ...]) -> int | None:
    """The stock that stops the most fleets in the first year."""
    stocks = [each.first_year for each in chokes if each.first_year is not None]
    return max(stocks, key=stocks.count, default=None)


def worst_stock(results: tuple[StockResult, ...]) -> StockResult | None:
    """The likeliest to end under its limit or, among equals, the nearest to it."""

    def danger(each: StockResult) -> tuple[float, float]:
        assert each.depletion and each.p_below_limit is not None
        return each.p_below_limit[-1], each.facts.limit / max(each.depletion.median[-1], 1e-12)

    return max((each for each in results if each.depletion), key=danger, default=None)
