"""The four figures under the headline."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from dash import html
from dash.development.base_component import Component

from models.assessments.status import Band
from models.basics.figures import money, number, percent
from models.evaluation.appraisal import Appraisal

from ..words.parts import binding, titled
from ..words.sentences import chance, shown_gap
from .markup import help_button, slot

TILES = {"stock": "Stock level", "profit": "Profit", "closure": "Closure", "catch": "Catch"}

_TONES = {"Better": "verdict-pass", "Worse": "verdict-failure"}


@dataclass(frozen=True)
class Reading:
    title: str
    value: str
    unit: str
    change: str
    spread: str


def tile_row(terms: Mapping[str, str] = TILES) -> Component:
    """An empty tile for each name, with help on its term."""
    return html.Div(
        [
            html.Section(
                [html.Div(className="tile-text", **slot(f"tile-{name}")), help_button(term)],
                className="tile",
                id=f"tile-{name}",
            )
            for name, term in terms.items()
        ],
        className="tiles",
    )


def readings_of(appraisal: Appraisal) -> dict[str, Reading]:
    return {
        "stock": _stock(appraisal),
        "profit": _profit(appraisal),
        "closure": (_binding if appraisal.performance.species else _closure)(appraisal),
        "catch": _catch(appraisal),
    }


def glance(appraisal: Appraisal) -> list[Component]:
    """A strip for phones, where the tiles are off screen while a lever moves."""
    readings = readings_of(appraisal)
    figures = {
        "Stock": readings["stock"].value,
        "Profit": readings["profit"].value,
        "Closure": percent(float(appraisal.performance.p_closure.mean())),
    }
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
            html.P(
                reading.change,
                className=f"tile-change {_TONES.get(reading.change.partition(':')[0], '')}",
            ),
            html.P(reading.spread, className="tile-spread"),
        ]
        for name, reading in readings.items()
    }


def _change(appraisal: Appraisal, gap: float, show: Callable[[float], str], better: int = 1) -> str:
    """`better` is the sign of a gap that is for the better."""
    if appraisal.is_status_quo:
        return "This is the status quo"
    if not gap:
        return "Same as status quo"
    verdict, side = "Better" if gap * better > 0 else "Worse", "over" if gap > 0 else "under"
    return f"{verdict}: {show(abs(gap))} {side} status quo"


def _points(gap: float) -> str:
    return f"{gap:.0f} point{'' if gap == 1 else 's'}"


def _spread(band: Band, show: Callable[[float], str], at: int = -1) -> str:
    return f"8 in 10 futures: {show(band.low.flat[at])} to {show(band.high.flat[at])}"


def _stock(appraisal: Appraisal) -> Reading:
    result, at = appraisal.performance, appraisal.performance.judged
    level, baseline = result.depletion.median[at], appraisal.baseline_performance.depletion.median
    return Reading(
        f"{'Weakest species' if result.species else 'Stock level'} in {result.years[at]}"
        if appraisal.status.carries_over
        else f"Left when {result.years[at]} closes",
        percent(level),
        "of unfished",
        _change(appraisal, round(100 * level) - round(100 * baseline[at]), _points),
        _spread(result.depletion, percent, at),
    )


def _profit(appraisal: Appraisal) -> Reading:
    result, baseline = appraisal.performance.money, appraisal.baseline_performance.money
    costs = appraisal.fishery.costs
    if not (costs and result and baseline):
        needs = "Needs a price, daily costs, fixed costs and days per boat"
        return Reading("Fleet profit", "Not known", "", "No costs have been given", needs)

    def show(value: float) -> str:
        return money(value, costs.currency)

    assumed = appraisal.fishery.basis_of("fuel_per_day") == "assumed"
    profit = float(result.mean_profit.median)
    return Reading(
        "Fleet profit" + (", on assumed costs" if assumed else ""),
        show(profit),
        "a year, on average",
        _change(appraisal, shown_gap(profit, float(baseline.mean_profit.median)), show),
        _spread(result.mean_profit, show),
    )


def _closure(appraisal: Appraisal) -> Reading:
    result, scenario = appraisal.performance, appraisal.scenario
    share = float(result.p_closure.mean())
    gap = round(100 * share) - round(100 * appraisal.baseline_performance.p_closure.mean())
    title = "Early closure somewhere" if len(result.regions) > 1 else "Chance of early closure"
    change = _change(appraisal, gap, _points, better=-1)
    if not scenario.can_close_early:
        why = "Planned closures are not counted" if result.planned_closed_by_year.any() else ""
        return Reading(title, "None", "", change, why or "No trigger, catch cap or rule is set")
    worst = int(result.p_closure.argmax())
    riskiest = f"Riskiest year: {result.years[worst]}, at {percent(result.p_closure[worst])}"
    if len(result.regions) > 1:
        risk, place = max((area.p_closure, place) for place, area in enumerate(result.regions))
        riskiest = f"Most often {appraisal.fishery.regions[place].name}: {percent(risk)}"
    words = chance(share, "year" * (0.015 < share < 0.985 or share in (0, 1)))  # to fit the tile
    return Reading(
        title,
        words[0].upper() + words[1:],
        f"({percent(share)})",
        change,
        riskiest if share else "In none of these futures",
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
    result, unit = appraisal.performance.mean_catch, appraisal.fishery.units.catch
    catch = float(result.median)
    gap = shown_gap(catch, float(appraisal.baseline_performance.mean_catch.median))
    return Reading(
        "Average catch",
        number(catch, 2),
        f"{unit} a year",
        _change(appraisal, gap, lambda value: f"{number(value, 2)} {unit}"),
        _spread(result, lambda value: number(value, 2)),
    )
