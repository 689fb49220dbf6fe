"""What is worked out for a mixed fishery's fleets, through the cache, and as plain data.

Scripts depend on these keys.
"""

import math
from collections.abc import Callable
from typing import Any, TypeVar

from models.basics.arrays import Floats
from models.evaluation.best_quotas import QuotaSet, best_quotas, has_best_quotas, without_quotas
from models.evaluation.paying_for_a_cut import paying_for_a_cut
from models.evaluation.stock_meys import stock_meys
from models.operating_model import OperatingModel
from models.scenario import Scenario

from . import runs
from .records import Record

Result = TypeVar("Result")


def kept(
    find: Callable[..., Result], model: OperatingModel, scenario: Scenario, *more: Any
) -> Result:
    key = (find.__name__, scenario.model_dump(), more)
    return runs.results_of(model)(key, lambda: find(model, scenario, *more))


def answers_record(model: OperatingModel, scenario: Scenario, trend: bool) -> Record:
    """Each is None where it does not apply."""
    return {
        **_meys(model, scenario, trend),
        "best_quotas": _best(model, scenario) if has_best_quotas(model, scenario) else None,
        "avoidance_to_pay": _paying(model, scenario),
    }


def _meys(model: OperatingModel, scenario: Scenario, trend: bool) -> Record:
    if not (found := stock_meys(model, scenario, trend)):
        return {"mey_by_species": None, "weakest_at_mey": None}
    by_stock = {
        each.facts.name: {
            "catch": each.at_whole.catch,
            "depletion": each.at_whole.level,
            "limit": each.limit,
            "target": each.target,
            "own_mey": each.own and each.own.catch,
            "own_effort": each.own and each.own.effort,
            "own_depletion": each.own and each.own.level,
        }
        for each in found.stocks
    }
    return {"mey_by_species": by_stock, "weakest_at_mey": found.weakest.facts.name}


def _best(model: OperatingModel, scenario: Scenario) -> Record:
    found, stocks = kept(best_quotas, model, without_quotas(model, scenario)), model.outset.stocks

    def by_stock(values: Floats | tuple[int, ...], of_held: bool = True) -> Record:
        return {
            each.name: value if math.isfinite(value) and (of_held or not each.is_held) else None
            for each, value in zip(
                stocks, values if isinstance(values, tuple) else values.tolist(), strict=True
            )
        }

    def figures(own: QuotaSet) -> Record:
        return {
            "quota_by_species": by_stock(own.quotas),
            "risk_by_species": by_stock(own.risks, of_held=False),
            "stops_by_species": by_stock(own.stops),
            "landed": own.landed,
            "uncaught": own.uncaught,
        }

    return {
        "risk_limit": found.risk_limit,
        "risk_counts_from": by_stock(found.counts_from, of_held=False),
        "measure": "value" if found.has_prices else "weight",
        "out_of_reach": [
            e.name for e, flag in zip(stocks, found.out_of_reach, strict=True) if flag
        ],
        "protected_by": {stocks[a].name: stocks[b].name for a, b in found.protected_by.items()},
        "best": found.best and {"quota": found.best.scenario.quota, **figures(found.best)},
        "status_quo": figures(found.today),
    }


def _paying(model: OperatingModel, scenario: Scenario) -> Record | None:
    if not (found := kept(paying_for_a_cut, model, scenario)):
        return None
    by_fleet = zip(model.fishery.sectors, found.fleets, strict=False)  # it may have no sectors
    return {
        "stock": model.outset.stocks[found.stock].name,
        "percent": found.whole.least,
        "percent_by_fleet": {fleet.name: own.least for fleet, own in by_fleet},
        "earnings_status_quo": found.whole.usual,
        "earnings_by_percent": {str(percent): each for percent, each in found.curve.items()},
    }
