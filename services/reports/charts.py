"""The reports' charts, as pictures."""

import io
import threading
import warnings
from collections.abc import Callable
from typing import Any

import matplotlib
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, StrMethodFormatter

from models.evaluation.advice import Advice
from models.evaluation.briefing import Paths

from .paper import MOST_BANDS

_DASHES = ("-", "--", ":", "-.")
# Text stays text, for typst to set in whichever font has its letters.
_STYLE: Any = {"font.size": 8, "text.parse_math": False, "svg.fonttype": "none"}
_drawing = threading.Lock()  # matplotlib's settings are global


def picture(chart: Paths, kind: str) -> bytes:
    return _saved(lambda: _drawn(chart), kind)


def rule_picture(advice: Advice, titles: list[str]) -> bytes:
    def draw() -> Figure:
        figure = Figure(figsize=(3.5, 2.4), layout="constrained")
        axes = figure.subplots()
        axes.plot(*advice.line, color="#0a5aa6")
        axes.plot(advice.indicator, advice.limit, "o", color="#14293d", clip_on=False, zorder=3)
        axes.set(xlabel=titles[0], ylabel=titles[1], xlim=0, ylim=0)
        return figure

    return _saved(draw, "svg")


def _saved(draw: Callable[[], Figure], kind: str) -> bytes:
    with _drawing, matplotlib.rc_context(_STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph|Matplotlib currently does not support")
        (axes,) = (figure := draw()).axes
        axes.yaxis.set_major_formatter(StrMethodFormatter("{x:,.10g}"))
        axes.spines[["top", "right"]].set_visible(False)
        figure.savefig(drawn := io.BytesIO(), format=kind, dpi=200)
    return drawn.getvalue()


def _drawn(chart: Paths) -> Figure:
    figure = Figure(figsize=(3.5, 2.1), layout="constrained")
    axes, marker = figure.subplots(), "o" if len(chart.years) == 1 else ""
    for place, (band, colour) in enumerate(zip(chart.bands, chart.colours, strict=True)):
        axes.plot(
            chart.years, band.median, color=colour, linestyle=_DASHES[place % 4], marker=marker
        )
        if len(chart.bands) <= MOST_BANDS:
            axes.fill_between(
                chart.years, band.low, band.high, color=colour, alpha=0.12, linewidth=0
            )
    for name, level in chart.levels.items():
        axes.axhline(level, color="#5c6670", linewidth=0.7, linestyle=":")
        axes.annotate(
            name, (chart.years[0], level), (1, 2), textcoords="offset points", color="#4a5866"
        )
    axes.axhline(0, color="#14293d", linewidth=0.7)
    low, high = axes.get_ylim()
    labels: dict[float, str] = {}
    ends = sorted(
        (float(band.median[-1]), name[0])
        for band, name in zip(chart.bands, chart.names, strict=True)
        if len(chart.names) > 1
    )
    for end, letter in ends:
        near = next((y for y in labels if end - y < (high - low) / 16), end)
        labels[near] = "".join(sorted(labels.get(near, "") + letter))
    for height, letters in labels.items():
        at = (chart.years[-1], height)
        axes.annotate(letters, at, (3, 0), textcoords="offset points", va="center", weight="bold")
    axes.xaxis.set_major_locator(MaxNLocator(5, integer=True, min_n_ticks=1))
    return figure
