"""A mixed fishery's first year: the ways of stopping, each fleet's choke, and what is left."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from dash import html
from dash.development.base_component import Component

from models.assessments.status import Status
from models.basics.arrays import Floats
from models.basics.figures import in_full, in_unit, money, number, percent
from models.evaluation.chokes import Way
from models.evaluation.performance import Performance
from models.fishery import Fishery
from models.stocks import StockFacts

from ..layout.markup import figures_table, table
from ..words.mixed import first_of, first_quota, left_uncaught, over_quota
from ..words.stocks import called, cash, marked, weight
from ..words.stops import early, stops_of, who_stops

_WAYS = {"first": "First quota", "last": "Last quota", "never": "Never"}
_IN_VIEW = 15  # rows
_FAR = 10  # times the usual effort


def has_quotas(result: Performance) -> bool:
    return any(first_quota(each) < np.inf for each in result.stocks)


def headline(result: Performance, fishery: Fishery, status: Status) -> str:
    if not has_quotas(result):
        return (
            f"No stock has a quota in {result.years[0]}. Set one, to see when it stops the fishing."
        )
    said = f"In {result.years[0]}, {who_stops(stops_of(result, fishery, status))}."
    if over := over_quota(result, fishery):
        return f"{said} The catch over quota is {over}."
    return f"{said} Quota left uncaught: {left_uncaught(result, fishery)}."


def at_a_glance(result: Performance, fishery: Fishery, status: Status) -> dict[str, str]:
    stops = stops_of(result, fishery, status)
    return {
        "Stopped": f"{len(early(stops))} of {len(stops)}",
        "Uncaught": left_uncaught(result, fishery),
    }


def scroll_hint(fleets: int) -> str:
    return f" Scroll the table for all {fleets} fleets." if fleets > _IN_VIEW else ""


def _way_name(stop_at: str, stocks: Sequence[StockFacts]) -> str:
    return _WAYS.get(stop_at) or next(f"{e.name} only" for e in stocks if e.id == stop_at)


def _figure(value: float) -> str:
    return number(round(value, 3))


def ways_panels(
    ways: Sequence[Way], stocks: Sequence[StockFacts], chosen: str, unit: str
) -> Component:
    """One for each stock, on its own scale, as ICES draws them."""

    def panel(at: int, stock: StockFacts) -> Component:
        quota = float(ways[0].quota[at])
        top = max(*(way.catch[at] for way in ways), quota if quota < np.inf else 0) or 1.0

        def wide(amount: float) -> str:
            return f"{100 * amount / top:.1f}%"

        def row(way: Way) -> Component:
            catch = float(way.catch[at])
            marks = [html.Span(className="within", style={"width": wide(min(catch, quota))})]
            if catch > quota * 1.0005:
                marks.append(html.Span(className="overshoot", style={"width": wide(catch - quota)}))
            if quota < np.inf:
                marks.append(html.Span(className="quota-line", style={"left": wide(quota)}))
            cells = [
                html.Span(_way_name(way.stop_at, stocks)),
                html.Span(marks, className="way-bar"),
                html.Span(_figure(catch)),
            ]
            return html.Div(cells, className="way chosen" if way.stop_at == chosen else "way")

        said = f" quota {in_unit(in_full(quota), unit)}" if quota < np.inf else " no quota"
        return html.Div([html.H3([marked(stock), html.Small(said)]), *map(row, ways)])

    return html.Div([panel(*each) for each in enumerate(stocks)], className="ways")


def ways_key() -> Component:
    keys = {"within": "Catch", "quota-line": "Quota", "overshoot": "Overshoot"}
    items = [html.Li([html.Span(className=f"key {kind}"), text]) for kind, text in keys.items()]
    return html.Ul([*items, html.Li("The way that is set is in bold.")], className="legend")


def ways_table(ways: Sequence[Way], stocks: Sequence[StockFacts]) -> Component:
    def cell(catch: float, quota: float) -> Any:
        if catch > quota * 1.0005:
            return html.Strong(f"▲ {_figure(catch)}", className="verdict-failure")
        return _figure(catch)

    rows = [["Quota", *(in_full(each) if each < np.inf else "none" for each in ways[0].quota)]]
    rows += [[_way_name(e.stop_at, stocks), *map(cell, e.catch, e.quota)] for e in ways]
    return figures_table(["Stops at", *(each.name for each in stocks)], rows, "by-stock")


def efforts_table(
    result: Performance, fishery: Fishery, status: Status, usual: Floats
) -> Component:
    """The fleets that stop first come first."""
    stops, stocks = stops_of(result, fishery, status), result.stocks
    limited = [at for at, each in enumerate(stocks) if first_quota(each) < np.inf]

    def cell(share: float, is_choke: bool) -> Any:
        if np.isnan(share):
            return "–"
        text = percent(share) if share < _FAR else f">{percent(_FAR)}"
        return html.Span(text, className="choke" if is_choke else "short" if share < 0.995 else "")

    def row(place: int) -> list[Any]:
        stop, choke = stops[place], result.chokes[place]
        when = "At once" if stop.stock and not stop.share else stop.month or "All year"
        cells = (cell(choke.allowed[at] / usual[place], at == choke.first_year) for at in limited)
        stock = "none" if choke.first_year is None else stocks[choke.first_year].name
        return [stop.fleet, when, stock, percent(stop.share), *cells]

    order = sorted(range(len(stops)), key=lambda place: stops[place].share)
    headings = ["Fleet", "Stops in" if early(stops) else "Fishes", "Choke", "Its effort"]
    return table([*headings, *(stocks[at].name for at in limited)], [*map(row, order)], "figures")


def uncaught_table(result: Performance, fishery: Fishery) -> Component:
    stocks = [each for each in result.stocks if first_quota(each) < np.inf]
    sizes = [first_of(each.uncaught_value or each.uncaught) for each in stocks]
    is_priced, most = any(each.uncaught_value for each in stocks), max(sizes, default=0)
    rows = []
    for size, each in sorted(zip(sizes, stocks, strict=True), key=lambda pair: -pair[0]):
        left, quota = round(first_of(each.uncaught), 3), first_quota(each)
        length = {"width": f"{100 * size / most if most > 1e-3 else 0:.0f}%"}
        bar = html.Span(html.Span(className="bar gain", style=length), className="track")
        figures = [weight(left, fishery), percent(left / quota) if quota else "–"]
        *cells, last = [*figures, cash(round(size), fishery)] if is_priced else figures[::-1]
        rows.append([marked(each.facts), *cells, [last, bar]])
    headings = (
        ["Uncaught", "Of its quota", "Its value"] if is_priced else ["Of its quota", "Uncaught"]
    )
    return table(["Stock", *headings], rows, "figures")


def worth_table(worth: Floats, fishery: Fishery, stocks: Sequence[StockFacts]) -> list[Component]:
    """`worth` is (stocks, fleets)."""
    known = np.flatnonzero(np.isfinite(worth).any(axis=1)).tolist()
    names = [each.name for each in fishery.sectors] or ["The fleet"]
    floor = 1e-4 * np.nanmax(np.abs(worth))

    def row(name: str, own: Floats) -> list[Any]:
        def cell(value: float) -> Any:
            if np.isnan(value):
                return "–"
            text = money(value if abs(value) > floor else 0, fishery.currency)
            return html.Strong(text) if floor < value == np.nanmax(own) else text

        return [name, *map(cell, own[known])]

    said = "What it adds to the fleet's profit, as a mean over the futures."
    if not fishery.costs:
        said = (
            "What it adds to the fleet's landed value. That is before costs, which are not known."
        )
    said += (
        " More of a choke lets a fleet land other stocks too. A dash: it holds none of that quota."
    )
    said += scroll_hint(len(names))
    stock, fleet = divmod(int(np.nanargmax(worth)), len(names))
    lead = "No fleet would earn more from more of any one quota."
    if worth[stock, fleet] > floor:
        most = money(worth[stock, fleet], fishery.currency)
        whom = names[fleet] if fishery.sectors else "the fleet"
        lead = f"It is worth most for {called(stocks[stock])}: {most} to {whom}."
    rows = [row(*each) for each in zip(names, worth.T, strict=True)]
    return [
        html.P(html.Strong(lead)),
        figures_table(["Fleet", *(stocks[at].name for at in known)], rows, "by-stock tall"),
        html.P(said, className="caption"),
    ]
