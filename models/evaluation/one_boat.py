"""What an outcome comes to for one boat."""

from dataclasses import dataclass
from itertools import islice
from typing import NamedTuple

import numpy as np

from ..basics.arrays import Floats, over
from ..economics.prices import prices_for, with_drawn_costs
from ..economics.profit import accounts_for, sector_accounts
from ..management.areas import by_sector
from ..operating_model import OperatingModel
from ..outcome import Outcome
from ..scenario import Scenario

Berth = tuple[int | None, int | None]  # a sector and a zone; None for the whole


def berths(model: OperatingModel) -> list[Berth]:
    """Those in which a boat with costs could be. The first is the usual one."""
    fishery = model.fishery
    earning = [
        at for at, e in enumerate(fishery.sectors) if e.own_costs is not None and e.boats != 0
    ]
    zones = [None, *range(len(fishery.regions) * (len(fishery.regions) > 1))]
    sectors: list[int | None] = [*earning] or [None]
    return [(sector, zone) for sector in sectors for zone in zones]


class BoatYears(NamedTuple):
    """An average boat's, each as (futures, years)."""

    days: Floats
    landed: Floats  # in weight
    revenue: Floats
    margin: Floats  # profit before fixed costs
    fixed: Floats

    @property
    def profit(self) -> Floats:
        return self.margin - self.fixed


def boat_years(
    outcome: Outcome, model: OperatingModel, scenario: Scenario, berth: Berth
) -> BoatYears:
    """Today's boats all share the fishing, but for any that are bought back or choose to leave.

    A boat that keeps to one zone gains no days from those that move into it.
    """
    (sector, zone), fishery = berth, model.fishery
    harvest = outcome.harvest.first(len(outcome.years))
    prices = prices_for(fishery, scenario, outcome.years)
    assert prices, "only a fishery with costs has boats"
    prices = with_drawn_costs(prices, fishery, scenario)
    shares, each = model.habits.split.sum(axis=0), fishery.stated_cost("days_per_boat")
    if sector is None:
        books = accounts_for(harvest, prices)
    else:
        books = next(islice(sector_accounts(harvest, prices), sector, None))
        harvest, shares = (
            next(islice(harvest.by_sector(), sector, None)),
            fishery.division.effort[sector],
        )
        each = np.array(fishery.days_per_boat_of(fishery.sectors[sector]) or each)
        prices = prices.sectors[sector] or prices
    if (boats := harvest.boats) is None:  # outside the caps
        level = by_sector(scenario.effort_by_sector, fishery)[sector] or 1
        boats = harvest.planned_effort / level / each
    own: Floats | float = 1.0
    if zone is not None:
        here, usual = np.arange(len(shares)) == zone, shares / each
        boats = boats.sum(axis=-1, keepdims=True) * over(usual, usual.sum(keepdims=True)) * here
        own = here * np.minimum(over(harvest.planned_effort, harvest.effort), 1)
    flows = (harvest.effort, harvest.landings * prices.weight_per_catch, books.revenue)
    count, *totals = (
        np.broadcast_to(values, harvest.catch.shape).sum(axis=2)
        for values in (
            boats,
            *(own * each for each in (*flows, books.profit_before_fixed)),
            boats * prices.fixed_per_boat,
        )
    )
    return BoatYears(*(over(total, count) for total in totals))


@dataclass(frozen=True)
class BoatOutlook:
    """Few enough futures to send to a phone."""

    days: Floats  # by year, in the middle future
    landed: Floats
    catch_rate: float  # in the first year's
    futures: Floats  # (years, futures, the fields of BoatYears)


def outlook_of(years: BoatYears, count: int) -> BoatOutlook:
    """Each year's futures at evenly spaced quantiles of profit. An odd `count` has the median."""
    order = years.profit.argsort(axis=0)
    places = (len(order) - 1) * (np.arange(count) + 0.5) / count
    below, above = (
        np.take_along_axis(np.array(years), order[rounding(places).astype(int)][None], axis=1)
        for rounding in (np.floor, np.ceil)
    )
    between = below + (above - below) * (places % 1)[:, None]
    rate = np.median(over(years.landed[:, 0], years.days[:, 0]))
    return BoatOutlook(
        np.median(years.days, axis=0), np.median(years.landed, axis=0), float(rate), between.T
    )
