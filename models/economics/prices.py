"""A fishery's prices and costs once the levers have moved them."""

from dataclasses import dataclass, replace
from functools import lru_cache, partial
from typing import Any

import numpy as np

from ..basics.arrays import Floats, Indices, random_stream, yearly_growth
from ..fishery import Costs, Fishery, Sector
from ..scenario import Scenario


@dataclass(frozen=True)
class Prices:
    """Money is per unit of weight or of effort. Arrays broadcast to (futures, years, regions)."""

    price: Floats
    price_at_catch: float
    flexibility: float
    is_linear: bool
    crew_share: Floats
    weight_per_catch: float
    per_weight: Floats
    fuel_per_day: Floats
    other_per_day: Floats
    byproduct_per_day: Floats
    fixed_per_boat: Floats
    days_per_boat: Floats
    fixed_costs: str  # whose count, as the lever names them
    levy: float = 0.0  # a share of the landed value
    sectors: tuple["Prices | None", ...] = ()  # None for one without costs

    def in_year(self, year: int) -> "Prices":
        by_year = {n: each for n, each in vars(self).items() if getattr(each, "ndim", 0) == 2}
        return replace(self, **{name: each[year, None] for name, each in by_year.items()})

    def price_factor(self, catch: Floats) -> Floats:
        """With x = total catch / price_at_catch, x^flexibility, or 1 + flexibility (x − 1)."""
        landed = catch / self.price_at_catch
        if self.is_linear:
            return np.maximum(1 + self.flexibility * (landed - 1), 0)
        return np.where(landed > 0, landed, 1) ** self.flexibility

    def break_even(self, with_fixed_costs: bool, relative_price: Floats | float = 1.0) -> Floats:
        """The catch rate at which a day pays for itself, by year and region.

        (fuel + other [+ fixed / days per boat] − by-product (1 − crew)) /
        (price (1 − crew − levy) − cost per weight).
        It is infinite where a kilogram costs more to land than it fetches.
        """
        kept = 1 - self.crew_share
        daily = self.fuel_per_day + self.other_per_day - self.byproduct_per_day * kept
        if with_fixed_costs:
            daily = daily + self.fixed_per_boat / self.days_per_boat
        margin = self.price * relative_price * (kept - self.levy) - self.per_weight
        return np.where(margin > 0, np.maximum(daily, 0) / np.maximum(margin, 1e-300), np.inf)


def fleet_average(prices: Prices, effort_share: Floats) -> dict[str, float]:
    """Today's costs, averaged over regions so that they add up to the fleet's.

    Daily figures are weighted by each region's effort, and yearly ones by its boats.
    """
    boats = effort_share / prices.days_per_boat
    daily = ("per_weight", "fuel_per_day", "other_per_day", "byproduct_per_day")
    return {name: float(getattr(prices, name)[0] @ effort_share) for name in daily} | {
        "price": prices.price.item(),
        "fixed_per_boat": float(prices.fixed_per_boat[0] @ boats / boats.sum()),
        "days_per_boat": float(1 / boats.sum()),
    }


def prices_for(
    fishery: Fishery, scenario: Scenario, years: Indices | None = None, rise: Floats | None = None
) -> Prices | None:
    """For each of `years`, with cost growth. None for a fishery without costs.

    With no years, they are those of the long run: any schedule's last, and costs that grow only
    by a given `rise`.
    """
    costs = scenario.costs_for(fishery)
    if costs is None:
        return None
    if rise is None:
        rise = np.ones(1) if years is None else cost_growth(scenario, len(years))
    moved = partial(_moved, fishery=fishery, scenario=scenario, years=years, rise=rise)

    def of_sector(sector: Sector) -> Prices | None:
        if (own := sector.own_costs) is None:
            return None
        days = fishery.days_per_boat_of(sector) or costs.days_per_boat
        return moved(costs.model_copy(update=own | {"days_per_boat": days}))

    return replace(moved(costs), sectors=tuple(map(of_sector, fishery.sectors)))


def catch_per_effort(fishery: Fishery) -> float:
    """The managed fleet's, in the last year fished."""
    catch, effort = fishery.last_fished
    return catch / effort * fishery.division.managed_reach


def cost_growth(scenario: Scenario, years: int) -> Floats:
    return yearly_growth(scenario.cost_growth_percent, scenario.trend_years, years)


def _moved(
    costs: Costs, fishery: Fishery, scenario: Scenario, years: Indices | None, rise: Floats
) -> Prices:
    """A cost for a unit of catch is charged on effort, at the last year's catch rate.

    So what a unit of catch costs is that × the last year's stock / the stock.
    """
    running = np.array(costs.other_per_day)
    if costs.cost_per_catch:
        running = running + costs.cost_per_catch * catch_per_effort(fishery)
    growth = np.ones((1, len(fishery.regions))) * rise[:, None]
    fixed = growth ** (scenario.growing_costs == "all") * (1 + scenario.fixed_cost_percent / 100)

    def moved(name: str) -> Floats:
        change = [scenario.final(name)] if years is None else scenario.by_year(name, fishery, years)
        return 1 + np.array(change)[:, None] / 100

    return Prices(
        price=costs.price * moved("price_percent"),
        price_at_catch=costs.price_at_catch or _last_catch(fishery),
        flexibility=scenario.price_flexibility,
        is_linear=costs.price_curve == "linear",
        crew_share=np.array(scenario.crew_share_percent / 100),
        weight_per_catch=fishery.units.weight_per_catch,
        per_weight=growth * costs.per_weight * (1 + scenario.handling_percent / 100),
        fuel_per_day=growth * costs.fuel_per_day * moved("fuel_percent"),
        other_per_day=growth * running * (1 + scenario.other_cost_percent / 100),
        byproduct_per_day=np.full_like(growth, 1 + scenario.byproduct_percent / 100)
        * costs.byproduct_per_day,
        fixed_per_boat=fixed * costs.fixed_per_boat,
        days_per_boat=np.full(len(fishery.regions), 1 + scenario.days_per_boat_percent / 100)
        * (costs.days_per_boat or fishery.stated_cost("days_per_boat")),
        fixed_costs=scenario.fixed_costs,
        levy=scenario.levy_percent / 100,
    )


def with_drawn_costs(
    prices: Prices, fishery: Fishery, scenario: Scenario, copies: int = 1
) -> Prices:
    """Each future's own costs, where the fishery gives intervals for them, `copies` times over.

    A cost is stated + z (end − stated) / 1.96, with the low end for z < 0 and the high end
    otherwise. All regions share z, and a lever moves the whole spread in proportion.
    """
    if scenario.is_certain:
        return prices
    drawn: dict[str, Any] = {}
    for name, interval in (fishery.costs.intervals if fishery.costs else {}).items():
        stated, field = fishery.stated_cost(name), name.removesuffix("_percent")
        ends = (tuple(np.ravel(each).tolist()) for each in (stated, interval.low, interval.high))
        factor = _cost_factors(scenario.seed, name, scenario.futures, copies, *ends)
        drawn[field] = getattr(prices, field) * factor
    sectors = tuple(
        each and with_drawn_costs(each, fishery, scenario, copies) for each in prices.sectors
    )
    prices = replace(prices, **drawn, sectors=sectors)
    return replace(prices, crew_share=np.minimum(prices.crew_share, 1))


@lru_cache(maxsize=32)  # no lever but the seed and the futures changes them
def _cost_factors(
    seed: int, name: str, futures: int, copies: int, *ends: tuple[float, ...]
) -> Floats:
    stated, low, high = map(np.array, ends)
    z = np.tile(random_stream(seed, name).standard_normal((futures, 1, 1)), (copies, 1, 1))
    reach = np.where(z < 0, stated - low, high - stated)
    return np.maximum(1 + z * reach / (1.96 * np.where(stated > 0, stated, np.inf)), 0.01)


def _last_catch(fishery: Fishery) -> float:
    assert fishery.history is not None, "Fishery asks for price_at_catch where there is no history"
    return float(fishery.history.catch[fishery.history.catch > 0][-1])
