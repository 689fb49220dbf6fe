"""Did we get it right? The forecasts against what happened, and the causes of the change."""

from collections.abc import Callable

import numpy as np
from dash import html
from dash.development.base_component import Component

from models.basics.arrays import Floats
from models.basics.figures import number, percent
from models.evaluation.forecasts import HELD_SHARE
from models.evaluation.hindsight import Change, Hindsight, Series
from models.evaluation.yardstick import Yardstick
from models.fishery import Fishery

from ..charts import plotting
from ..charts.plotting import Figure, chart_card
from ..layout.markup import card
from ..words import record as words

_YEARS_BEFORE = 5  # the first forecast
_MOST_FORECASTS = 4
_ABOUT = (
    "Each forecast is drawn as it was made, with the limit of its year kept. Its band held "
    f"{percent(HELD_SHARE)} of the futures. What happened is as the newest assessment has it."
)


def hindsight_cards(found: Hindsight, fishery: Fishery, told: Yardstick) -> list[Component]:
    changes = [_change(each, fishery) for each in found.changes]
    titles = {
        "level": (told.title, told.unit),
        "catch": ("Catch", fishery.units.catch),
        "f": ("Fishing mortality", "F"),
    }
    charts = [
        chart_card(f"hindsight-{name}", title, unit, "Past forecasts", about=_ABOUT)
        for name, (title, unit) in titles.items()
    ]
    said = [html.P(words.verdict(found, told)), *changes, html.P(_ABOUT, className="caption")]
    return [card("Did we get it right?", *said), html.Div(charts, className="hindsight-charts")]


def _change(change: Change, fishery: Fishery) -> Component:
    rows = [
        html.Tr([html.Th(label, scope="row"), html.Td(figure)], className="detail" * is_detail)
        for label, figure, is_detail in words.change_rows(change, fishery)
    ]
    headings = ("Why the advice changed", getattr(fishery.units, change.kind))
    head = html.Thead(html.Tr([html.Th(each, scope="col") for each in headings]))
    table = html.Table([head, html.Tbody(rows)], className="figures causes")
    return html.Div([html.P(words.change_sentence(change, fishery)), table])


def hindsight_charts(found: Hindsight, told: Yardstick) -> dict[str, Figure]:
    return {
        "hindsight-level": _chart(found, lambda each: told.plotted(each.level), told.tick),
        "hindsight-catch": _chart(found, lambda each: each.catch, number),
        "hindsight-f": _chart(found, lambda each: each.f, number),
    }


def _chart(
    found: Hindsight, values_of: Callable[[Series], Floats], show: Callable[[float], str]
) -> Figure:
    forecasts = list(found.forecasts.items())[-_MOST_FORECASTS:]
    first = min(int(each.years[0]) for _, each in forecasts) - _YEARS_BEFORE
    last = max(int(each.years[-1]) for _, each in forecasts)
    bands, lines, drawn = [], [], []
    for at, (year, forecast) in enumerate(forecasts):
        (low, median, high), colour = values_of(forecast).T, plotting.series_style(at)[0]
        band = plotting.ribbon(forecast.years, low, high, colour, 0.14, "")
        bands.append(band | {"showlegend": False})
        lines.append(
            plotting.line(forecast.years, median, f"{year} forecast", colour, show, dash="6px,4px")
        )
        drawn.append(high)
    if happened := found.happened:
        shown, last = happened.years >= first, max(last, int(happened.years[-1]))
        past = np.asarray(values_of(happened))[shown]
        trace = plotting.line(happened.years[shown], past, "Happened", plotting.PAST, show)
        lines.append(trace | {"mode": "lines+markers"})
        drawn.append(past)
    return plotting.figure(
        [*bands, *lines],
        keyed=True,
        # Held to the top of the card, since a key that wraps would otherwise cover the lines.
        legend=plotting.KEY | {"yref": "container", "y": 0.99, "yanchor": "top"},
        xaxis=plotting.year_axis(first, last),
        yaxis=plotting.from_nil(drawn, show),
    )
