"""What a scenario comes to in a fishery of several stocks and quotas."""

from typing import cast

from models.assessments.status import Band, Status
from models.basics.figures import percent
from models.evaluation.by_stock import StockResult
from models.evaluation.performance import Performance
from models.fishery import Fishery

from .option import listed
from .stocks import called, cash, scale_of, weight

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
        what = f"{len(over)} stocks"
    return f"{weight(sum(first_of(each.over_quota) for each in over), fishery)} of {what}"


def level_in_the_end(stock: StockResult) -> str:
    if not stock.depletion:
        return "Held"
    return scale_of(stock.facts).brief(float(stock.depletion.median[-1]))


def risk_in_the_end(stock: StockResult) -> str:
    return "" if stock.p_below_limit is None else percent(float(stock.p_below_limit[-1]))


def held_note(status: Status) -> str:
    held = [called(each) for each in status.stocks if each.is_held]
    if not held:
        return ""
    if not status.has_levels:
        return (
            "No stock here has an assessment, so each is held at today's abundance. This is one "
            "year's catch, and says nothing of what it does to any stock."
        )
    names = listed(held) if len(held) <= _MOST_NAMED else f"{len(held)} stocks"
    return f"Held at today's abundance, with no assessment and so no risk shown: {names}."
