"""Which charts Explore has for a fishery, and what stands under each."""

import json
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
from dash import html
from dash.development.base_component import Component

from models.assessments.status import Status
from models.basics.figures import a_year, difference, exact, in_unit, money, number, percent
from models.economics.profit import VALUED_YEARS
from models.evaluation.appraisal import Appraisal
from models.evaluation.measures import MEASURES, Measure, unplaced
from models.evaluation.yardstick import Yardstick
from models.features import EGGS, RESERVE, SELECTIVE, SIZES
from models.fishery import Fishery, Units
from models.operating_model import OperatingModel

from ..charts.plotting import Figure, chart_card
from ..layout.markup import attributes, help_button, link, slot
from ..strategy.charts import kobe_by_year
from ..words.glossary import TERMS, terms_of
from ..words.option import years_in_words
from ..words.sentences import chance_with_percent
from . import chance_charts, fan_charts, fleet_charts, lengths_chart, regions, species, stock_charts

_OF_SIZES = ("spr", "mean_size")


@dataclass(frozen=True)
class Chart:
    name: str
    title: str
    unit: str
    term: str
    draw: Callable[[Appraisal], Figure]
    footnote: Callable[[Appraisal], object] = lambda appraisal: ""
    footnote_term: str = ""
    about: str | None = None  # its help, where the glossary has no such term

    def card(self, terms: Mapping[str, str] = TERMS) -> Component:
        heading = (self.name, self.title, self.unit, self.term, self.footnote_term)
        return chart_card(*heading, about=self.about, terms=terms, retitled=self.name == "catch")


def explore_charts(model: OperatingModel, status: Status) -> list[Chart]:
    """The three main charts, and then the rest. Without costs, catch takes profit's place."""
    fishery, units = model.fishery, model.fishery.units
    if fishery.stocks:
        return _of_stocks(fishery, status)
    told = Yardstick(status.benchmarks)
    stock = Chart(
        "stock", told.title, told.unit, "Stock level", fan_charts.stock_chart, _limit_note
    )
    catch = Chart(
        "catch", "Catch", a_year(units.catch), "Catch", fan_charts.catch_chart, _msy, "MSY"
    )
    closure = Chart(
        "closure", "Chance of closure", "%", "Closure", chance_charts.closure_chart, _closure_key
    )
    rest = [
        Chart("effort", "Effort", units.effort, "Effort", fan_charts.effort_chart),
        Chart("rate", "Catch rate", units.catch_rate, "Catch rate", fan_charts.catch_rate_chart),
        Chart(
            "limit",
            "Chance of being under the limit",
            "",
            "Under the limit",
            partial(chance_charts.chance_chart, MEASURES["p_below_limit"]),
            _which_limit,
        ),
    ]
    if not fishery.has_effort:
        del rest[:2]
    if model.has(SELECTIVE):
        rest = [*_of_fleets(fishery, told), *rest]
    if fishery.by_catch:
        title = "Quota not caught"
        closure = Chart("short", title, "or closed", title, chance_charts.short_chart, _short_key)
    if model.has(EGGS):
        rest.append(
            Chart(
                "eggs", "Egg production", "% of unfished", "Eggs", fan_charts.eggs_chart, _eggs_note
            )
        )
    if status.has_msy:
        rest.append(
            Chart("kobe", "Stock and fishing", "share of futures", "Kobe", kobe_by_year, _green)
        )
    else:
        catch = replace(catch, footnote=lambda each: "", footnote_term="")
    if status.per_recruit:
        rest = [replace(stock, title="The weakest species"), rest[1]]
        stock = Chart(
            "pressure",
            "Fishing pressure",
            "F over F0.1",
            "F0.1",
            species.pressure_chart,
            species.pressure_note,
        )
        closure = Chart(
            "levels",
            "Each species",
            "% of unfished",
            "Stock level",
            species.levels_chart,
            lambda each: "With steady recruitment, which is assumed.",
        )
    measures = (each for each in unplaced() if each.key not in _OF_SIZES)
    rest += [_of_measure(each, units, told) for each in measures if model.has(*each.needs)]
    drawn = (lengths_chart.lengths_chart, lengths_chart.lengths_note)
    lengths = Chart("lengths", "Lengths caught", units.length, "Lengths caught", *drawn)
    if model.has(RESERVE):
        catch = replace(catch, footnote=_dead_note, footnote_term="Discards")
        return [stock, catch, lengths, *_profit(fishery), *_of_sizes(model, told), *rest, closure]
    if model.has(SIZES):
        rest.append(lengths)
    if fishery.costs is None:
        return [stock, catch, closure, *rest]
    [profit] = _profit(fishery)
    if not status.carries_over:
        title = "Profit forgone"
        regret = Chart(
            "regret", title, "a year", "Perfect knowledge", fan_charts.regret_chart, _regret_note
        )
        left = replace(stock, title="Left when the season closes", unit="% of its stock")
        return [regret, profit, closure, catch, left, *(e for e in rest if e.name != "limit")]
    return [stock, profit, closure, catch, *rest]


def _of_stocks(fishery: Fishery, status: Status) -> list[Chart]:
    """Where every stock is held, there is one year, and no path to draw."""
    units, year = fishery.units, f"in {status.year + 1}"
    drawn = (stock_charts.quotas_chart, stock_charts.quotas_note)
    quotas = Chart("quotas", "Catch against quota", year, "Quotas", *drawn)
    stops = Chart(
        "stops", "Who stops, and when", year, "Who stops", stock_charts.stops_chart, _to_fleets
    )
    if not status.has_levels:
        landed = Chart(
            "values",
            "What is landed",
            year,
            "Value landed",
            stock_charts.values_chart,
            lambda each: "| is the status quo.",
        )
        return [quotas, stops, landed]
    drawn = (stock_charts.paths_chart, stock_charts.paths_note)
    paths = Chart("stocks", "Each stock", "over its own limit", "Against its limit", *drawn)
    risk = partial(chance_charts.chance_chart, MEASURES["p_below_limit"])
    return [
        quotas,
        paths,
        stops,
        *_profit(fishery),
        Chart("limit", "Chance of being under its limit", "worst stock", "Under the limit", risk),
        Chart("catch", "Catch", a_year(units.catch), "Catch", fan_charts.catch_chart),
        Chart("effort", "Effort", units.effort, "Effort", fan_charts.effort_chart),
    ]


def _to_fleets(appraisal: Appraisal) -> list[object]:
    more = link("More on each fleet", f"/fleets?fishery={appraisal.fishery.id}", "keeps-scenario")
    return [
        "Bars: the share of its usual year that it fishes. "
        if len(appraisal.fishery.sectors) <= stock_charts.MOST_ROWS
        else "If each fishes at its usual pace. ",
        more,
    ]


def _profit(fishery: Fishery) -> list[Chart]:
    if not fishery.costs:
        return []
    unit, drawn = f"a year, {fishery.costs.year} prices", (fan_charts.profit_chart, _npv_note)
    return [Chart("profit", "Fleet profit", unit, "Profit", *drawn, "NPV")]


def charts_of_a_size_rule(model: OperatingModel, yardstick: Yardstick) -> list[Chart]:
    """Where sizes are not the main levers, their results wait until a rule is set."""
    return _of_sizes(model, yardstick) if yardstick.of_landings and not model.has(RESERVE) else []


def _of_sizes(model: OperatingModel, yardstick: Yardstick) -> list[Chart]:
    units, measures = model.fishery.units, (MEASURES[key] for key in _OF_SIZES)
    charts = [_of_measure(each, units, yardstick) for each in measures if model.has(*each.needs)]
    return charts if yardstick.has_discards else [*charts, _discards(units)]


def _discards(units: Units) -> Chart:
    drawn = (fleet_charts.discards_chart, fleet_charts.discards_note)
    return Chart("discards", "Landings and dead discards", a_year(units.catch), "Discards", *drawn)


def _dead_note(appraisal: Appraisal) -> str:
    result = appraisal.performance
    dead = difference(float(result.mean_catch.median), float(result.mean_landings.median))
    if not dead:
        return "None die by being put back."
    amount = in_unit(number(dead, 2), a_year(appraisal.fishery.units.catch))
    return f"Another {amount} is put back and dies."


def _of_fleets(fishery: Fishery, yardstick: Yardstick) -> list[Chart]:
    unit, charts = a_year(fishery.units.catch), []
    if len(fishery.sectors) > 1:
        drawn = (fleet_charts.fleets_chart, fleet_charts.set_aside_note)
        charts.append(Chart("fleets", "Catch by fleet", unit, "Fleets", *drawn))
    if yardstick.has_discards:
        charts.append(_discards(fishery.units))
    return charts


def _of_measure(measure: Measure, units: Units, yardstick: Yardstick) -> Chart:
    draw = chance_charts.chance_chart if measure.kind == "chance" else fan_charts.measure_chart
    unit, about = units.fill(measure.unit), measure.about or measure.label
    if measure.key == "f" and yardstick.own:
        about = terms_of(yardstick)["F"]
    drawn = (partial(draw, measure), _meaning_of_f if measure.key == "f" else Chart.footnote)
    return Chart(measure.key, measure.label, unit, measure.label, *drawn, about=about)


def _meaning_of_f(appraisal: Appraisal) -> str:
    own = appraisal.status.benchmarks
    return f"F is {own.f_meaning}." if own else ""


def _which_limit(appraisal: Appraisal) -> str:
    told = appraisal.yardstick
    return f"That is {told.limit.name}: {told.limit.figure}." if told.in_amounts else ""


def coast(fishery: Fishery) -> list[Chart]:
    """A picture of the regions, if the fishery has their outlines."""
    chart = Chart("coast", "The regions", "a sketch", "Regions", regions.coast_chart)
    return [chart] if any(region.outline for region in fishery.regions) else []


def legend(yardstick: Yardstick) -> Component:
    terms = terms_of(yardstick)

    def entry(kind: str, label: str | Component, term: str | None = None) -> Component:
        swatch = html.Span(className=f"swatch swatch-{kind}")
        return html.Li([swatch, label, *([help_button(term, terms[term])] if term else [])])

    return html.Ul(
        [
            entry("option", "This option, middle future"),
            entry("range", "Range of futures", "Range"),
            entry("status-quo", "Status quo", "Status quo"),
            entry("target", html.Span(**slot("lines")), "Target and limit"),
            html.Li(**slot("singles")),
        ],
        className="legend",
    )


def lines_in_words(yardstick: Yardstick) -> str:
    """For the legend."""
    words = f"{yardstick.target.name} and {yardstick.limit.name}".replace("the ", "")
    return words[0].upper() + words[1:]


def singles_switch(shown: bool) -> Component:
    change = json.dumps({"singles": str(int(not shown))})
    about = attributes(data_extras=change, aria_pressed=str(shown).lower())
    return html.Button("Three single futures", className="outlook", **about)


def _limit_note(appraisal: Appraisal) -> str:
    result = appraisal.performance
    risk = chance_with_percent(float(result.p_below_limit[result.judged]))
    own = " Purple dots: the fit itself." * bool(result.gloomier_fit)
    limit = appraisal.yardstick.limit.name
    return f"Under {limit} in {result.years[result.judged]}: {risk}.{own}"


def _eggs_note(appraisal: Appraisal) -> str:
    result = appraisal.performance
    risk = chance_with_percent(float(np.asarray(result.p_below_egg_limit)[-1]))
    return f"Under their limit in {result.years[-1]}: {risk}."


def _green(appraisal: Appraisal) -> str:
    green = percent(appraisal.statistics.figures["green"])
    told = appraisal.yardstick
    return f"Above {told.bmsy} and under {told.fmsy} (Kobe green) in {green} of these years."


def _npv_note(appraisal: Appraisal) -> str:
    if not appraisal.has_npv:
        return "The long-run value (NPV) follows in a moment."
    result, baseline = appraisal.performance.money, appraisal.baseline_performance.money
    assert appraisal.fishery.costs and result and baseline
    currency = appraisal.fishery.costs.currency
    value, usual = (money(float(each.npv.median), currency) for each in (result, baseline))
    rate = exact(appraisal.scenario.discount_percent)
    against = "" if appraisal.is_status_quo else f", against {usual} for the status quo"
    return f"NPV over {VALUED_YEARS} years at {rate}%: about {value}{against}."


def _regret_note(appraisal: Appraisal) -> str:
    result, costs = appraisal.performance.money, appraisal.fishery.costs
    assert costs and result and result.mean_regret
    lost = money(float(result.mean_regret.median), costs.currency)
    return (
        f"About {lost} a year less than if each season's stock were known and fished at its best."
    )


def _msy(appraisal: Appraisal) -> str:
    told = appraisal.yardstick
    if not (appraisal.status.reliable or told.own):
        return "These data cannot say what the largest lasting catch (MSY) is."
    msy = number(appraisal.reference.msy.catch, 2)
    said = f"{told.msy_title}: about {in_unit(msy, a_year(appraisal.fishery.units.catch))}."
    if told.of_landings:
        said = f"{said[:-1]}, with any dead discards."
    return f"OFL: the overfishing limit. {said}" if told.has_ofl else said


def _short_key(appraisal: Appraisal) -> str:
    if appraisal.scenario.can_close_early:
        return "Pale: the quota cannot be caught. Dark: the fishery is closed."
    return f"Bars: the chance that the fleet {appraisal.yardstick.lands} less than its quota."


def _closure_key(appraisal: Appraisal) -> str:
    result, is_one = appraisal.performance, len(appraisal.fishery.regions) == 1
    marked = result.planned_closed_by_year if is_one else result.planned_closed
    planned = " Grey × is a planned closure." * bool(marked.any())
    period = "week" if appraisal.fishery.season.weeks else "month"
    if not is_one:
        dated = (result.planned_closed_by_year & ~result.planned_closed).any(axis=(1, 2))
        if len(years := result.years[dated]):
            is_a_span = years[-1] - years[0] + 1 == len(years)
            when = years_in_words(years[0], years[-1]) if is_a_span else "some years"
            planned += f" Pale grey is a planned closure in {when}."
        usual = float(appraisal.baseline_performance.p_closure.mean())
        baseline = f"{percent(usual)} of years somewhere" if usual else "no early closures"
        return f"Years in 100 that the month is shut. Status quo: {baseline}.{planned}"
    return f"Bars: at any time that year. Grid: in each {period} of the season.{planned}"
