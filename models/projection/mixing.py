"""From the levers on several stocks to a plan of quotas, and from its run to their outcome."""

import warnings
from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from ..basics.arrays import Floats, Indices
from ..basics.names import id_of
from ..errors import InputError
from ..levers import share_in
from ..management.areas import sector_percents
from ..management.quotas import QuotaPlan, StopAt
from ..mixed_levers import WAYS_OF_STOPPING, stock_steps_of
from ..outcome import Outcome
from ..scenario import Scenario
from ..simulation import Run
from ..stocks import StockFacts, StocksOutcome

if TYPE_CHECKING:
    from ..operating_model import OperatingModel

_BY_STOCK = ("biomass", "f", "catch", "landings", "value", "quota", "over_quota", "uncaught")


def place_of(name: str, stocks: Sequence[StockFacts], lever: str) -> int:
    """By its id, or its name as a lever has it."""
    for known in ([each.id for each in stocks], [id_of(e.name) or e.name for e in stocks]):
        if name in known:
            return known.index(name)
    others = ", ".join(WAYS_OF_STOPPING) + ", " if lever == "stop_at" else ""
    raise InputError(
        f"{lever}: there is no stock '{name[:40]}'. Choose from: "
        f"{others}{', '.join(each.id for each in stocks)}."
    )


def by_stock(scenario: Scenario, lever: str, stocks: Sequence[StockFacts]) -> dict[int, str]:
    """Of a lever that has no years: each stock's value, by its place."""
    found: dict[int, str] = {}
    for name, _, level in stock_steps_of(getattr(scenario, lever)):
        found |= dict.fromkeys(
            [place_of(name, stocks, lever)] if name else range(len(stocks)), level
        )
    return found


def avoided(scenario: Scenario, stocks: Sequence[StockFacts]) -> Floats:
    percents = by_stock(scenario, "avoidance", stocks)
    return np.array([float(percents.get(at, 0)) / 100 for at in range(len(stocks))])


def quotas_of(scenario: Scenario, stocks: Sequence[StockFacts], years: Indices) -> Floats:
    """(years, stocks): those that the lever sets. The others are NaN."""
    amounts = np.full((len(years), len(stocks)), np.nan)
    for name, year, level in stock_steps_of(scenario.quota):
        for at in [place_of(name, stocks, "quota")] if name else range(len(stocks)):
            today = stocks[at].last_catch if (own := stocks[at].quota) is None else own
            amount = np.inf if level == "none" else None
            if amount is None:
                amount = share_in(level) * today if level.endswith("%") else float(level)
            amounts[years >= (year or 0), at] = amount
    return amounts


def stop_of(scenario: Scenario, stocks: Sequence[StockFacts]) -> StopAt:
    way = scenario.stop_at
    return way if way in WAYS_OF_STOPPING else place_of(way, stocks, "stop_at")  # type: ignore[return-value]


def quota_plan(
    model: "OperatingModel", scenario: Scenario, in_force: Floats, shares: Floats
) -> QuotaPlan:
    """`in_force` is (years, stocks). A fleet whose effort is set keeps within that."""
    stocks, named = model.outset.stocks, sector_percents(scenario.effort_by_sector)
    stated = quotas_of(scenario, stocks, model.years(scenario, len(in_force)))
    most = [
        1 if each.id in named else scenario.most_effort_percent / 100
        for each in model.fishery.sectors
    ]
    return QuotaPlan(
        amounts=np.where(np.isnan(stated), in_force, stated),
        shares=shares,
        stop_at=stop_of(scenario, stocks),
        most=np.array(most or [scenario.most_effort_percent / 100]),
    )


def check_stocks(model: "OperatingModel", scenario: Scenario) -> None:
    stocks = model.outset.stocks
    quotas_of(scenario, stocks, np.zeros(1, np.intp))
    avoided(scenario, stocks)
    stop_of(scenario, stocks)
    for name, *_ in stock_steps_of(scenario.stock_rule):
        if name and stocks[place_of(name, stocks, "stock_rule")].is_held:
            raise InputError(
                f"stock_rule: {name} has no assessment, so no rule can read it. Set its quota."
            )
    if scenario.years > 1 and all(each.is_held for each in stocks):
        raise InputError(
            "years: no stock here has an assessment, so each is held at today's abundance, which "
            "allows one year only. Use 1."
        )


def with_stocks(
    facts: tuple[StockFacts, ...],
    lead: int | None,
    has_prices: bool,
    outcome: Outcome,
    run: Run,
    power: Floats,
) -> Outcome:
    shown, quotas = len(outcome.years), run.quotas
    assert quotas and quotas.first_allowed is not None

    def by_future(name: str) -> Floats:
        return run.stock.more[f"stocks {name}"][:shown].transpose(2, 0, 1).copy()

    figures = {name: by_future(name) for name in (*_BY_STOCK, "uncaught_value", "needed")}
    for name in () if has_prices else ("value", "uncaught_value"):
        figures[name] *= np.nan
    with warnings.catch_warnings(action="ignore"):  # the middle of two infinite efforts
        allowed = np.quantile(quotas.first_allowed, 0.5, axis=2, method="lower")
    stocks = StocksOutcome(
        facts,
        lead,
        depletion=figures["biomass"] / by_future("unfished"),
        chokes=np.array(np.broadcast_arrays(*quotas.chokes[:shown])).transpose(2, 0, 1),
        allowed=allowed,
        shares=quotas.plan.shares,
        depletion_as_fitted=None,
        **figures,
    )
    return replace(outcome, stocks=stocks)
