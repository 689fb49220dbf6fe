"""The reports' charts, as pictures."""

import io
import threading
import warnings
from collections.abc import Callable
from typing import Any

import matplotlib
import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, StrMethodFormatter

from models.basics.arrays import spread_apart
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
        axes.xaxis.set_major_formatter(StrMethodFormatter("{x:,.10g}"))
        axes.locator_params("x", nbins=5 if advice.line[0, -1] >= 1e4 else "auto")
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
        dashes = _DASHES[place % 4]
        axes.plot(chart.years, band.median, color=colour, linestyle=dashes, marker=marker)
        if len(chart.bands) <= MOST_BANDS:
            axes.fill_between(
                chart.years, band.low, band.high, color=colour, alpha=0.12, linewidth=0
            )
    for name, level in chart.levels.items():
        axes.axhline(level, color="#5c6670", linewidth=0.7, linestyle=":")
        at = (chart.years[0], level)
        axes.annotate(name, at, (1, 2), textcoords="offset points", color="#4a5866")
    axes.axhline(0, color="#14293d", linewidth=0.7)
    low, high = axes.get_ylim()
    ends = np.array([band.median[-1] for band in chart.bands] * (len(chart.names) > 1))
    heights = spread_apart(ends, (high - low) / max(14, len(ends))) if len(ends) else ()
    look: Any = {"textcoords": "offset points", "va": "center", "weight": "bold"}
    for height, name, colour in zip(heights, chart.names, chart.colours, strict=False):
        at = (chart.years[-1], height)
        axes.annotate(name[0], at, (3, 0), color=colour, annotation_clip=False, **look)
    axes.xaxis.set_major_locator(MaxNLocator(5, integer=True, min_n_ticks=1))
    return figure
