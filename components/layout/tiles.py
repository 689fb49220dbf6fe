"""The four figures under the headline."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple, cast

from dash import html
from dash.development.base_component import Component

from models.assessments.status import Band, Status
from models.basics.figures import (
    a_year,
    amount,
    difference,
    gap_in,
    in_unit,
    money,
    number,
    percent,
)
from models.evaluation.appraisal import Appraisal
from models.evaluation.yardstick import Yardstick
from models.features import RESERVE
from models.management.limits import Bound
from models.operating_model import OperatingModel

from ..words.glossary import TERMS
from ..words.option import catch_figure
from ..words.parts import binding, titled
from ..words.sentences import chance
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
                    help_button(term, glossary[term]),
                ],
                className="tile",
                id=f"tile-{name}",
            )
            for name, term in terms.items()
        ],
        className="tiles",
    )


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
            name: replace(each, spread="Best estimate alone") for name, each in readings.items()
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
    figures = {
        "Stock": appraisal.yardstick.brief(result.depletion.median[result.judged]),
        "Profit": readings["profit"].value,
        "Closure": percent(float(appraisal.performance.p_closure.mean())),
    }
    taken = appraisal.yardstick.taken.capitalize()
    catch = in_unit(readings["catch"].value.removesuffix("%"), appraisal.fishery.units.catch)
    if "spr" in shown:
        return strip({"Stock": figures["Stock"], "SPR": readings["spr"].value, taken: catch})
    if appraisal.fishery.by_catch:
        figures = {taken: catch} | figures
        figures["Not caught"] = percent(float(appraisal.performance.p_short.mean()))
        del figures["Closure"], figures["Profit"]
    if appraisal.performance.species:
        del figures["Closure"]
        figures["Of F0.1"] = percent(binding(appraisal.performance).pressure)
    return strip(figures)


def strip(figures: Mapping[str, str]) -> list[Component]:
    return [html.Span([f"{name} ", html.Strong(value)]) for name, value in figures.items()]


def tile_contents(readings: Mapping[str, Reading]) -> dict[str, list[Component]]:
    return {
        f"tile-{name}": [
            html.H2(reading.title),
            html.P([reading.value, html.Small(f" {reading.unit}")], className="tile-value"),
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
        return "This is the status quo"
    if not gap:
        return "Same as status quo"
    verdict, side = "Better" if gap * better > 0 else "Worse", "over" if gap > 0 else "under"
    return Verdict(f"{verdict}: {show(abs(gap))} {side} status quo", gap * better > 0)


def _in_points(appraisal: Appraisal, share: float, usual: float, better: int = 1) -> str | Verdict:
    def show(points: float) -> str:
        figure = f"{points:.0f}" if points >= 1 else number(points, 1)
        return f"{figure} point" if figure == "1" else f"{figure} points"

    gap = 100 * float(share - usual)
    return change_from_status_quo(appraisal, gap if abs(gap) >= _LEAST_POINTS else 0, show, better)


def _spread(band: Band, show: Callable[[float], str], at: int = -1) -> str:
    ends = dict.fromkeys(show(end.flat[at]) for end in (band.low, band.high))
    return f"8 in 10 futures: {' to '.join(ends)}"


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
    return Reading(
        f"{'Weakest species' if result.species else told.title} in {result.years[at]}"
        if appraisal.status.carries_over
        else f"Left when {result.years[at]} closes",
        told.figure(level),
        told.after_figure,
        change,
        _spread(result.depletion, told.figure, at),
    )


def profit_reading(appraisal: Appraisal) -> Reading:
    result, baseline = appraisal.performance.money, appraisal.baseline_performance.money
    costs = appraisal.fishery.costs
    if not (costs and result and baseline):
        needs = "Needs a price, daily costs, fixed costs and days per boat"
        return Reading("Fleet profit", "Not known", "", "No costs have been given", needs)

    def show(value: float) -> str:
        return money(value, costs.currency)

    assumed = appraisal.fishery.costs_basis == "assumed"
    profit = float(result.mean_profit.median)
    return Reading(
        "Fleet profit" + (", on assumed costs" if assumed else ""),
        show(profit),
        "a year, on average",
        change_from_status_quo(
            appraisal, difference(profit, float(baseline.mean_profit.median)), show
        ),
        _spread(result.mean_profit, show),
    )


def _closure(appraisal: Appraisal) -> Reading:
    result, scenario = appraisal.performance, appraisal.scenario
    share = float(result.p_closure.mean())
    usual = float(appraisal.baseline_performance.p_closure.mean())
    title = "Early closure somewhere" if len(result.regions) > 1 else "Chance of early closure"
    change = _in_points(appraisal, share, usual, better=-1)
    if not scenario.can_close_early:
        why = "No trigger or rule is set"
        if result.planned_closed_by_year.any():
            why = "Planned closures are not counted"
        elif result.bound.get(Bound.CATCH):
            why = "A filled catch limit is not counted"
        return Reading(title, "None", "", change, why)
    worst = int(result.p_closure.argmax())
    riskiest = f"Riskiest year: {result.years[worst]}, at {percent(result.p_closure[worst])}"
    if len(result.regions) > 1:
        risk, place = max((area.p_closure, place) for place, area in enumerate(result.regions))
        riskiest = f"Most often {appraisal.fishery.regions[place].name}: {percent(risk)}"
    return _in_years(title, share, change, riskiest)


def _short(appraisal: Appraisal) -> Reading:
    result, scenario = appraisal.performance, appraisal.scenario
    share, usual = (
        float((e.p_short + e.p_closure).mean()) for e in (result, appraisal.baseline_performance)
    )
    change = _in_points(appraisal, share, usual, better=-1)
    title = "Quota not caught, or closed" if scenario.can_close_early else "Quota cannot be caught"
    if scenario.catch_cap is None and not scenario.can_close_early:
        return Reading(title, "No quota", "", "None is set", "The catch follows the stock")
    worst = result.p_short.argmax()
    detail = f"Riskiest year: {result.years[worst]}, at {percent(result.p_short[worst])}"
    if scenario.can_close_early:
        detail = f"Closed in {percent(float(result.p_closure.mean()))} of years"
    return _in_years(title, min(share, 1), change, detail)


def _in_years(title: str, share: float, change: str | Verdict, detail: str) -> Reading:
    fits_the_tile = 0.015 < share < 0.985 or share in (0, 1)
    words = chance(share, "year" if fits_the_tile else "")
    detail = detail if share else "In none of these futures"
    return Reading(title, words[0].upper() + words[1:], f"({percent(share)})", change, detail)


def _f(appraisal: Appraisal) -> Reading:
    result = appraisal.performance
    at = min(appraisal.scenario.interim_years, appraisal.scenario.years - 1)
    f = cast(Band, result.by_year["f"])
    told = appraisal.yardstick
    fmsy = told.fmsy_is(appraisal.reference.msy.f)
    return Reading(
        f"Fishing mortality (F) in {result.years[at]}",
        number(f.median[at], 2),
        "",
        fmsy if appraisal.status.reliable or told.own else "Fmsy is not known",
        _spread(f, lambda value: number(value, 2), at),
    )


def _binding(appraisal: Appraisal) -> Reading:
    first = binding(appraisal.performance)
    side = "over" if first.pressure > 1 else "under"
    return Reading(
        "The species that binds",
        titled(first),
        "",
        f"F {number(first.f)}, {side} F0.1 of {number(first.f01[1])}",
        f"Chance of being over: {percent(min(max(first.p_over, 1e-3), 0.999))}",
    )


def _catch(appraisal: Appraisal) -> Reading:
    told, fishery = appraisal.yardstick, appraisal.fishery
    result, unit = told.mean_taken(appraisal.performance), fishery.units.catch
    catch, title = float(result.median), f"Average {told.taken}"
    gap = difference(catch, float(told.mean_taken(appraisal.baseline_performance).median))
    if told.has_discards and not told.of_landings:
        title += ", with discards"
    sign = "%" if unit.startswith("%") else ""
    return Reading(
        title,
        catch_figure(catch, fishery) + sign,
        a_year(unit).removeprefix("% "),
        change_from_status_quo(appraisal, gap, lambda value: gap_in(amount(value, 2), unit)),
        _spread(result, lambda value: catch_figure(value, fishery) + sign),
    )


def _in_the_end(appraisal: Appraisal, key: str) -> tuple[Band, float, float]:
    """A measure by year, with its last middle figure and the status quo's."""
    runs = (appraisal.performance, appraisal.baseline_performance)
    own, usual = (cast(Band, each.by_year[key]) for each in runs)
    return own, float(own.median[-1]), float(usual.median[-1])


def _spr(appraisal: Appraisal) -> Reading:
    band, own, usual = _in_the_end(appraisal, "spr")
    title, change = "Spawning potential (SPR)", _in_points(appraisal, own, usual)
    when = f"in {appraisal.performance.years[-1]}"
    return Reading(title, percent(own), when, change, _spread(band, percent))


def _size_or_value(appraisal: Appraisal) -> Reading:
    result, baseline = appraisal.performance, appraisal.baseline_performance
    if result.mean_value and baseline.mean_value:
        today = baseline.first_value
        own, usual = (float(e.median) / today for e in (result.mean_value, baseline.mean_value))
        spread = _spread(result.mean_value, lambda value: percent(value / today))
        change = _in_points(appraisal, own, usual)
        return Reading("Average value landed", percent(own), "of today's", change, spread)
    (band, own, usual), unit = _in_the_end(appraisal, "mean_size"), appraisal.fishery.units.length
    said = (
        "This is the status quo"
        if appraisal.is_status_quo
        else f"Status quo: {number(usual)} {unit}"
    )
    return Reading(
        f"Mean size kept in {result.years[-1]}", number(own), unit, said, _spread(band, number)
    )
