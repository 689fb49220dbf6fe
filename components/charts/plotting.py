"""The one look of every chart. Figures are plain dicts, which reach the screen soonest."""

import html as markup
import math
from collections.abc import Callable, Iterable, Mapping
from typing import Any

import numpy as np
from dash import html
from dash.development.base_component import Component
from numpy.typing import ArrayLike

from models.basics.language import (
    kept_by_language,
    say,
    spoken,
)
from models.evaluation.yardstick import Yardstick

from ..layout.markup import attributes, help_button, slot
from ..words.glossary import TERMS
from .colours import SERIES

Figure = dict[str, Any]

# Blue, grey and orange stay apart for colour-blind readers. assets/theme.css repeats them.
INK = "#14293d"
OPTION = "#0a5aa6"
PAST = "#14293d"
STATUS_QUO = "#5c6670"
TARGET = "#00704f"
LIMIT = "#b23a06"
AS_FITTED = "#8a3a86"
GRID = "#e3e8ed"
FONT = '"Segoe UI", -apple-system, Roboto, "Helvetica Neue", Arial, sans-serif'
KEY = {"orientation": "h", "x": 0, "y": 1, "yanchor": "bottom", "traceorder": "normal"}
KEY |= {"itemclick": False, "itemdoubleclick": False}


def chart_card(
    name: str,
    title: str,
    unit: str,
    term: str,
    footnote_term: str = "",
    footnote: Any = None,
    about: str | None = None,
    terms: Mapping[str, str] = TERMS,
    retitled: bool = False,
) -> Component:
    """One that is `retitled` has a slot for its title."""
    heading = html.Span(title, **slot(f"title-{name}")) if retitled else title
    saving = html.Button(
        "↓", className="save-chart", **attributes(aria_label=say("Download: {title}", title=title))
    )
    described = attributes(
        data_chart=name, role="img", aria_label=say("Chart: {title}", title=title)
    )
    return html.Section(
        [
            _card_header(heading, unit, help_button(term, about or terms[term]), saving),
            html.Div(className="plot", **described),
            html.Footer(
                [
                    html.Div(footnote, className="footnote", **slot(f"footnote-{name}")),
                    help_button(footnote_term, terms[footnote_term]) if footnote_term else None,
                ]
            ),
        ],
        className="card chart",
        id=f"chart-{name}",
    )


def table_card(name: str, title: str, unit: str, term: str) -> Component:
    contents = [
        _card_header(title, unit, help_button(term)),
        html.Div(className="scrolls", tabIndex=0, **slot(name)),
    ]
    return html.Section(contents, className="card chart", id=f"table-{name}")


def _card_header(title: Any, unit: str, help_text: Component, *tools: Component) -> Component:
    return html.Header([html.H2([title, html.Small(f" {unit}")]), *tools, help_text])


@kept_by_language(4096)
def plain(text: str) -> str:
    """Plotly reads tags and %{…} in text, and a user's words must stay words."""
    return markup.escape(text, quote=False).replace("%{", "%&#123;")


def values(numbers: ArrayLike) -> list[Any]:
    """Five significant digits, with gaps as None."""
    return list(_values(np.asarray(numbers, dtype=float).tobytes()))


@kept_by_language(256)  # each move of a lever draws the past and the status quo again
def _values(packed: bytes) -> tuple[float | None, ...]:
    flat = np.frombuffer(packed).tolist()
    return tuple(float(f"{value:.5g}") if math.isfinite(value) else None for value in flat)


def axis(**settings: Any) -> dict[str, Any]:
    usual = {"fixedrange": True, "gridcolor": GRID, "zeroline": False, "automargin": True}
    return {**usual, "ticks": "", "ticklabelstandoff": 4, **settings}


def labelled_axis(span: list[float], label: Callable[[float], str], **settings: Any) -> Figure:
    """An axis with round ticks, written as the rest of the page writes such figures."""
    low, high = span
    size = 10 ** math.floor(math.log10((high - low) / 6))
    step = next(size * times for times in (1, 2, 5, 10) if (high - low) / (size * times) <= 7)
    ticks = [step * count for count in range(math.ceil(low / step), math.floor(high / step) + 1)]
    return axis(range=span, tickvals=ticks, ticktext=[plain(label(at)) for at in ticks], **settings)


def year_axis(first: int, last: int, **settings: Any) -> dict[str, Any]:
    step = next(
        step for step in (1, 2, 5, 10, 20, 50, 100) if (last - first) / step <= 6 - (step < 5)
    )
    span = [first - 0.5, last + 0.5]
    return axis(range=span, tick0=0, dtick=step, tickformat="d", showgrid=False, **settings)


def from_nil(series: list[Any], show: Callable[[float], str], **settings: Any) -> Figure:
    return labelled_axis(steady_range(series, []), show, **settings)


def figure(traces: list[dict[str, Any]], keyed: bool = False, **layout: Any) -> Figure:
    """A `keyed` figure names its traces in a row above it."""
    return {
        "data": traces,
        "layout": {
            "font": {"family": FONT, "size": 13, "color": INK},
            "margin": {"l": 44, "r": 10, "t": 8, "b": 26},
            "paper_bgcolor": "white",
            "plot_bgcolor": "white",
            **({"showlegend": True, "legend": KEY} if keyed else {"showlegend": False}),
            "separators": spoken().decimal_mark + spoken().thousands_mark,
            "dragmode": False,
            "hovermode": "x unified",
            "hoverlabel": {"bgcolor": "white", "font": {"size": 13, "color": INK}},
            **layout,
        },
    }


def line(
    x: ArrayLike, y: ArrayLike, name: str, colour: str, show: Callable[[float], str], **style: Any
) -> dict[str, Any]:
    """`show` writes a value for the hover label."""
    points = values(y)
    return {
        "type": "scatter",
        "mode": "lines" if sum(point is not None for point in points) > 1 else "markers",
        "x": np.asarray(x).tolist(),
        "y": points,
        "name": plain(name),
        "line": {"color": colour, "width": 2.5, **style},
        "text": ["" if point is None else plain(show(point)) for point in points],
        "hovertemplate": "%{fullData.name}: %{text}<extra></extra>",
    }


def dots(
    x: ArrayLike, y: ArrayLike, name: str, colour: str, show: Callable[[float], str], **marker: Any
) -> dict[str, Any]:
    look = {"mode": "markers", "marker": {"color": colour, "size": 7, **marker}}
    return line(x, y, name, colour, show) | look


def bars(
    x: ArrayLike, y: ArrayLike, name: str, colour: str, show: Callable[[float], str]
) -> dict[str, Any]:
    drawn = line(x, y, name, colour, show)
    del drawn["mode"], drawn["line"]
    return drawn | {"type": "bar", "marker": {"color": colour}, "textposition": "none"}


def series_style(number: int) -> tuple[str, str]:
    """A colour and a symbol for one of many series, so that neither has to do the work alone."""
    symbols = ("circle", "square", "diamond", "triangle-up", "x")
    return SERIES[number % len(SERIES)], symbols[number % len(symbols)]


def titled(text: str) -> dict[str, Any]:
    """An axis's title."""
    return {"text": plain(text), "standoff": 6, "font": {"size": 13}}


def status_quo_line(x: ArrayLike, y: ArrayLike, show: Callable[[float], str]) -> dict[str, Any]:
    return line(x, y, say("Status quo"), STATUS_QUO, show, dash="6px,4px", width=2)


def as_fitted_line(x: ArrayLike, y: ArrayLike, show: Callable[[float], str]) -> dict[str, Any]:
    return line(x, y, say("The fit itself"), AS_FITTED, show, dash="2px,3px", width=2.5)


def ribbon(
    x: ArrayLike, low: ArrayLike, high: ArrayLike, colour: str, opacity: float, name: str
) -> Figure:
    across, tops, bottoms = np.asarray(x).tolist(), values(high), values(low)
    if len(across) == 1:
        across, tops, bottoms = [across[0] - 0.3, across[0] + 0.3], tops * 2, bottoms * 2
    red, green, blue = bytes.fromhex(colour[1:])
    return {
        "type": "scatter",
        "mode": "none",
        "x": across + across[::-1],
        "y": tops + bottoms[::-1],
        "fill": "toself",
        "fillcolor": f"rgba({red},{green},{blue},{opacity})",
        "hoverinfo": "skip",
        "name": name,
    }


def level_line(
    height: float,
    label: str,
    colour: str,
    dash: str = "dot",
    side: str = "left",
    above: bool = False,
) -> dict[str, Any]:
    """A labelled line right across the chart, as a layout shape."""
    return {
        "type": "line",
        "xref": "paper",
        "x0": 0,
        "x1": 1,
        "y0": height,
        "y1": height,
        "line": {"color": colour, "width": 1.5, "dash": dash},
        "label": {
            "text": label,
            "textposition": "start" if side == "left" else "end",
            "xanchor": side,
            "yanchor": "top" if side == "left" and not above else "bottom",
            "font": {"size": 12, "color": colour},
        },
    }


def target_and_limit(yardstick: Yardstick, above: bool = False) -> list[dict[str, Any]]:
    """Two lines that lie close have the upper one's name over it, and the lower one's under."""
    target, limit = yardstick.target, yardstick.limit
    is_close = yardstick.in_amounts and target.level > limit.level
    return [
        level_line(yardstick.plotted(target.level), target.label, TARGET, above=above or is_close),
        level_line(
            yardstick.plotted(limit.level), limit.label, LIMIT, above=above and not is_close
        ),
    ]


def steady_range(usual: Iterable[ArrayLike], shown: Iterable[ArrayLike]) -> list[float]:
    """An axis that holds the `usual` figures and nil, so that it stays still as a lever moves.

    When something `shown` would fall outside, the axis grows by half, as often as it must.
    """

    def ends(series: Iterable[ArrayLike]) -> tuple[float, float]:
        flat = np.concatenate([[0.0], *(np.ravel(each) for each in series)])
        finite = flat[np.isfinite(flat)]
        return float(finite.min()), float(finite.max())

    low, high = ends(usual)
    least, most = ends(shown)
    margin = 0.08 * (high - low) or 1.0
    low, high = (low - margin if low < 0 else 0.0), high + margin
    while least < low or most > high:
        half = (high - low) / 2
        low, high = low - half * (least < low), high + half * (most > high)
    return [low, high]
