"""The levers on several stocks in words, and the names and figures that their screens share."""

from collections.abc import Iterator, Sequence

import numpy as np

from models.basics.figures import as_percent, exact, in_full, in_unit, money, number
from models.basics.language import capitalised, noted, say, translated, with_marks
from models.basics.names import within_a_sentence
from models.evaluation.yardstick import Yardstick
from models.fishery import Fishery
from models.levers import share_in
from models.management.rules import RULES
from models.mixed_levers import WAYS_OF_STOPPING, StockStep, stock_steps_of
from models.projection.mixing import by_stock, place_of
from models.scenario import Scenario
from models.stocks import StockFacts

from .limits import from_year

_MOST_SAID = 2  # stocks, of one lever, unless it is told in full


def called(stock: StockFacts) -> str:
    return within_a_sentence(translated(stock.name))


def heading(stock: StockFacts) -> str:
    return capitalised(translated(stock.name))


def marked(stock: StockFacts) -> str:
    # Translators: it has no assessment, and so is held at today's abundance.
    return say("{stock} (held)", stock=heading(stock)) if stock.is_held else heading(stock)


def scale_of(stock: StockFacts) -> Yardstick:
    """Its level is told as its own assessment tells it."""
    return Yardstick(stock.status.benchmarks if stock.status else None)


def cash(value: float, fishery: Fishery) -> str:
    return money(value, fishery.currency)


def weight(value: float, fishery: Fishery) -> str:
    return in_unit(number(round(value, 6)), fishery.units.catch)


def up_or_down(change: float, digits: int = 3) -> str:
    share = as_percent(number(abs(change), digits))
    # Translators: it follows nouns of any gender and number, as in "fuel cost up 50%".
    return say("up {share}", share=share) if change > 0 else say("down {share}", share=share)


def _every_quota(level: str, unit: str) -> str:
    if level == "none":
        return say("no quotas")
    if not level.endswith("%"):
        return say("every quota at {level}", level=in_unit(exact(float(level)), unit))
    if change := 100 * (share_in(level) - 1):
        # Translators: {change} is as "up 15%".
        return say("every quota {change}", change=up_or_down(change))
    return say("every quota at {level}", level=as_percent(with_marks(level[:-1])))


def _quota(step: StockStep, stocks: Sequence[StockFacts], unit: str) -> str:
    if not step.stock:
        return _every_quota(step.level, unit)
    stock = stocks[place_of(step.stock, stocks, "quota")]
    if step.level == "none":
        return say("no {stock} quota", stock=called(stock))
    today = stock.last_catch if stock.quota is None else stock.quota
    size = share_in(step.level) * today if step.level.endswith("%") else float(step.level)
    figure = in_unit(in_full(size), unit)
    if not (stock.quota and size) or np.isclose(size, today):
        return say("{stock} quota of {figure}", stock=called(stock), figure=figure)
    change = up_or_down(100 * (size / today - 1))
    # Translators: as in "cod quota up 15% (to 1,900 t)".
    return say(
        "{stock} quota {change} (to {figure})", stock=called(stock), change=change, figure=figure
    )


def _stopping(scenario: Scenario, stocks: Sequence[StockFacts], fishery: Fishery) -> Iterator[str]:
    who = say("fleets") if fishery.sectors else say("the fleet")
    if scenario.stop_at == "last":
        # Translators: {who} is "fleets" or "the fleet", and the phrase follows "with".
        yield say("{who} fishing on to the last quota", who=who)
    elif scenario.stop_at == "never":
        yield say("{who} fishing as usual, whatever the quotas", who=who)
    elif scenario.stop_at not in WAYS_OF_STOPPING:
        stock = stocks[place_of(scenario.stop_at, stocks, "stop_at")]
        yield say("{who} stopping only at the {stock} quota", who=who, stock=called(stock))


def stock_decisions(
    scenario: Scenario, fishery: Fishery, stocks: Sequence[StockFacts], whole: bool, plainly: bool
) -> list[str]:
    """A phrase for each. Of many, only the `whole` account names them all."""
    if not stocks:
        return []

    def few(phrases: list[str], together: str) -> list[str]:
        if whole or len(phrases) <= _MOST_SAID:
            return phrases
        return [translated(together, count=len(phrases))]

    steps = stock_steps_of(scenario.quota)
    quotas = [from_year(_quota(step, stocks, fishery.units.catch), step.year) for step in steps]
    rules = [
        _rule(stocks[at], rule, plainly)
        for at, rule in by_stock(scenario, "stock_rule", stocks).items()
        if rule != stocks[at].rule and not stocks[at].is_held
    ]
    avoided = [
        say(
            "{share} less {stock} for the same effort",
            share=as_percent(exact(float(percent))),
            stock=called(stocks[at]),
        )
        for at, percent in by_stock(scenario, "avoidance", stocks).items()
        if float(percent)
    ]
    said = few(quotas, noted("{count} changes to the quotas"))
    said += few(rules, noted("new rules for {count} stocks"))
    if fishery.stocks and not said:
        has_quotas = any(each.quota is not None for each in stocks)
        said.append(say("today's quotas") if has_quotas else say("no quotas"))
    said += few(avoided, noted("less of {count} stocks for the same effort"))
    return [*said, *_stopping(scenario, stocks, fishery)]


def _rule(stock: StockFacts, rule: str, plainly: bool) -> str:
    if rule == "fixed":
        return say("{stock} quota fixed", stock=called(stock))
    if plainly:
        return say("{stock} quota going up and down with the stock", stock=called(stock))
    name = translated(RULES[rule].name)
    return say("{stock} quota from the {name} rule", stock=called(stock), name=name)
