"""A mixed fishery's headline, caveat and tiles, and its tables of stocks and fleets."""

from functools import partial
from typing import Any

from dash import html
from dash.development.base_component import Component

from models.assessments.status import Band, Status
from models.basics.figures import a_year, difference, number, percent
from models.evaluation.appraisal import Appraisal
from models.evaluation.by_stock import StockResult, worst_stock
from models.fishery import Fishery

from ..layout import tiles
from ..layout.markup import table
from ..layout.tiles import Reading
from ..words import sentences
from ..words.mixed import (
    first_of,
    held_note,
    left_uncaught,
    level_in_the_end,
    money_note,
    over_quota,
    risk_in_the_end,
    total,
)
from ..words.option import decision_in_words, listed
from ..words.stocks import called, cash, marked, scale_of, weight
from ..words.stops import chokes_in, early, stops_of, who_stops
from .regions import compared


def headline(appraisal: Appraisal) -> str:
    fishery, result, status = appraisal.fishery, appraisal.performance, appraisal.status
    decision = decision_in_words(appraisal.scenario, fishery, yardstick=appraisal.yardstick)
    setting = listed(decision + sentences.changed_outlook(appraisal))
    opening = "With" if status.reliable else f"On this unreliable {sentences.doubted(status)}, with"
    stops = stops_of(result, fishery, status)
    when = f" {result.years[0]}" if early(stops) else ""
    said = f"{opening} {setting}, {who_stops(stops)}{when}."
    if (over := over_quota(result, fishery)) and not early(stops):
        said = f"{opening} {setting}, {over} is caught over quota in {result.years[0]}."
    elif over:
        said += f" The catch over quota is {over}."
    if worst := worst_stock(result.stocks):
        return f"{said} {_worst(worst, appraisal)}"
    if not first_of(total(result, "uncaught")):
        return said
    return f"{said} Quota left uncaught: {left_uncaught(result, fishery)}."


def _worst(stock: StockResult, appraisal: Appraisal) -> str:
    assert stock.depletion and stock.p_below_limit is not None
    told, risk = scale_of(stock.facts), float(stock.p_below_limit[-1])
    now, then = stock.facts.level, float(stock.depletion.median[-1])
    path = f"goes from {told.brief(now)} to {told.in_full(then)} by"
    if told.brief(now) == told.brief(then):
        path = f"is still near {told.in_full(then)} in"
    said = f"{path} {appraisal.performance.years[-1]}"
    if appraisal.scenario.is_certain:
        said += ", under its limit" if risk else ""
    else:
        said = f"most likely {said}"
        said += f" ({percent(min(risk, 0.999))} risk of being under its limit)" if risk else ""
    return f"The stock most at risk, {called(stock.facts)}, {said}."


def caveat(appraisal: Appraisal) -> str:
    """What bears on these figures most."""
    scenario, said = appraisal.scenario, "Fleets keep their shares of each quota, and trade none."
    if over_quota(appraisal.performance, appraisal.fishery):
        said = "What is caught over a quota dies, and earns nothing."
    elif scenario.avoidance != "none":
        said = "Avoiding a stock is taken to cost nothing."
    doubts = [
        held_note(appraisal.status),
        money_note(appraisal.fishery),
        *sentences.cautions(appraisal.status),
    ]
    if appraisal.status.has_levels and scenario.is_certain:
        doubts.append("This is one future, the best estimate: it shows no risk.")
    return " ".join(filter(None, [said, *doubts, *appraisal.status.provisos]))


def tile_terms(fishery: Fishery, status: Status) -> dict[str, str]:
    first = {"stock": "Stock most at risk"} if status.has_levels else {}
    over = {} if status.has_levels else {"over": "Over quota"}
    earned = "Profit" if fishery.costs else "Value landed"
    return {**first, "stops": "Who stops", "uncaught": "Uncaught", **over, "profit": earned}


def readings(appraisal: Appraisal) -> dict[str, Reading]:
    fishery, year = appraisal.fishery, appraisal.performance.years[0]
    money, tonnes = partial(cash, fishery=fishery), partial(weight, fishery=fishery)
    is_priced = "uncaught_value" in appraisal.performance.by_year
    show = money if is_priced else tonnes

    def in_first_year(key: str, title: str, show: Any, better: int, detail: str) -> Reading:
        runs = (appraisal.performance, appraisal.baseline_performance)
        own, usual = (round(first_of(total(each, key)), 3) for each in runs)
        change = tiles.change_from_status_quo(appraisal, difference(own, usual), show, better)
        return Reading(f"{title} in {year}", show(own), "", change, detail)

    left = "uncaught_value" if is_priced else "uncaught"
    over = over_quota(appraisal.performance, fishery)
    found = {
        "stops": _stops(appraisal),
        "uncaught": in_first_year(left, "Quota left uncaught", show, -1, _most_left(appraisal)),
        "over": in_first_year("over_quota", "Caught over quota", tonnes, -1, over or "None"),
    }
    if appraisal.status.has_levels:
        found["stock"] = _stock(appraisal)
    if fishery.costs:
        found["profit"] = tiles.profit_reading(appraisal)
        if not appraisal.status.has_levels:
            title, change = f"Fleet profit in {year}", found["profit"].change
            found["profit"] = Reading(title, found["profit"].value, "", change, "After all costs")
    else:
        key, title = (
            ("landed_value", "Value of landings") if is_priced else ("landings", "Landings")
        )
        detail = "Before costs, which are not known" if is_priced else "No prices are known"
        found["profit"] = in_first_year(key, title, show, 1, detail)
    return found


def _most_left(appraisal: Appraisal) -> str:
    stocks = appraisal.performance.stocks
    most = max(stocks, key=lambda each: first_of(each.uncaught_value or each.uncaught))
    if not round(first_of(most.uncaught), 3):
        return "Every quota is filled" if any(e.quota for e in stocks) else "There are no quotas"
    return f"Most of all {called(most.facts)}: {weight(first_of(most.uncaught), appraisal.fishery)}"


def _stock(appraisal: Appraisal) -> Reading:
    result = appraisal.performance
    worst = worst_stock(result.stocks)
    usual = next(e for e in appraisal.baseline_performance.stocks if worst and e.name == worst.name)
    assert worst and worst.depletion and usual.depletion
    told = scale_of(worst.facts)
    level, before = (float(each.median[-1]) for each in (worst.depletion, usual.depletion))
    return Reading(
        f"Most at risk: {called(worst.facts)}, in {result.years[-1]}",
        told.figure(level),
        told.after_figure,
        tiles.change_in_level(appraisal, level, before, told),
        "Best estimate alone"
        if appraisal.scenario.is_certain
        else f"Risk of being under its limit: {risk_in_the_end(worst)}",
    )


def _stops(appraisal: Appraisal) -> Reading:
    runs = (appraisal.performance, appraisal.baseline_performance)
    own, usual = (stops_of(each, appraisal.fishery, appraisal.status) for each in runs)
    stopped, before = early(own), early(usual)
    change = "This is the status quo"
    if not appraisal.is_status_quo:
        change = f"Status quo: {len(before) or 'none'}"
        change += f", from {before[0].month}" if before else ""
    detail = "No quota ends a fleet's year early"
    if stopped:
        chokes = [name for name, _ in chokes_in(own)]
        by = listed(chokes) if len(chokes) <= 2 else f"{len(chokes)} stocks"
        detail = f"By {by}, from {stopped[0].month}"
    title = f"Fleets stopped early in {appraisal.performance.years[0]}"
    return Reading(title, str(len(stopped)), f"of {len(own)}", change, detail)


def glance(found: dict[str, Reading], appraisal: Appraisal) -> list[Component]:
    figures = {"Stopped": f"{found['stops'].value} {found['stops'].unit}"}
    figures["Uncaught"] = found["uncaught"].value
    if worst := worst_stock(appraisal.performance.stocks):
        figures = {worst.name[:12]: level_in_the_end(worst)} | figures
    return tiles.strip(figures)


def stocks_table(appraisal: Appraisal) -> Component:
    fishery, result = appraisal.fishery, appraisal.performance
    stocks, unit, end = result.stocks, fishery.units.catch, result.years[-1]

    def first(band: Band | None) -> str:
        return number(round(first_of(band), 3)) if band and first_of(band) >= 0 else "none"

    columns = {
        "Stock": [marked(each.facts) for each in stocks],
        f"Quota in {result.years[0]}, {unit}": [first(each.quota) for each in stocks],
        "Catch": [first(each.catch) for each in stocks],
        "Over quota": [first(each.over_quota) for each in stocks],
        "Uncaught": [first(each.uncaught) for each in stocks],
    }
    if any(each.uncaught_value for each in stocks):
        columns["Its value"] = [cash(round(first_of(e.uncaught_value)), fishery) for e in stocks]
    if appraisal.status.has_levels:
        usual = appraisal.baseline_performance.stocks
        today = ["" if e.facts.is_held else scale_of(e.facts).brief(e.facts.level) for e in stocks]
        limits = ["" if e.facts.is_held else scale_of(e.facts).brief(e.limit) for e in stocks]
        columns |= {"Its limit": limits, f"Level in {appraisal.status.year}": today}
        columns[f"Level in {end}"] = [*map(level_in_the_end, stocks)]
        columns["Risk of being under its limit"] = [*map(risk_in_the_end, stocks)]
        columns["Status quo's risk"] = [*map(risk_in_the_end, usual)]
    return table(list(columns), list(zip(*columns.values(), strict=True)), "figures")


def fleets_table(appraisal: Appraisal) -> Component:
    fishery, result = appraisal.fishery, appraisal.performance
    stops = stops_of(result, fishery, appraisal.status)
    pairs = list(zip(result.sectors, appraisal.baseline_performance.sectors, strict=True))
    columns: dict[str, list[Any]] = {
        "Fleet": [html.Span(each.fleet) for each in stops],
        f"In {result.years[0]}": [str(each) for each in stops],
    }
    landed = appraisal.yardstick.taken_in
    catches = [(landed(own).median, landed(usual).median) for own, usual in pairs]
    heading, money = f"Landings, {a_year(fishery.units.catch)}", partial(cash, fishery=fishery)
    columns[heading], columns["Change"] = compared(catches, number, partial(number, digits=2))
    key, heading = ("profit", "Profit a year") if fishery.costs else ("value", "Value of landings")
    earned = [[getattr(each, key) for each in pair] for pair in pairs]
    if any(own for own, _ in earned):
        figures = [own and usual and (own.median, usual.median) for own, usual in earned]
        columns[heading], columns["Change "] = compared(figures, money, money)
    return table(list(columns), list(zip(*columns.values(), strict=True)), "figures regions")


def quota_note(appraisal: Appraisal) -> str:
    """For a fishery that is managed by effort, once a stock has a quota."""
    fishery, result = appraisal.fishery, appraisal.performance
    if not any(each.quota for each in result.stocks):
        return ""
    said = f"In {result.years[0]}, {who_stops(stops_of(result, fishery, appraisal.status))}."
    over = over_quota(result, fishery)
    return f"{said} The catch over quota is {over}." if over else said
