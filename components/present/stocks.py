"""What a hall is shown of several stocks."""

from collections.abc import Sequence
from typing import Any

from dash import html
from dash.development.base_component import Component

from models.basics.figures import number, percent
from models.basics.language import capitalised, say, translated
from models.evaluation.by_stock import StockResult
from models.evaluation.comparison import Comparison, Entry
from models.evaluation.worlds import ACCEPTABLE_RISK

from ..layout.markup import scrolling, table
from ..words.mixed import first_of, first_quota, level_in_the_end, over_quota
from ..words.stocks import marked, weight
from ..words.stops import stops_of, who_stops
from .screens import row_name

_MOST_STOCKS = 10  # on one screen


def _places(comparison: Comparison) -> list[int]:
    """Of very many, those that some option puts most at risk, or whose quotas it fills most."""

    def concern(stock: StockResult) -> tuple[float, float]:
        risk = 0 if stock.p_below_limit is None else stock.p_below_limit[-1]
        return risk, first_of(stock.catch) / max(first_quota(stock), 1e-9)

    by_stock = zip(*(entry.performance.stocks for entry in comparison.entries), strict=True)
    concerns = [max(map(concern, own)) for own in by_stock]
    ranked = sorted(range(len(concerns)), key=concerns.__getitem__, reverse=True)
    return sorted(ranked[:_MOST_STOCKS])


def which_shown(comparison: Comparison) -> str:
    count = len(comparison.status.stocks)
    if count <= _MOST_STOCKS:
        return ""
    return say("These are the {most} of {count} that matter most.", most=_MOST_STOCKS, count=count)


def today(comparison: Comparison) -> Component:
    stocks, fishery = comparison.status.stocks, comparison.fishery
    cards = []
    for stock in (stocks[at] for at in _places(comparison)):
        # Translators: under a weight.
        figure, under = weight(stock.last_catch, fishery), say("caught")
        if not stock.is_held and stock.limit:
            # Translators: under a multiple, such as 1.4×.
            figure, under = f"{number(stock.level / stock.limit, 2)}×", say("its danger line")
        figure_of = html.B(figure, className="at-risk" if stock.level < stock.limit else "")
        cards.append(html.Div([html.Strong(marked(stock)), figure_of, html.Span(under)]))
    return html.Div(cards, className="stock-cards")


def who_is_stopped(comparison: Comparison, entry: Entry) -> list[Any]:
    said = who_stops(stops_of(entry.performance, comparison.fishery, comparison.status))
    over = over_quota(entry.performance, comparison.fishery)
    lines = [f"{capitalised(said)}."]
    lines += [" ", say("Over quota: {catch}.", catch=over)] if over else []
    return [html.P(lines)]


def each_stock(comparison: Comparison, entries: Sequence[Entry]) -> Component:
    """A stock has its level or, if every one is held, its quota used."""

    def cell(stock: StockResult) -> Any:
        if not comparison.status.has_levels:
            quota, caught = first_quota(stock), first_of(stock.catch)
            used = (
                percent(round(caught / quota, 4)) if 0 < quota < float("inf") else say("no quota")
            )
            return html.Span(used, className="at-risk" if caught > 1.005 * quota else "")
        if stock.p_below_limit is not None and stock.p_below_limit[-1] > ACCEPTABLE_RISK:
            return html.Span(f"{level_in_the_end(stock)}\u00a0!", className="at-risk")
        return level_in_the_end(stock)

    places = _places(comparison)
    rows = [
        [row_name(entry, comparison), *(cell(entry.performance.stocks[at]) for at in places)]
        for entry in entries
    ]
    names = [translated(comparison.status.stocks[at].name) for at in places]
    return scrolling(table([say("Choice"), *names], rows, "many-stocks" if len(places) > 5 else ""))
