"""The levers on several stocks in words, and the names and figures that their screens share."""

from collections.abc import Iterator, Sequence

import numpy as np

from models.basics.figures import exact, in_full, in_unit, money, number
from models.basics.names import within_a_sentence
from models.evaluation.yardstick import Yardstick
from models.fishery import Fishery
from models.levers import share_in
from models.management.rules import RULES
from models.mixed_levers import WAYS_OF_STOPPING, StockStep, stock_steps_of
from models.projection.mixing import by_stock, place_of
from models.scenario import Scenario
from models.stocks import StockFacts

TODAYS_QUOTAS = "today's quotas"
_MOST_SAID = 2  # stocks, of one lever, unless it is told in full


def called(stock: StockFacts) -> str:
    return within_a_sentence(stock.name)


def heading(stock: StockFacts) -> str:
    return stock.name[0].upper() + stock.name[1:]


def marked(stock: StockFacts) -> str:
    return f"{heading(stock)} (held)" if stock.is_held else heading(stock)


def scale_of(stock: StockFacts) -> Yardstick:
    """Its level is told as its own assessment tells it."""
    return Yardstick(stock.status.benchmarks if stock.status else None)


def cash(value: float, fishery: Fishery) -> str:
    return money(value, fishery.currency)


def weight(value: float, fishery: Fishery) -> str:
    return in_unit(number(round(value, 6)), fishery.units.catch)


def up_or_down(change: float) -> str:
    return f"{'up' if change > 0 else 'down'} {number(abs(change), 3)}%"


def _quota(step: StockStep, stocks: Sequence[StockFacts], unit: str) -> str:
    when = f" from {step.year}" if step.year else ""
    stock = stocks[place_of(step.stock, stocks, "quota")] if step.stock else None
    whose = f"{called(stock)} quota" if stock else "every quota"
    if step.level == "none":
        return f"no {whose}{when}" if stock else f"no quotas{when}"
    is_a_share = step.level.endswith("%")
    if not stock:
        level = step.level if is_a_share else in_unit(exact(float(step.level)), unit)
        if is_a_share and (change := 100 * (share_in(level) - 1)):
            return f"{whose} {up_or_down(change)}{when}"
        return f"{whose} at {level}{when}"
    today = stock.last_catch if stock.quota is None else stock.quota
    size = share_in(step.level) * today if is_a_share else float(step.level)
    figure = in_unit(in_full(size), unit)
    if not (stock.quota and size) or np.isclose(size, today):
        return f"{whose} of {figure}{when}"
    return f"{whose} {up_or_down(100 * (size / today - 1))} (to {figure}){when}"


def _stopping(scenario: Scenario, stocks: Sequence[StockFacts], who: str) -> Iterator[str]:
    if scenario.stop_at == "last":
        yield f"{who} fishing on to the last quota"
    elif scenario.stop_at == "never":
        yield f"{who} fishing as usual, whatever the quotas"
    elif scenario.stop_at not in WAYS_OF_STOPPING:
        stock = stocks[place_of(scenario.stop_at, stocks, "stop_at")]
        yield f"{who} stopping only at the {called(stock)} quota"


def stock_decisions(
    scenario: Scenario, fishery: Fishery, stocks: Sequence[StockFacts], whole: bool, plainly: bool
) -> list[str]:
    """A phrase for each. Of many, only the `whole` account names them all."""
    if not stocks:
        return []

    def few(phrases: list[str], together: str) -> list[str]:
        return phrases if whole or len(phrases) <= _MOST_SAID else [together.format(len(phrases))]

    steps = stock_steps_of(scenario.quota)
    quotas = [_quota(step, stocks, fishery.units.catch) for step in steps]
    rules = [
        _rule(stocks[at], rule, plainly)
        for at, rule in by_stock(scenario, "stock_rule", stocks).items()
        if rule != stocks[at].rule and not stocks[at].is_held
    ]
    avoided = [
        f"{percent}% less {called(stocks[at])} for the same effort"
        for at, percent in by_stock(scenario, "avoidance", stocks).items()
        if float(percent)
    ]
    said = few(quotas, "{} changes to the quotas") + few(rules, "new rules for {} stocks")
    if fishery.stocks and not said:
        said.append(TODAYS_QUOTAS if any(e.quota is not None for e in stocks) else "no quotas")
    said += few(avoided, "less of {} stocks for the same effort")
    return [*said, *_stopping(scenario, stocks, "fleets" if fishery.sectors else "the fleet")]


def _rule(stock: StockFacts, rule: str, plainly: bool) -> str:
    if rule == "fixed":
        return f"{called(stock)} quota fixed"
    if plainly:
        return f"{called(stock)} quota going up and down with the stock"
    return f"{called(stock)} quota from the {RULES[rule].name} rule"
