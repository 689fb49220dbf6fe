"""What an outcome comes to for one boat."""

import numpy as np

from ..basics.arrays import Floats, over
from ..economics.prices import prices_for
from ..management.areas import by_sector
from ..operating_model import OperatingModel
from ..outcome import Outcome
from ..scenario import Scenario

Berth = tuple[int | None, int | None]  # a sector and a zone; None for the whole


def berths(model: OperatingModel) -> list[Berth]:
    """Those in which a boat with costs could be. The first is the usual one."""
    fishery = model.fishery
    earning = [at for at, each in enumerate(fishery.sectors) if each.own_costs is not None]
    zones = [None, *range(len(fishery.regions) * (len(fishery.regions) > 1))]
    sectors: list[int | None] = [*earning] or [None]
    return [(sector, zone) for sector in sectors for zone in zones]


def boat_days(outcome: Outcome, model: OperatingModel, scenario: Scenario, berth: Berth) -> Floats:
    """What one of its usual days brings an average boat, over the horizon: (4, futures).

    Today's boats all share the fishing, but for any that are bought back or choose to leave. The
    rows are the days fished, the weight landed, that weight times its relative price, and the days
    times their relative fuel cost. Those two are relative to where any schedule ends.

    A boat that keeps to one zone gains no days from those that move into it.
    """
    (sector, zone), fishery = berth, model.fishery
    final, harvest = prices_for(fishery, scenario), outcome.harvest.first(len(outcome.years))
    level = scenario.model_copy(update={"cost_growth_percent": 0})
    prices, landed = prices_for(fishery, level, outcome.years), harvest.catch
    assert final and prices, "only a fishery with costs has boats"
    shares, each = model.usual_split.sum(axis=0), fishery.stated_cost("days_per_boat")
    if sector is not None:
        harvest, shares = list(harvest.by_sector())[sector], fishery.division.effort[sector]
        each = np.array((fishery.sectors[sector].own_costs or {}).get("days_per_boat", each))
    if harvest.boats is None:  # outside the caps
        usual = harvest.planned_effort / (
            by_sector(scenario.effort_by_sector, fishery)[sector] or 1
        )
    else:
        usual = harvest.boats * each
    own: Floats | float = 1.0
    if zone is not None:
        here = np.arange(len(shares)) == zone
        usual = usual.sum(axis=-1, keepdims=True) * over(shares, shares.sum(keepdims=True)) * here
        own = here * np.minimum(over(harvest.planned_effort, harvest.effort), 1)
    factor = prices.price_factor(landed.sum(axis=-1, keepdims=True)) * prices.price / final.price
    days, *rows = (
        np.broadcast_to(values, harvest.catch.shape).sum(axis=(1, 2))
        for values in (
            usual,
            own * harvest.effort,
            own * harvest.catch * prices.weight_per_catch,
            own * harvest.valued_catch * prices.weight_per_catch * factor,
            own * harvest.effort * over(prices.fuel_per_day, final.fuel_per_day, 1.0),
        )
    )
    return np.array([over(values, days) for values in rows])
