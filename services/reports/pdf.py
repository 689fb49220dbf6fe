"""The PDF briefing. All text reaches typst as data, so none of it can be taken for markup."""

import io
import json
import threading
from pathlib import Path
from typing import Any

import matplotlib
import typst
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, StrMethodFormatter

from models.evaluation.advice import Advice
from models.evaluation.briefing import Briefing, Paths

_DASHES = ("-", "--", ":", "-.")
_STYLE: Any = {"font.size": 8, "text.parse_math": False}
_MOST_BANDS = 3  # more ranges than this would hide each other
_drawing = threading.Lock()  # matplotlib's settings are global


def pdf(briefing: Briefing) -> bytes:
    facts = {name: value for name, value in vars(briefing).items() if name != "charts"}
    facts["table"] = [{**vars(row), "values": None} for row in briefing.table]
    facts["banded"] = len(briefing.names) <= _MOST_BANDS
    with _drawing, matplotlib.rc_context(_STYLE):
        facts["charts"] = [
            {"title": chart.title, "unit": chart.unit, "svg": _drawn(chart, briefing)}
            for chart in briefing.charts
        ]
    return _set("briefing.typ", facts)


def advice_pdf(facts: dict[str, Any], advice: Advice) -> bytes:
    with _drawing, matplotlib.rc_context(_STYLE):
        figure = Figure(figsize=(3.5, 2.4), layout="constrained")
        axes = figure.subplots()
        axes.plot(*advice.line, color="#0a5aa6")
        axes.plot(advice.indicator, advice.limit, "o", color="#14293d", clip_on=False, zorder=3)
        axes.set(xlabel=facts["axes"][0], ylabel=facts["axes"][1], xlim=0, ylim=0)
        return _set("advice.typ", facts | {"svg": _as_svg(figure, axes)})


def _set(template: str, facts: dict[str, Any]) -> bytes:
    made = typst.compile(
        str(Path(__file__).with_name(template)),
        font_paths=[str(Path(matplotlib.get_data_path()) / "fonts" / "ttf")],
        sys_inputs={"facts": json.dumps(facts)},
    )
    assert isinstance(made, bytes)
    return made


def _drawn(chart: Paths, briefing: Briefing) -> str:
    figure = Figure(figsize=(3.5, 2.1), layout="constrained")
    axes, marker = figure.subplots(), "o" if len(chart.years) == 1 else ""
    for place, (band, colour) in enumerate(zip(chart.bands, briefing.colours, strict=True)):
        axes.plot(
            chart.years, band.median, color=colour, linestyle=_DASHES[place % 4], marker=marker
        )
        if len(chart.bands) <= _MOST_BANDS:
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
        for band, name in zip(chart.bands, briefing.names, strict=True)
    )
    for end, letter in ends:
        near = next((y for y in labels if end - y < (high - low) / 16), end)
        labels[near] = "".join(sorted(labels.get(near, "") + letter))
    for height, letters in labels.items():
        at = (chart.years[-1], height)
        axes.annotate(letters, at, (3, 0), textcoords="offset points", va="center", weight="bold")
    axes.xaxis.set_major_locator(MaxNLocator(5, integer=True, min_n_ticks=1))
    return _as_svg(figure, axes)


def _as_svg(figure: Figure, axes: Axes) -> str:
    axes.yaxis.set_major_formatter(StrMethodFormatter("{x:,.10g}"))
    axes.spines[["top", "right"]].set_visible(False)
    drawn = io.StringIO()
    figure.savefig(drawn, format="svg")
    return drawn.getvalue()
