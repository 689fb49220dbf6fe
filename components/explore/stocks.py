"""A mixed fishery's headline and tiles, and its tables of stocks and fleets."""

from functools import partial
from typing import Any

from dash import html
from dash.development.base_component import Component

from models.assessments.status import Band, Status
from models.basics.figures import a_year, difference, number, percent
from models.basics.language import (
    listed,
    noted,
    say,
    translated,
)
from models.evaluation.appraisal import Appraisal
from models.evaluation.by_stock import StockResult, worst_stock
from models.fishery import Fishery

from ..layout import tiles
from ..layout.markup import table
from ..layout.tiles import Reading
from ..words import sentences
from ..words.mixed import (
    first_of,
    left_uncaught,
    level_in_the_end,
    over_quota,
    risk_in_the_end,
    total,
)
from ..words.option import decision_in_words
from ..words.stocks import called, cash, marked, scale_of, weight
from ..words.stops import chokes_in, early, stops_of, who_stops
from .regions import compared


def headline(appraisal: Appraisal) -> str:
    fishery, result, status = appraisal.fishery, appraisal.performance, appraisal.status
    decision = decision_in_words(appraisal.scenario, fishery, yardstick=appraisal.yardstick)
    stops, over = stops_of(result, fishery, status), over_quota(result, fishery)
    outcome, more = who_stops(stops), []
    if early(stops):
        # Translators: the stops end with a month, as in "cod stops both fleets in May".
        outcome = say("{stops} {year}", stops=outcome, year=result.years[0])
        more += [say("The catch over quota is {catch}.", catch=over)] if over else []
    elif over:
        outcome = say("{catch} is caught over quota in {year}", catch=over, year=result.years[0])
    if worst := worst_stock(result.stocks):
        more.append(_worst(worst, appraisal))
    elif first_of(total(result, "uncaught")):
        more.append(say("Quota left uncaught: {amount}.", amount=left_uncaught(result, fishery)))
    setting = decision + sentences.changed_outlook(appraisal)
    return " ".join([sentences.with_setting(status, setting, outcome), *more])


def _worst(stock: StockResult, appraisal: Appraisal) -> str:
    assert stock.depletion and stock.p_below_limit is not None
    told, risk = scale_of(stock.facts), float(stock.p_below_limit[-1])
    now, then = stock.facts.level, float(stock.depletion.median[-1])
    certain = noted("{stock} goes from {today} to {level} by {year}")
    likely = noted("{stock} most likely goes from {today} to {level} by {year}")
    if told.brief(now) == told.brief(then):
        certain = noted("{stock} is still near {level} in {year}")
        likely = noted("{stock} most likely is still near {level} in {year}")
    said = translated(
        certain if appraisal.scenario.is_certain else likely,
        # Translators: the subject of a sentence, which goes on "goes from…".
        stock=say("The stock most at risk, {name},", name=called(stock.facts)),
        today=told.brief(now),
        level=told.in_full(then),
        year=appraisal.performance.years[-1],
    )
    if not risk:
        return f"{said}."
    if appraisal.scenario.is_certain:
        return say("{path}, under its limit.", path=said)
    chance = percent(min(risk, 0.999))
    return say("{path} ({chance} risk of being under its limit).", path=said, chance=chance)


def sharing_note(appraisal: Appraisal) -> str:
    """What bears most on the fleets' figures."""
    if over_quota(appraisal.performance, appraisal.fishery):
        return say("What is caught over a quota dies, and earns nothing.")
    if appraisal.scenario.avoidance != "none":
        return say("Avoiding a stock is taken to cost nothing.")
    return say("Fleets keep their shares of each quota, and trade none.")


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
        return Reading(tiles.in_year(title, year), show(own), "", change, detail)

    left = "uncaught_value" if is_priced else "uncaught"
    over = over_quota(appraisal.performance, fishery)
    found = {
        "stops": _stops(appraisal),
        "uncaught": in_first_year(
            left, say("Quota left uncaught"), show, -1, _most_left(appraisal)
        ),
        "over": in_first_year(
            "over_quota", say("Caught over quota"), tonnes, -1, over or say("None")
        ),
    }
    if appraisal.status.has_levels:
        found["stock"] = _stock(appraisal)
    if fishery.costs:
        found["profit"] = tiles.profit_reading(appraisal)
        if not appraisal.status.has_levels:
            title, change = tiles.in_year(say("Fleet profit"), year), found["profit"].change
            found["profit"] = Reading(
                title, found["profit"].value, "", change, say("After all costs")
            )
    else:
        key, title = (
            ("landed_value", say("Value of landings"))
            if is_priced
            else ("landings", say("Landings"))
        )
        detail = (
            say("Before costs, which are not known") if is_priced else say("No prices are known")
        )
        found["profit"] = in_first_year(key, title, show, 1, detail)
    return found


def _most_left(appraisal: Appraisal) -> str:
    stocks = appraisal.performance.stocks
    most = max(stocks, key=lambda each: first_of(each.uncaught_value or each.uncaught))
    if not round(first_of(most.uncaught), 3):
        return (
            say("Every quota is filled")
            if any(e.quota for e in stocks)
            else say("There are no quotas")
        )
    return say(
        "Most of all {stock}: {weight}",
        stock=called(most.facts),
        weight=weight(first_of(most.uncaught), appraisal.fishery),
    )


def _stock(appraisal: Appraisal) -> Reading:
    result = appraisal.performance
    worst = worst_stock(result.stocks)
    usual = next(e for e in appraisal.baseline_performance.stocks if worst and e.name == worst.name)
    assert worst and worst.depletion and usual.depletion
    told = scale_of(worst.facts)
    level, before = (float(each.median[-1]) for each in (worst.depletion, usual.depletion))
    return Reading(
        say("Most at risk: {stock}, in {year}", stock=called(worst.facts), year=result.years[-1]),
        told.figure(level),
        told.after_figure,
        tiles.change_in_level(appraisal, level, before, told),
        say("Best estimate alone")
        if appraisal.scenario.is_certain
        else say("Risk of being under its limit: {chance}", chance=risk_in_the_end(worst)),
    )


def _stops(appraisal: Appraisal) -> Reading:
    runs = (appraisal.performance, appraisal.baseline_performance)
    own, usual = (stops_of(each, appraisal.fishery, appraisal.status) for each in runs)
    stopped, before = early(own), early(usual)
    change = say("This is the status quo")
    if before and not appraisal.is_status_quo:
        change = say("Status quo: {count}, from {month}", count=len(before), month=before[0].month)
    elif not appraisal.is_status_quo:
        change = say("Status quo: {figure}", figure=say("none"))
    detail = say("No quota ends a fleet's year early")
    if stopped:
        chokes = [name for name, _ in chokes_in(own)]
        by = listed(chokes) if len(chokes) <= 2 else say("{count} stocks", count=len(chokes))
        detail = say("By {stocks}, from {month}", stocks=by, month=stopped[0].month)
    title = tiles.in_year(say("Fleets stopped early"), appraisal.performance.years[0])
    return Reading(title, str(len(stopped)), say("of {total}", total=len(own)), change, detail)


def glance(found: dict[str, Reading], appraisal: Appraisal) -> list[Component]:
    figures = {say("Stopped"): f"{found['stops'].value} {found['stops'].unit}"}
    figures[say("Uncaught")] = found["uncaught"].value
    if worst := worst_stock(appraisal.performance.stocks):
        figures = {translated(worst.name)[:12]: level_in_the_end(worst)} | figures
    return tiles.strip(figures)


def stocks_table(appraisal: Appraisal) -> Component:
    fishery, result = appraisal.fishery, appraisal.performance
    stocks, unit, end = result.stocks, fishery.units.catch, result.years[-1]

    def first(band: Band | None) -> str:
        return number(round(first_of(band), 3)) if band and first_of(band) >= 0 else say("none")

    columns = {
        say("Stock"): [marked(each.facts) for each in stocks],
        say("Quota in {year}, {unit}", year=result.years[0], unit=translated(unit)): [
            first(each.quota) for each in stocks
        ],
        say("Catch"): [first(each.catch) for each in stocks],
        say("Over quota"): [first(each.over_quota) for each in stocks],
        say("Uncaught"): [first(each.uncaught) for each in stocks],
    }
    if any(each.uncaught_value for each in stocks):
        columns[say("Its value")] = [
            cash(round(first_of(e.uncaught_value)), fishery) for e in stocks
        ]
    if appraisal.status.has_levels:
        usual = appraisal.baseline_performance.stocks
        today = ["" if e.facts.is_held else scale_of(e.facts).brief(e.facts.level) for e in stocks]
        limits = ["" if e.facts.is_held else scale_of(e.facts).brief(e.limit) for e in stocks]
        columns |= {
            say("Its limit"): limits,
            tiles.in_year(say("Level"), appraisal.status.year): today,
        }
        columns[tiles.in_year(say("Level"), end)] = [*map(level_in_the_end, stocks)]
        columns[say("Risk of being under its limit")] = [*map(risk_in_the_end, stocks)]
        columns[say("Status quo's risk")] = [*map(risk_in_the_end, usual)]
    return table(list(columns), list(zip(*columns.values(), strict=True)), "figures")


def fleets_table(appraisal: Appraisal) -> Component:
    fishery, result = appraisal.fishery, appraisal.performance
    stops = stops_of(result, fishery, appraisal.status)
    pairs = list(zip(result.sectors, appraisal.baseline_performance.sectors, strict=True))
    columns: dict[str, list[Any]] = {
        say("Fleet"): [html.Span(each.fleet) for each in stops],
        say("In {year}", year=result.years[0]): [str(each) for each in stops],
    }
    landed = appraisal.yardstick.taken_in
    catches = [(landed(own).median, landed(usual).median) for own, usual in pairs]
    heading = f"{appraisal.yardstick.taken_title}, {a_year(fishery.units.catch)}"
    money = partial(cash, fishery=fishery)
    columns[heading], columns[say("Change")] = compared(catches, number, partial(number, digits=2))
    key, heading = (
        ("profit", say("Profit a year")) if fishery.costs else ("value", say("Value of landings"))
    )
    earned = [[getattr(each, key) for each in pair] for pair in pairs]
    if any(own for own, _ in earned):
        figures = [own and usual and (own.median, usual.median) for own, usual in earned]
        columns[heading], columns[say("Change") + " "] = compared(figures, money, money)
    return table(list(columns), list(zip(*columns.values(), strict=True)), "figures regions")


def quota_note(appraisal: Appraisal) -> str:
    """For a fishery that is managed by effort, once a stock has a quota."""
    fishery, result = appraisal.fishery, appraisal.performance
    if not any(each.quota for each in result.stocks):
        return ""
    stops = who_stops(stops_of(result, fishery, appraisal.status))
    said = [say("In {year}, {stops}.", year=result.years[0], stops=stops)]
    if over := over_quota(result, fishery):
        said.append(say("The catch over quota is {catch}.", catch=over))
    return " ".join(said)
