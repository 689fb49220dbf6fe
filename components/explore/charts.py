"""Which charts Explore has for a fishery, and what stands under each."""

import json
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, cast

import numpy as np
from dash import html
from dash.development.base_component import Component

from models.assessments.status import Band, Status
from models.basics.figures import (
    a_year,
    as_percent,
    difference,
    exact,
    in_unit,
    money,
    number,
    percent,
)
from models.basics.language import (
    listed,
    say,
    translated,
)
from models.economics.profit import VALUED_YEARS
from models.evaluation.appraisal import Appraisal
from models.evaluation.measures import MEASURES, Measure, unplaced
from models.evaluation.yardstick import Yardstick
from models.features import EGGS, RESERVE, SELECTIVE, SIZES
from models.fishery import Fishery, Units
from models.levers import OF_UNFISHED
from models.operating_model import OperatingModel

from ..charts.plotting import Figure, chart_card
from ..layout.markup import attributes, help_button, link, slot, written_once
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
    more: Callable[[Appraisal], Component] | None = None  # a link, for a slot in its footnote

    def card(self, terms: Mapping[str, str] = TERMS) -> Component:
        heading = (self.name, self.title, self.unit, self.term, self.footnote_term)
        return chart_card(*heading, about=self.about, terms=terms)

    def written_card(self, terms: Mapping[str, str] = TERMS) -> str:
        """For a slot. It is the same at nearly every move of a lever."""
        heading = (self.name, self.title, self.unit, self.term, self.footnote_term)
        used = tuple(
            (each, terms[each]) for each in (self.term, self.footnote_term) if each in terms
        )
        return written_once(_card, (heading, self.about, used))


def _card(parts: tuple[tuple[str, str, str, str, str], str | None, Any]) -> Component:
    heading, about, terms = parts
    return chart_card(*heading, about=about, terms=dict(terms))


def can_be_cut_short(appraisal: Appraisal) -> bool:
    """Whether anything can close, or a quota go uncaught. If not, its chart would be blank."""
    scenario, result = appraisal.scenario, appraisal.performance
    if scenario.can_close_early or result.p_closure.any():
        return True
    if appraisal.fishery.by_catch:
        return scenario.catch_cap is not None
    return bool(result.planned_closed_by_year.any())


def explore_charts(model: OperatingModel, appraisal: Appraisal) -> list[Chart]:
    """The three main charts, and then the rest. One that does not apply gives way to the next."""
    fishery, units, status = model.fishery, model.fishery.units, appraisal.status
    if fishery.stocks:
        return _of_stocks(fishery, status)
    told = Yardstick(status.benchmarks)
    stock = Chart(
        "stock", told.title, told.unit, "Stock level", fan_charts.stock_chart, _limit_note
    )
    title = say("Landings") if fan_charts.charted_catch(appraisal) == "landings" else say("Catch")
    catch = Chart("catch", title, a_year(units.catch), "Catch", fan_charts.catch_chart, _msy, "MSY")
    closure = [_closure(fishery)] if can_be_cut_short(appraisal) else []
    limit = Chart(
        "limit",
        say("Chance of being under the limit"),
        "",
        "Under the limit",
        partial(chance_charts.chance_chart, MEASURES["p_below_limit"]),
        _which_limit,
    )
    rate = Chart(
        "rate", say("Catch rate"), units.catch_rate, "Catch rate", fan_charts.catch_rate_chart
    )
    rest = [_effort(units), rate, limit] if fishery.has_effort else [limit]
    if model.has(SELECTIVE):
        rest = [*_of_fleets(fishery, told), *rest]
    unfished = translated(OF_UNFISHED)
    if model.has(EGGS):
        rest.append(
            Chart(
                "eggs", say("Egg production"), unfished, "Eggs", fan_charts.eggs_chart, _eggs_note
            )
        )
    if status.has_msy:
        heading = (say("Stock and fishing"), say("share of futures"))
        rest.append(Chart("kobe", *heading, "Kobe", kobe_by_year, _green))
    else:
        catch = replace(catch, footnote=lambda each: "", footnote_term="")
    if status.per_recruit:
        rest = [replace(stock, title=say("The weakest species")), rate]
        drawn = (species.pressure_chart, species.pressure_note)
        stock = Chart("pressure", say("Fishing pressure"), say("F over F0.1"), "F0.1", *drawn)
        drawn = (species.levels_chart, species.levels_note)
        closure = [Chart("levels", say("Each species"), unfished, "Stock level", *drawn)]
    measures = (each for each in unplaced() if each.key not in _OF_SIZES)
    rest += [_of_measure(each, units, told) for each in measures if model.has(*each.needs)]
    lengths = Chart(
        "lengths",
        say("Lengths caught"),
        translated(units.length),
        "Lengths caught",
        lengths_chart.lengths_chart,
        lengths_chart.lengths_note,
    )
    if model.has(RESERVE):
        catch = replace(catch, footnote=_dead_note, footnote_term="Discards")
        return [stock, catch, lengths, *_profit(fishery), *_of_sizes(model, told), *rest, *closure]
    if model.has(SIZES):
        rest.append(lengths)
    others = [each for each in rest if each is not limit]
    if fishery.costs is None:
        return [stock, catch, *closure, *rest] if closure else [stock, catch, limit, *others]
    if not status.carries_over:
        heading = (say("Profit forgone"), say("a year"))
        regret = Chart(
            "regret", *heading, "Perfect knowledge", fan_charts.regret_chart, _regret_note
        )
        left = replace(stock, title=say("Left when the season closes"), unit=say("% of its stock"))
        return [regret, *_profit(fishery), *closure, catch, left, *others]
    return [stock, *_profit(fishery), *closure, catch, *rest]


def _closure(fishery: Fishery) -> Chart:
    if fishery.by_catch:
        heading = (say("Quota not caught"), say("or closed"))
        return Chart("short", *heading, "Quota not caught", chance_charts.short_chart, _short_key)
    title = say("Chance of closure")
    return Chart("closure", title, "%", "Closure", chance_charts.closure_chart, _closure_key)


def _effort(units: Units) -> Chart:
    return Chart(
        "effort", say("Effort"), translated(units.effort), "Effort", fan_charts.effort_chart
    )


def _of_stocks(fishery: Fishery, status: Status) -> list[Chart]:
    """Where every stock is held, there is one year, and no path to draw."""
    units, year = fishery.units, say("in {year}", year=status.year + 1)
    drawn = (stock_charts.quotas_chart, stock_charts.quotas_note)
    quotas = Chart("quotas", say("Catch against quota"), year, "Quotas", *drawn)
    stops = Chart(
        "stops",
        say("Who stops, and when"),
        year,
        "Who stops",
        stock_charts.stops_chart,
        _stops_key,
        more=_to_fleets,
    )
    if not status.has_levels:
        landed = Chart(
            "values",
            say("What is landed"),
            year,
            "Value landed",
            stock_charts.values_chart,
            lambda each: say("| is the status quo."),
        )
        return [quotas, stops, landed]
    drawn = (stock_charts.paths_chart, stock_charts.paths_note)
    paths = Chart(
        "stocks", say("Each stock"), say("over its own limit"), "Against its limit", *drawn
    )
    risk = partial(chance_charts.chance_chart, MEASURES["p_below_limit"])
    return [
        quotas,
        paths,
        stops,
        *_profit(fishery),
        Chart(
            "limit",
            say("Chance of being under its limit"),
            say("worst stock"),
            "Under the limit",
            risk,
        ),
        Chart("catch", say("Catch"), a_year(units.catch), "Catch", fan_charts.catch_chart),
        _effort(units),
    ]


def _to_fleets(appraisal: Appraisal) -> Component:
    return link(
        say("More on each fleet"), f"/fleets?fishery={appraisal.fishery.id}", "keeps-scenario"
    )


def _stops_key(appraisal: Appraisal) -> list[object]:
    return [
        say("Bars: the share of its usual year that it fishes.")
        if len(appraisal.fishery.sectors) <= stock_charts.MOST_ROWS
        else say("If each fishes at its usual pace."),
        " ",
        html.Span(**slot("more-stops")),
    ]


def _profit(fishery: Fishery) -> list[Chart]:
    if not fishery.costs:
        return []
    unit, drawn = (
        say("a year, {year} prices", year=fishery.costs.year),
        (fan_charts.profit_chart, _npv_note),
    )
    return [Chart("profit", say("Fleet profit"), unit, "Profit", *drawn, "NPV")]


def charts_of_a_size_rule(model: OperatingModel, yardstick: Yardstick) -> list[Chart]:
    """Where sizes are not the main levers, their results wait until a rule is set."""
    return _of_sizes(model, yardstick) if yardstick.of_landings and not model.has(RESERVE) else []


def _of_sizes(model: OperatingModel, yardstick: Yardstick) -> list[Chart]:
    units, measures = model.fishery.units, (MEASURES[key] for key in _OF_SIZES)
    charts = [_of_measure(each, units, yardstick) for each in measures if model.has(*each.needs)]
    return charts if yardstick.has_discards else [*charts, _discards(units)]


def _discards(units: Units) -> Chart:
    drawn = (fleet_charts.discards_chart, fleet_charts.discards_note)
    return Chart(
        "discards", say("Landings and dead discards"), a_year(units.catch), "Discards", *drawn
    )


def _dead_note(appraisal: Appraisal) -> str:
    result = appraisal.performance
    dead = difference(float(result.mean_catch.median), float(result.mean_landings.median))
    if not dead:
        return say("None die by being put back.")
    amount = in_unit(number(dead, 2), a_year(appraisal.fishery.units.catch))
    return say("Another {amount} is put back and dies.", amount=amount)


def _of_fleets(fishery: Fishery, yardstick: Yardstick) -> list[Chart]:
    unit, charts = a_year(fishery.units.catch), []
    if len(fishery.sectors) > 1:
        drawn = (fleet_charts.fleets_chart, fleet_charts.set_aside_note)
        charts.append(Chart("fleets", say("Catch by fleet"), unit, "Fleets", *drawn))
    if yardstick.has_discards:
        charts.append(_discards(fishery.units))
    return charts


def _of_measure(measure: Measure, units: Units, yardstick: Yardstick) -> Chart:
    draw = chance_charts.chance_chart if measure.kind == "chance" else fan_charts.measure_chart
    unit, about = units.fill(measure.unit), measure.about or measure.label
    if measure.key == "f" and yardstick.own:
        about = terms_of(yardstick)["F"]
    footnotes = {"f": _meaning_of_f, "mean_size": _nothing_kept}
    drawn = (partial(draw, measure), footnotes.get(measure.key, Chart.footnote))
    return Chart(measure.key, translated(measure.label), unit, measure.label, *drawn, about=about)


def _meaning_of_f(appraisal: Appraisal) -> str:
    own = appraisal.status.benchmarks
    return say("F is {meaning}.", meaning=translated(own.f_meaning)) if own else ""


def _nothing_kept(appraisal: Appraisal) -> str:
    sizes = cast(Band, appraisal.performance.by_year["mean_size"]).median
    return say("A year in which nothing is kept has none.") if np.isnan(sizes).any() else ""


def _which_limit(appraisal: Appraisal) -> str:
    told = appraisal.yardstick
    return (
        say("That is {limit}: {figure}.", limit=told.limit.name, figure=told.limit.figure)
        if told.in_amounts
        else ""
    )


def coast(fishery: Fishery) -> list[Chart]:
    """A picture of the regions, if the fishery has their outlines."""
    chart = Chart("coast", say("The regions"), say("a sketch"), "Regions", regions.coast_chart)
    return [chart] if any(region.outline for region in fishery.regions) else []


def legend(yardstick: Yardstick) -> Component:
    terms = terms_of(yardstick)

    def entry(kind: str, label: str | Component, term: str | None = None) -> Component:
        swatch = html.Span(className=f"swatch swatch-{kind}")
        return html.Li([swatch, label, *([help_button(term, terms[term])] if term else [])])

    return html.Ul(
        [
            entry("option", say("This option, middle future")),
            entry("range", say("Range of futures"), "Range"),
            entry("status-quo", say("Status quo"), "Status quo"),
            entry("target", html.Span(**slot("lines")), "Target and limit"),
            html.Li(**slot("singles")),
        ],
        className="legend",
    )


def lines_in_words(yardstick: Yardstick) -> str:
    """For the legend."""
    target, limit = yardstick.target, yardstick.limit
    if (target.label, limit.label) == (say("Target"), say("Limit")):
        return say("Target and limit")
    return listed([target.label, limit.label])


def singles_switch(shown: bool) -> Component:
    change = json.dumps({"singles": str(int(not shown))})
    about = attributes(data_extras=change, aria_pressed=str(shown).lower())
    return html.Button(say("Three single futures"), className="outlook", **about)


def _limit_note(appraisal: Appraisal) -> str:
    result = appraisal.performance
    risk = chance_with_percent(float(result.p_below_limit[result.judged]))
    limit, year = appraisal.yardstick.limit.name, result.years[result.judged]
    said = [say("Under {limit} in {year}: {chance}.", limit=limit, year=year, chance=risk)]
    if result.gloomier_fit:
        said.append(say("Purple dots: the fit itself."))
    return " ".join(said)


def _eggs_note(appraisal: Appraisal) -> str:
    result = appraisal.performance
    risk = chance_with_percent(float(np.asarray(result.p_below_egg_limit)[-1]))
    return say("Under their limit in {year}: {chance}.", year=result.years[-1], chance=risk)


def _green(appraisal: Appraisal) -> str:
    green = percent(appraisal.statistics.figures["green"])
    told = appraisal.yardstick
    return say(
        "Above {bmsy} and under {fmsy} (Kobe green) in {share} of these years.",
        bmsy=translated(told.bmsy),
        fmsy=told.fmsy,
        share=green,
    )


def _npv_note(appraisal: Appraisal) -> str:
    if not appraisal.has_npv:
        return say("The long-run value (NPV) follows in a moment.")
    result, baseline = appraisal.performance.money, appraisal.baseline_performance.money
    assert appraisal.fishery.costs and result and baseline
    currency = appraisal.fishery.costs.currency
    value, usual = (money(float(each.npv.median), currency) for each in (result, baseline))
    rate = as_percent(exact(appraisal.scenario.discount_percent))
    parts = {"years": VALUED_YEARS, "rate": rate, "money": value, "usual": usual}
    if appraisal.is_status_quo:
        return say("NPV over {years} years at {rate}: about {money}.", **parts)
    return say(
        "NPV over {years} years at {rate}: about {money}, against {usual} for the status quo.",
        **parts,
    )


def _regret_note(appraisal: Appraisal) -> str:
    result, costs = appraisal.performance.money, appraisal.fishery.costs
    assert costs and result and result.mean_regret
    lost = money(float(result.mean_regret.median), costs.currency)
    return say(
        "About {money} a year less than if each season's stock were known and fished at its best.",
        money=lost,
    )


def _msy(appraisal: Appraisal) -> str:
    told = appraisal.yardstick
    if not (appraisal.status.reliable or told.own):
        return say("These data cannot say what the largest lasting catch (MSY) is.")
    msy = number(appraisal.reference.msy.catch, 2)
    parts = {"name": told.msy_title, "catch": in_unit(msy, a_year(appraisal.fishery.units.catch))}
    said = [say("OFL: the overfishing limit.")] if told.has_ofl else []
    if told.of_landings:
        return " ".join([*said, say("{name}: about {catch}, with any dead discards.", **parts)])
    return " ".join([*said, say("{name}: about {catch}.", **parts)])


def _short_key(appraisal: Appraisal) -> str:
    if appraisal.scenario.can_close_early:
        return say("Pale: the quota cannot be caught. Dark: the fishery is closed.")
    if appraisal.yardstick.says_lands:
        return say("Bars: the chance that the fleet lands less than its quota.")
    return say("Bars: the chance that the fleet catches less than its quota.")


def _closure_key(appraisal: Appraisal) -> str:
    result, is_one = appraisal.performance, len(appraisal.fishery.regions) == 1
    marked = result.planned_closed_by_year if is_one else result.planned_closed
    planned = [say("Grey × is a planned closure.")] if marked.any() else []
    if is_one:
        key = say("Bars: at any time that year. Grid: in each month of the season.")
        if appraisal.fishery.season.weeks:
            key = say("Bars: at any time that year. Grid: in each week of the season.")
        return " ".join([key, *planned])
    years = result.years[(result.planned_closed_by_year & ~result.planned_closed).any(axis=(1, 2))]
    if len(years) and years[-1] - years[0] + 1 == len(years):
        when = years_in_words(years[0], years[-1])
        planned.append(say("Pale grey is a planned closure in {years}.", years=when))
    elif len(years):
        planned.append(say("Pale grey is a planned closure in some years."))
    baseline = say("Status quo: no early closures.")
    if usual := float(appraisal.baseline_performance.p_closure.mean()):
        baseline = say("Status quo: {share} of years somewhere.", share=percent(usual))
    return " ".join([say("Years in 100 that the month is shut."), baseline, *planned])
