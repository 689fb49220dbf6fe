"""What a scenario comes to in a fishery of several stocks and quotas."""

import math
from typing import cast

from models.assessments.status import Band, Status
from models.basics.figures import number, percent
from models.basics.language import listed, say
from models.evaluation.by_stock import StockResult
from models.evaluation.comparison import Comparison
from models.evaluation.performance import Performance
from models.fishery import Fishery

from .stocks import called, cash, marked, scale_of, weight

_WORTH_SAYING = 0.005  # of a stock's catch
_MOST_NAMED = 3


def first_of(band: Band | None) -> float:
    """The middle future's first year."""
    return float(band.median[0]) if band else 0.0


def total(result: Performance, key: str) -> Band | None:
    """Of all the stocks, by year."""
    return cast(Band | None, result.by_year.get(key))


def left_uncaught(result: Performance, fishery: Fishery) -> str:
    """In the first year: in money or, with no prices, by weight."""
    if value := total(result, "uncaught_value"):
        return cash(round(first_of(value)), fishery)
    return weight(first_of(total(result, "uncaught")), fishery)


def over_quota(result: Performance, fishery: Fishery) -> str:
    """In the first year, as in "1,200 t of cod". It is blank if there is none of note."""
    over = [e for e in result.stocks if first_of(e.over_quota) > _WORTH_SAYING * first_of(e.catch)]
    if not over:
        return ""
    what = listed([called(each.facts) for each in over])
    if len(over) >= _MOST_NAMED:
        what = say("{count} stocks", count=len(over))
    caught = weight(sum(first_of(each.over_quota) for each in over), fishery)
    return say("{weight} of {stocks}", weight=caught, stocks=what)


def level_in_the_end(stock: StockResult) -> str:
    if not stock.depletion:
        # Translators: of a stock that is held at today's abundance.
        return say("Held")
    return scale_of(stock.facts).brief(float(stock.depletion.median[-1]))


def risk_in_the_end(stock: StockResult) -> str:
    return "" if stock.p_below_limit is None else percent(float(stock.p_below_limit[-1]))


def held_note(status: Status) -> str:
    held = [called(each) for each in status.stocks if each.is_held]
    if not held:
        return ""
    if not status.has_levels:
        return say(
            "No stock here has an assessment, so each is held at today's abundance. This is one "
            "year's catch, and says nothing of what it does to any stock."
        )
    names = listed(held) if len(held) <= _MOST_NAMED else say("{count} stocks", count=len(held))
    return say(
        "Held at today's abundance, with no assessment and so no risk shown: {stocks}.",
        stocks=names,
    )


def shows_quotas(comparison: Comparison) -> bool:
    """A fishery that is managed by effort shows its stocks' only once some option sets one."""
    stocks = (each for entry in comparison.entries for each in entry.performance.stocks)
    return bool(comparison.fishery.stocks) or any(each.quota for each in stocks)


def caught_of_quota(stock: StockResult, fishery: Fishery) -> str:
    """In the first year, as in "1,630 of 1,650 t"."""
    caught, quota = first_of(stock.catch), first_quota(stock)
    if quota == math.inf:
        return say("{weight}, with no quota", weight=weight(caught, fishery))
    return say("{caught} of {quota}", caught=number(round(caught, 6)), quota=weight(quota, fishery))


def first_quota(stock: StockResult) -> float:
    """It is infinite for none."""
    quota = first_of(stock.quota) if stock.quota else math.nan
    return quota if math.isfinite(quota) else math.inf


def stock_rows(comparison: Comparison) -> list[tuple[str, list[str]]]:
    """Each stock under each option, as `stocks_key` describes it."""
    if not shows_quotas(comparison):
        return []

    def cell(stock: StockResult) -> str:
        caught = caught_of_quota(stock, comparison.fishery)
        if stock.facts.is_held:
            return caught
        return f"{level_in_the_end(stock)}, risk {risk_in_the_end(stock)}\n{caught}"

    by_stock = zip(*(entry.performance.stocks for entry in comparison.entries), strict=True)
    return [(marked(own[0].facts), [*map(cell, own)]) for own in by_stock]


def stocks_key(comparison: Comparison) -> str:
    first, last = comparison.entries[0].performance.years[[0, -1]]
    said = f"Each stock's catch in {first}, against its quota."
    if comparison.status.has_levels:
        said = (
            f"Each stock's level in {last}, in the middle future, and the risk that it is then "
            f"under its own limit. Beneath is its catch in {first}, against its quota."
        )
    return f"{said} {held_note(comparison.status)}".strip()


def money_note(fishery: Fishery) -> str:
    if fishery.costs or not fishery.has_stock_prices:
        return ""
    return say("Money is in the currency of the stocks' prices, before any cost.")
