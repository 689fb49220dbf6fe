"""Around the reference points: their intervals, fishing power, sizes of boat, and the past."""

from collections.abc import Callable

import numpy as np
from dash import html
from dash.development.base_component import Component

from models.basics.figures import amount, exact, number, tally
from models.economics.intervals import Intervals
from models.economics.reference import ReferencePoints
from models.evaluation.references import FleetAtMey, HullBooks, TriggerRecord

from ..charts import plotting
from ..charts.plotting import Figure, chart_card, figure, labelled_axis, line
from ..layout.markup import card, scrolling, table
from ..words.option import listed
from .economics import Books, break_even_words
from .economics_charts import TRIGGER_LINES, by_region

_POINTS = {"mey": "MEY", "mey_variable": "MEY (variable)"}
Cards = tuple[list[Component], dict[str, Figure]]


def intervals_card(books: Books, outlooks: list[tuple[ReferencePoints, Intervals]]) -> Component:
    """`outlooks` are today's and, if anything is rising, that once the trends have run."""
    units, scenario = books.fishery.units, books.scenario

    def cell(value: float, ends: tuple[float, float]) -> list[Component]:
        span = "{} to {}".format(*map(number, ends))
        if books.status.benchmarks and len(set(map(number, ends))) == 1:
            span = "the assessment gives no range"
        return [html.Span(number(value)), html.Small(span)]

    prefixes = {"catch": "", "effort": "effort_"} if books.fishery.has_effort else {"catch": ""}
    rows = [
        [
            label,
            *(
                cell(getattr(getattr(points, name), part), ends[prefix + name])
                for points, ends in outlooks
                for part, prefix in prefixes.items()
            ),
        ]
        for name, label in (_POINTS | {"msy": books.yardstick.msy}).items()
        if name in outlooks[0][1]
    ]
    headings = ["", f"Catch, {units.catch}", f"Effort, {units.effort}"][: 1 + len(prefixes)]
    stock = "the stock" if books.status.carries_over else "the size of the season"
    drawn = " and about costs" * bool(books.fishery.costs and books.fishery.costs.intervals)
    about = f"Under each best estimate is its 95% interval, from doubt about {stock}{drawn}."
    if len(outlooks) > 1:
        headings += ["Catch, after the trends", "Effort, after the trends"][: len(prefixes)]
        rates = {"fishing power": scenario.creep_percent, "costs": scenario.cost_growth_percent}
        if scenario.growing_costs == "variable":
            rates["the costs of fishing"] = rates.pop("costs")
        moving = [f"{name} by {exact(rate)}%" for name, rate in rates.items() if rate]
        about += f" The trends move {listed(moving)} a year, for {scenario.trend_years} years."
    elif "creep_percent" in books.levers:
        about += " To let costs and fishing power rise, open “If trends run on” among the levers."
    made = scrolling(table(headings, rows, "figures by-option"))
    return card("How sure are these points?", html.P(about, className="caption"), made)


def power_cards(books: Books, fleets: dict[bool, list[FleetAtMey]]) -> Cards:
    looks = {
        False: ("Same costs", plotting.OPTION, "solid"),
        True: ("Its hull's costs", plotting.LIMIT, "dash"),
    }
    panels: dict[str, tuple[str, str, Callable[[float], str]]] = {
        "boats": ("Boats at MEY", "", tally),
        "effort": ("Effort at MEY", books.fishery.units.effort, number),
        "profit": ("Profit at MEY", "a year", books.cash),
    }

    if books.keeps_boats and not books.status.carries_over:  # they are there for the season
        del panels["boats"]

    def chart(measure: str, show: Callable[[float], str]) -> Figure:
        series = {key: [getattr(each, measure) for each in own] for key, own in fleets.items()}
        traces = [
            line(
                [100 * e.power for e in fleets[key]], own, *looks[key][:2], show, dash=looks[key][2]
            )
            for key, own in series.items()
        ]
        across = plotting.titled("Fishing power, % of today's")
        return figure(
            traces,
            xaxis=plotting.axis(title=across, showgrid=False, hoverformat=".0f"),
            yaxis=labelled_axis(plotting.steady_range(series.values(), []), show),
            keyed=len(traces) > 1,
        )

    cards = [chart_card(f"power-{n}", *own[:2], "Fishing power") for n, own in panels.items()]
    return cards, {f"power-{name}": chart(name, own[2]) for name, own in panels.items()}


def hulls_card(books: Books, hulls: list[HullBooks]) -> Component:
    units = books.fishery.units
    rows = [
        [
            each.hull.name,
            tally(each.catch_rate),
            break_even_words(each.points.break_even_variable),
            break_even_words(each.points.break_even),
            books.cash(each.gross_margin),
            books.cash(each.profit),
        ]
        for each in hulls
    ]
    headings = ["Boat", f"Catch rate, {units.catch_rate}", "Pays for a day at", "Breaks even at"]
    about = (
        f"One boat's year, once the stock has settled under {amount(books.planned)} "
        f"{units.effort}. How much more a larger boat catches is assumed."
    )
    made = table([*headings, "Margin before fixed costs", "Profit"], rows, "figures")
    return card("Boats of different sizes", html.P(about, className="caption"), scrolling(made))


def past_cards(books: Books, record: TriggerRecord) -> Cards:
    fishery, past = books.fishery, record.past
    _, periods, regions = past.rates.shape
    times = (past.years[:, None] + np.arange(periods) / periods).ravel().round(3)
    if fishery.season.weeks:  # seasons with no weeks on record would be a long blank
        times = (past.years[:, None] + np.arange(periods) / (periods + 2)).ravel().round(3)

    def traces(place: int) -> list[Figure]:
        rates = past.rates[..., place].ravel()
        levels = [
            line(times, level[..., place].ravel(), name, colour, number, dash=dash, width=1.5)
            for key, level in record.levels.items()
            for name, colour, dash in [TRIGGER_LINES[key]]
        ]
        size = 6 if len(times) < 80 else 3
        return [*levels, plotting.dots(times, rates, "Past", plotting.INK, number, size=size)]

    across = plotting.year_axis(int(past.years[0]), int(past.years[-1]) + (periods > 1))
    highest = np.nanquantile(past.rates, 0.98)
    span = plotting.steady_range([highest, *record.levels.values()], [])
    names = [region.name for region in fishery.regions] if regions > 1 else ["Years closed"]
    rows = [
        [
            TRIGGER_LINES[key][0],
            *map("{} of {}".format, shut.sum(axis=0), record.fished.sum(axis=0)),
        ]
        for key, shut in record.closed.items()
    ]
    about = "Each trigger is set against past catch rates"
    about += (
        ", at the level that the season's forecast would have given it."
        if past.levels
        else f", as the fleet of {books.status.year} would have had them."
    )
    about += " The record is yearly, so one poor month could have closed more years." * (
        periods == 1
    )
    about += " A closure would itself have changed what came after it."
    made = scrolling(table(["Trigger", *names], rows, "figures"))
    cards = [
        chart_card(
            "past-rates",
            "Past catch rates and the triggers",
            fishery.units.catch_rate,
            "Trigger rates",
        ),
        card("How often each would have closed it", made, html.P(about, className="caption")),
    ]
    return cards, {"past-rates": by_region(fishery, regions, traces, across, span)}
