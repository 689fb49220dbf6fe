"""The four figures under the headline."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple, cast

from dash import html
from dash.development.base_component import Component

from models.assessments.status import Band, Status
from models.basics.arrays import Floats, Indices
from models.basics.figures import (
    OF_TODAYS,
    a_year,
    amount,
    as_percent,
    difference,
    gap_in,
    in_unit,
    money,
    number,
    percent,
)
from models.basics.language import (
    capitalised,
    noted,
    say,
    translated,
)
from models.evaluation.appraisal import Appraisal
from models.evaluation.yardstick import Yardstick
from models.features import RESERVE
from models.management.limits import Bound
from models.operating_model import OperatingModel

from ..words.glossary import TERMS
from ..words.option import catch_figure
from ..words.parts import binding, titled
from ..words.sentences import chance, from_to
from .markup import help_button, slot

TILES = {"stock": "Stock level", "profit": "Profit", "closure": "Closure", "catch": "Catch"}
_LEAST_POINTS = 0.05


class Verdict(NamedTuple):
    words: str
    is_better: bool


@dataclass(frozen=True)
class Reading:
    title: str
    value: str
    unit: str
    change: str | Verdict
    spread: str


def tile_row(terms: Mapping[str, str] = TILES, glossary: Mapping[str, str] = TERMS) -> Component:
    """An empty tile for each name, with help on its term."""
    return html.Div(
        [
            html.Section(
                [
                    html.Div(className="tile-text", **slot(f"tile-{name}")),
                    html.Span(help_button(term, glossary[term]), **slot(f"help-{name}")),
                ],
                className="tile",
                id=f"tile-{name}",
            )
            for name, term in terms.items()
        ],
        className="tiles",
    )


def in_year(figure: str, year: int) -> str:
    # Translators: a title, as in "Stock level in 2031".
    return say("{figure} in {year}", figure=figure, year=year)


def readings_of(appraisal: Appraisal) -> dict[str, Reading]:
    fishery = appraisal.fishery
    risk = _binding if appraisal.performance.species else _short if fishery.by_catch else _closure
    readings = {
        "stock": _stock(appraisal),
        "profit": _f(appraisal)
        if fishery.by_catch and not fishery.costs
        else profit_reading(appraisal),
        "closure": risk(appraisal),
        "catch": _catch(appraisal),
    }
    if "spr" in appraisal.performance.by_year:
        readings |= {"spr": _spr(appraisal), "size": _size_or_value(appraisal)}
    if appraisal.scenario.is_certain:
        return {
            name: replace(each, spread=say("Best estimate alone"))
            for name, each in readings.items()
        }
    return readings


def terms_for(model: OperatingModel, status: Status) -> dict[str, str]:
    """Explore's tiles, in order. A quota fishery leads with its catch."""
    fishery = model.fishery
    if model.has(RESERVE):
        last = {"profit": "Profit"} if fishery.costs else {"size": "Size or value"}
        return {"stock": "Stock level", "spr": "SPR", "catch": "Landings", **last}
    if fishery.by_catch:
        money = "Profit" if fishery.costs else "F"
        return {
            "catch": "Catch",
            "stock": "Stock level",
            "closure": "Quota not caught",
            "profit": money,
        }
    return TILES | {"closure": "F0.1"} if status.per_recruit else TILES


def glance(appraisal: Appraisal, shown: Mapping[str, str] = TILES) -> list[Component]:
    """A strip for phones, where the tiles are off screen while a lever moves."""
    readings, result = readings_of(appraisal), appraisal.performance
    told, unit = appraisal.yardstick, appraisal.fishery.units.catch
    stock = {say("Stock"): told.brief(result.depletion.median[result.judged])}
    catch = catch_figure(float(told.mean_taken(result).median), appraisal.fishery)
    taken = {told.taken_title: in_unit(catch, unit)}
    if "spr" in shown:
        return strip(stock | {say("SPR"): readings["spr"].value} | taken)
    if appraisal.fishery.by_catch:
        return strip(taken | stock | {say("Not caught"): percent(float(result.p_short.mean()))})
    risk = {say("Closure"): percent(float(result.p_closure.mean()))}
    if result.species:
        risk = {say("Of F0.1"): percent(binding(result).pressure)}
    return strip(stock | {say("Profit"): readings["profit"].value} | risk)


def strip(figures: Mapping[str, str]) -> list[Component]:
    return [html.Span([f"{name} ", html.Strong(value)]) for name, value in figures.items()]


def tile_contents(readings: Mapping[str, Reading]) -> dict[str, list[Component]]:
    return {
        f"tile-{name}": [
            html.H2(reading.title),
            html.P([reading.value, " ", html.Small(reading.unit)], className="tile-value"),
            _change_line(reading.change),
            html.P(reading.spread, className="tile-spread"),
        ]
        for name, reading in readings.items()
    }


def _change_line(change: str | Verdict) -> Component:
    if isinstance(change, str):
        return html.P(change, className="tile-change")
    return html.P(
        change.words, className=f"tile-change verdict-{'pass' if change.is_better else 'failure'}"
    )


def change_from_status_quo(
    appraisal: Appraisal, gap: float, show: Callable[[float], str], better: int = 1
) -> str | Verdict:
    """`better` is the sign of a gap that is for the better."""
    if appraisal.is_status_quo:
        return say("This is the status quo")
    if not gap:
        return say("Same as status quo")
    is_better = gap * better > 0
    if is_better:
        over = noted("Better: {amount} over status quo")
        under = noted("Better: {amount} under status quo")
    else:
        over = noted("Worse: {amount} over status quo")
        under = noted("Worse: {amount} under status quo")
    return Verdict(translated(over if gap > 0 else under, amount=show(abs(gap))), is_better)


def _in_points(appraisal: Appraisal, share: float, usual: float, better: int = 1) -> str | Verdict:
    def show(points: float) -> str:
        figure = f"{points:.0f}" if points >= 1 else number(points, 1)
        return gap_in(figure, OF_TODAYS)

    gap = 100 * float(share - usual)
    return change_from_status_quo(appraisal, gap if abs(gap) >= _LEAST_POINTS else 0, show, better)


def _spread(band: Band, show: Callable[[float], str], at: int = -1) -> str:
    low, high = (show(end.flat[at]) for end in (band.low, band.high))
    return say("8 in 10 futures: {range}", range=from_to(low, high))


def change_in_level(
    appraisal: Appraisal, level: float, usual: float, told: Yardstick
) -> str | Verdict:
    if not told.in_amounts:
        return _in_points(appraisal, level, usual)
    gap = difference(level, usual) * told.whole
    return change_from_status_quo(appraisal, gap, lambda size: f"{number(size, 2)} {told.unit}")


def _stock(appraisal: Appraisal) -> Reading:
    result, at = appraisal.performance, appraisal.performance.judged
    level, baseline = result.depletion.median[at], appraisal.baseline_performance.depletion.median
    told = appraisal.yardstick
    change = change_in_level(appraisal, level, baseline[at], told)
    title = in_year(say("Weakest species") if result.species else told.title, result.years[at])
    return Reading(
        title
        if appraisal.status.carries_over
        else say("Left when {year} closes", year=result.years[at]),
        told.figure(level),
        told.after_figure,
        change,
        _spread(result.depletion, told.figure, at),
    )


def profit_reading(appraisal: Appraisal) -> Reading:
    result, baseline = appraisal.performance.money, appraisal.baseline_performance.money
    costs = appraisal.fishery.costs
    if not (costs and result and baseline):
        needs = say("Needs a price, daily costs, fixed costs and days per boat")
        return Reading(
            say("Fleet profit"), say("Not known"), "", say("No costs have been given"), needs
        )

    def show(value: float) -> str:
        return money(value, costs.currency)

    assumed = appraisal.fishery.costs_basis == "assumed"
    profit = float(result.mean_profit.median)
    return Reading(
        say("Fleet profit, on assumed costs") if assumed else say("Fleet profit"),
        show(profit),
        say("a year, on average"),
        change_from_status_quo(
            appraisal, difference(profit, float(baseline.mean_profit.median)), show
        ),
        _spread(result.mean_profit, show),
    )


def _closure(appraisal: Appraisal) -> Reading:
    result, scenario = appraisal.performance, appraisal.scenario
    share = float(result.p_closure.mean())
    usual = float(appraisal.baseline_performance.p_closure.mean())
    title = (
        say("Early closure somewhere")
        if len(result.regions) > 1
        else say("Chance of early closure")
    )
    change = _in_points(appraisal, share, usual, better=-1)
    if not scenario.can_close_early:
        why = say("No trigger or rule is set")
        if result.planned_closed_by_year.any():
            why = say("Planned closures are not counted")
        elif result.bound.get(Bound.CATCH):
            why = say("A filled catch limit is not counted")
        return Reading(title, say("None"), "", change, why)
    riskiest = _riskiest(result.years, result.p_closure)
    if len(result.regions) > 1:
        risk, place = max((area.p_closure, place) for place, area in enumerate(result.regions))
        name = translated(appraisal.fishery.regions[place].name)
        riskiest = say("Most often {region}: {chance}", region=name, chance=percent(risk))
    return _in_years(title, share, change, riskiest)


def _riskiest(years: Indices, chances: Floats) -> str:
    year, most = years[chances.argmax()], percent(chances.max())
    return say("Riskiest year: {year}, at {chance}", year=year, chance=most)


def _short(appraisal: Appraisal) -> Reading:
    result, scenario = appraisal.performance, appraisal.scenario
    share, usual = (
        float((e.p_short + e.p_closure).mean()) for e in (result, appraisal.baseline_performance)
    )
    change = _in_points(appraisal, share, usual, better=-1)
    title = (
        say("Quota not caught, or closed")
        if scenario.can_close_early
        else say("Quota cannot be caught")
    )
    if scenario.catch_cap is None and not scenario.can_close_early:
        return Reading(
            title, say("No quota"), "", say("None is set"), say("The catch follows the stock")
        )
    detail = _riskiest(result.years, result.p_short)
    if scenario.can_close_early:
        detail = say("Closed in {share} of years", share=percent(float(result.p_closure.mean())))
    return _in_years(title, min(share, 1), change, detail)


def _in_years(title: str, share: float, change: str | Verdict, detail: str) -> Reading:
    fits_the_tile = 0.015 < share < 0.985 or share in (0, 1)
    words = chance(share, "year" if fits_the_tile else "")
    detail = detail if share else say("In none of these futures")
    return Reading(title, capitalised(words), f"({percent(share)})", change, detail)


def _f(appraisal: Appraisal) -> Reading:
    result = appraisal.performance
    at = min(appraisal.scenario.interim_years, appraisal.scenario.years - 1)
    f = cast(Band, result.by_year["f"])
    told = appraisal.yardstick
    fmsy = told.fmsy_is(appraisal.reference.msy.f)
    return Reading(
        in_year(say("Fishing mortality (F)"), result.years[at]),
        number(f.median[at], 2),
        "",
        fmsy if appraisal.status.reliable or told.own else say("Fmsy is not known"),
        _spread(f, lambda value: number(value, 2), at),
    )


def _binding(appraisal: Appraisal) -> Reading:
    first = binding(appraisal.performance)
    rates = {"f": number(first.f), "ceiling": number(first.f01[1])}
    side = say("F {f}, under F0.1 of {ceiling}", **rates)
    if first.pressure > 1:
        side = say("F {f}, over F0.1 of {ceiling}", **rates)
    return Reading(
        say("The species that binds"),
        titled(first),
        "",
        side,
        say("Chance of being over: {chance}", chance=percent(min(max(first.p_over, 1e-3), 0.999))),
    )


def _catch(appraisal: Appraisal) -> Reading:
    told, fishery = appraisal.yardstick, appraisal.fishery
    result, unit = told.mean_taken(appraisal.performance), fishery.units.catch
    catch = float(result.median)
    title = say("Average landings") if told.tells_landings else say("Average catch")
    gap = difference(catch, float(told.mean_taken(appraisal.baseline_performance).median))
    if not told.says_lands:
        title = say("Average catch, with discards")

    def show(value: float) -> str:
        figure = catch_figure(value, fishery)
        return as_percent(figure) if unit.startswith("%") else figure

    return Reading(
        title,
        show(catch),
        a_year(unit).removeprefix("% "),
        change_from_status_quo(appraisal, gap, lambda value: gap_in(amount(value, 2), unit)),
        _spread(result, show),
    )


def _in_the_end(appraisal: Appraisal, key: str) -> tuple[Band, float, float]:
    """A measure by year, with its last middle figure and the status quo's."""
    runs = (appraisal.performance, appraisal.baseline_performance)
    own, usual = (cast(Band, each.by_year[key]) for each in runs)
    return own, float(own.median[-1]), float(usual.median[-1])


def _spr(appraisal: Appraisal) -> Reading:
    band, own, usual = _in_the_end(appraisal, "spr")
    title, change = say("Spawning potential (SPR)"), _in_points(appraisal, own, usual)
    when = say("in {year}", year=appraisal.performance.years[-1])
    return Reading(title, percent(own), when, change, _spread(band, percent))


def _size_or_value(appraisal: Appraisal) -> Reading:
    result, baseline = appraisal.performance, appraisal.baseline_performance
    if result.mean_value and baseline.mean_value:
        today = baseline.first_value
        own, usual = (float(e.median) / today for e in (result.mean_value, baseline.mean_value))
        spread = _spread(result.mean_value, lambda value: percent(value / today))
        change = _in_points(appraisal, own, usual)
        return Reading(say("Average value landed"), percent(own), say("of today's"), change, spread)
    (band, own, usual), unit = _in_the_end(appraisal, "mean_size"), appraisal.fishery.units.length
    title = in_year(say("Mean size kept"), result.years[-1])
    before = say("nothing is kept") if math.isnan(usual) else in_unit(number(usual), unit)
    said = say("Status quo: {figure}", figure=before)
    if appraisal.is_status_quo:
        said = say("This is the status quo")
    if math.isnan(own):
        return Reading(title, say("None"), "", said, capitalised(say("nothing is kept")))
    return Reading(title, number(own), translated(unit), said, _spread(band, number))
