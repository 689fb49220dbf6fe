"""The bars and crosses in an option's row, which can be read from the back of a hall."""

from collections.abc import Callable, Mapping
from typing import Any

from dash import html
from dash.development.base_component import Component

from models.assessments.status import Band
from models.basics.language import say, say_count
from models.evaluation.comparison import Comparison, Entry
from models.evaluation.course import Course

from ..layout.markup import attributes
from .screens import Row


def bars(
    comparison: Comparison,
    band_of: Callable[[Entry], Band],
    show: Callable[[float], str],
    least_top: float = 1e-9,
    lines: Mapping[str, float] | None = None,
) -> Row:
    bands = [band_of(entry) for entry in comparison.entries]
    low = min(0.0, *(float(band.low) for band in bands))
    high = max(least_top, *(float(band.high) for band in bands))

    def stretch(kind: str, one: Any, other: Any) -> Component:
        left, right = ((float(end) - low) / (high - low) for end in sorted([one, other]))
        return html.Span(
            className=kind, style={"left": f"{left:.1%}", "width": f"{right - left:.1%}"}
        )

    def row(entry: Entry) -> list[Any]:
        band = band_of(entry)
        parts = [
            stretch("could", band.low, band.high),
            stretch("likely" if band.median >= 0 else "likely loss", 0, band.median),
            *(stretch(kind, at, at) for kind, at in (lines or {"nil": 0}).items()),
        ]
        return [html.Div(parts, className="big-bar"), html.B(show(float(band.median)))]

    return row


def year_bars(course: Course, longest: float) -> Component:
    each_year = [
        html.Span(
            className="loss" if gap < 0 else "", style={"height": f"{abs(gap) / longest / 2:.1%}"}
        )
        for gap in course.gaps
    ]
    return html.Div(each_year, className="year-bars", **attributes(aria_hidden="true"))


def in_ten(measure: str, entry: Entry) -> list[Any]:
    share = entry.scores[measure]
    shut = round(10 * share)
    if shut in (0, 10) and share not in (0, 1):
        text = say("Under 1 in 10") if shut == 0 else say("Over 9 in 10")
    elif measure == "closure":
        text = say_count(shut, "{count} season in 10", "{count} seasons in 10")
    elif measure == "short":
        text = say_count(shut, "{count} year in 10", "{count} years in 10")
    else:
        text = say_count(shut, "{count} chance in 10", "{count} chances in 10")
    icons = [html.Span("✕" * (n < shut), className="shut" if n < shut else "") for n in range(10)]
    return [html.Div(icons, className="icons", **attributes(aria_hidden="true")), html.B(text)]
