"""The reports' charts, as pictures."""

import io
import threading
import warnings
from typing import Any

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, StrMethodFormatter

from models.basics.arrays import spread_apart
from models.basics.figures import number
from models.evaluation.advice_sheet import Plot
from models.evaluation.briefing import Paths

from .paper import MOST_BANDS

_INK, _SEA, _BARS = "#14293d", "#0a5aa6", "#73a6dc"
_DASHES = ("-", "--", ":", "-.")
# Text stays text, for typst to set in whichever font has its letters.
_STYLE: Any = {"font.size": 8, "text.parse_math": False, "svg.fonttype": "none"}
_drawing = threading.Lock()  # matplotlib's settings are global


def _tick(value: float, place: float) -> str:
    return number(value, 6)


def picture(chart: Paths | Plot, kind: str, size: tuple[float, float] = (89, 53)) -> bytes:
    """`size` is in mm."""
    small: Any = {"font.size": 7 if size[0] > 50 else 6} if isinstance(chart, Plot) else {}
    with _drawing, matplotlib.rc_context(_STYLE | small), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph|Matplotlib currently does not support")
        figure = Figure(figsize=(size[0] / 25.4, size[1] / 25.4), layout="constrained")
        axes = figure.subplots()
        axes.yaxis.set_major_formatter(StrMethodFormatter("{x:,.10g}"))
        axes.spines[["top", "right"]].set_visible(False)
        if isinstance(chart, Plot):
            _draw_plot(axes, chart, ticks=5 if size[0] > 50 else 3)
        else:
            _draw_paths(axes, chart)
        figure.savefig(drawn := io.BytesIO(), format=kind, dpi=200)
    return drawn.getvalue()


def _draw_plot(axes: Axes, plot: Plot, ticks: int) -> None:
    if plot.is_bars:
        axes.bar(plot.x, plot.y, color=_BARS, linewidth=0)
    else:
        axes.plot(plot.x, plot.y, color=_SEA, linewidth=1.4)
    if plot.interval:
        axes.fill_between(plot.x, *plot.interval, color=_SEA, alpha=0.15, linewidth=0)
    at, marks = np.array([*plot.marks]), [*plot.marks.values()]
    if plot.across:
        axes.plot(at, marks, "o", color=_INK, markersize=5, clip_on=False, zorder=3)
        axes.set(xlabel=plot.across, xlim=0)
        axes.xaxis.set_major_formatter(_tick)
    elif marks:
        axes.hlines(marks, at - 0.45, at + 0.45, color=_INK, linewidth=1.3)
    looks = [("#00704f", "--"), ("#b23a06", ":")][2 - len(plot.levels) :]
    for (name, level), (colour, dashes) in zip(plot.levels.items(), looks, strict=True):
        axes.axhline(level, color=colour, linewidth=1, linestyle=dashes, label=name)
    axes.set_ylim(0, axes.get_ylim()[1] * (1.15 if plot.levels else 1))
    if plot.levels:
        look: Any = {"frameon": False, "borderaxespad": 0, "borderpad": 0, "columnspacing": 1}
        axes.legend(loc="upper right", ncols=2 if ticks > 3 else 1, handlelength=1.6, **look)
    axes.xaxis.set_major_locator(MaxNLocator(ticks, integer=not plot.across, steps=[1, 2, 5, 10]))
    axes.yaxis.set_major_locator(MaxNLocator(4, steps=[1, 2, 2.5, 5, 10]))
    axes.yaxis.set_major_formatter(_tick)
    axes.grid(axis="y", color="#e3e8ed", linewidth=0.5)
    axes.set_axisbelow(True)
    axes.tick_params(length=2, color="#8593a0", labelcolor=_INK)
    axes.spines[["left", "bottom"]].set_color("#8593a0")


def _draw_paths(axes: Axes, chart: Paths) -> None:
    marker = "o" if len(chart.years) == 1 else ""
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
