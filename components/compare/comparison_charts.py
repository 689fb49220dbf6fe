"""The charts of the Compare page."""

from itertools import cycle
from typing import Any

import numpy as np

from models.basics.arrays import Floats, over, spread_apart
from models.basics.figures import number
from models.evaluation.comparison import Comparison
from models.evaluation.grids import RiskGrids, SeasonGrids
from models.evaluation.scores import dominated
from models.fishery import Units
from models.scenario import Scenario

from ..charts import plotting
from ..charts.plotting import Figure, axis, figure, labelled_axis, plain, titled, values
from ..words import comparison_words as words

_DASHES = ("solid", "dash", "dot", "dashdot")
_SAFE = [[0, "#e8833a"], [0.25, "#fbc38b"], [0.5, "#f7f4ee"], [0.75, "#a8cbea"], [1, "#5b9bd5"]]
_AXES = {
    "effort_cap": "Effort cap, {effort}",
    "catch_cap": "Quota, {catch}",
    "creep_percent": "Fishing power creep, % a year",
    "productivity_percent": "Change in productivity, %",
}
_GREYED = "#b6bec6"


def paths_chart(comparison: Comparison, measure: str) -> Figure:
    """Each option's middle future, with its letter at the end."""
    traces, years = [], comparison.entries[0].performance.years
    paths = [
        words.path(measure, entry, comparison.yardstick).median for entry in comparison.entries
    ]
    told, levels = comparison.yardstick, []

    def show(value: float) -> str:
        return told.tick(value) if measure == "stock" else words.shown(measure, value, comparison)

    if measure == "stock":
        paths, levels = [*map(told.plotted, paths)], plotting.target_and_limit(told)
    for place, (name, path) in enumerate(zip(words.titles(comparison), paths, strict=True)):
        colour, dash = plotting.series_style(place)[0], _DASHES[place % len(_DASHES)]
        traces.append(plotting.line(years, path, name, colour, show, dash=dash))
    span = plotting.steady_range([*paths, *(level["y0"] for level in levels)], [])
    room = (span[1] - span[0]) / max(16, len(paths))
    ends = spread_apart(np.array([path[-1] for path in paths]), room)
    ends += max(span[0] - ends.min(), 0) - max(ends.max() - span[1], 0)
    note = {"x": int(years[-1]), "xanchor": "left", "xshift": 3, "showarrow": False}
    return figure(
        traces,
        xaxis=plotting.year_axis(int(years[0]), int(years[-1])),
        yaxis=labelled_axis(span, show),
        shapes=levels,
        margin={"l": 44, "r": 22, "t": 8, "b": 26},
        annotations=[
            note
            | {"y": float(y), "text": f"<b>{words.letter(place)}</b>"}
            | {"font": {"color": plotting.series_style(place)[0]}}
            for place, y in enumerate(ends)
        ],
    )


def trade_off_chart(comparison: Comparison, across: str) -> Figure:
    up, entries = comparison.aim, comparison.entries
    beaten = dominated([entry.scores for entry in entries], (across, up))
    told = comparison.yardstick
    xs, ys = ([entry.scores[measure] for entry in entries] for measure in (across, up))
    xs = [*map(told.plotted, xs)] if across == "stock" else xs
    traces, order = [], sorted(range(len(entries)), key=lambda place: not beaten[place])
    points = np.array([xs, ys]).T
    sides = cycle(("middle right", "middle left", "bottom center", "top center"))
    points = over(points, abs(points).max(axis=0))
    for turn, place in enumerate(order):
        # A dot that a later one would hide has its letter outside.
        is_hidden = (abs(points[order[turn + 1 :]] - points[place]) < (0.04, 0.07)).all(1).any()
        name = plain(words.titles(comparison)[place]) + " (outdone)" * beaten[place]
        figures = ", ".join(words.cell(each, entries[place], comparison) for each in (across, up))
        colour = _GREYED if beaten[place] else plotting.series_style(place)[0]
        ink = plotting.INK if beaten[place] or is_hidden else "white"
        traces.append(
            {
                **{"type": "scatter", "mode": "markers+text", "name": name, "cliponaxis": False},
                **{
                    "x": values([xs[place]]),
                    "y": values([ys[place]]),
                    "text": [words.letter(place)],
                },
                "marker": {"size": 24, "color": colour, "line": {"color": "white", "width": 1}},
                "textfont": {"color": ink, "weight": 700},
                "textposition": next(sides) if is_hidden else "middle center",
                "hovertemplate": f"%{{fullData.name}}<br>{plain(figures)}<extra></extra>",
            }
        )

    def scale(measure: str, points: list[float], **settings: Any) -> Figure:
        low, high = plotting.steady_range([points], [])
        return labelled_axis(
            [min(low, -0.05 * high), high],
            told.tick if measure == "stock" else lambda x: words.shown(measure, x, comparison),
            title=titled(words.label(measure, comparison)),
            **settings,
        )

    return figure(traces, xaxis=scale(across, xs), yaxis=scale(up, ys), hovermode="closest")


def _chances(x: Any, y: Any, chances: Floats, hover: str) -> Figure:
    return {
        **{"type": "heatmap", "name": "Chance, %", "x": values(x), "y": values(y)},
        "z": [values(100 * row) for row in chances],
        **{"zmin": 0, "zmax": 100, "colorscale": _SAFE, "showscale": False},
        "hovertemplate": f"{hover}: %{{z:.0f}}%<br>Click to open it<extra></extra>",
    }


def growth_grid_chart(grids: RiskGrids, scenario: Scenario, units: Units, address: str) -> Figure:
    """`meta.opens` tells assets/charts.js which levers a click sets, and where it leads."""
    cells = _chances(grids.caps, grids.creeps, grids.p_grows, "Limit %{x:,}, at %{y}%")
    contours = {key: cells[key] for key in ("x", "y", "z", "showscale")}
    contours |= {
        "type": "contour",
        "hoverinfo": "skip",
        "line": {"color": plotting.INK, "width": 1},
    }
    contours["contours"] = {
        "coloring": "none",
        "start": 10,
        "end": 90,
        "size": 40,
        "showlabels": True,
    }
    x, y = getattr(scenario, grids.limit), getattr(scenario, grids.doubt)
    here = {"x": x, "y": y, "text": "✕", "showarrow": False, "font": {"size": 18}}
    is_steady = isinstance(x, float) and isinstance(y, float)
    on_chart = is_steady and grids.creeps[0] <= y <= grids.creeps[-1]
    return figure(
        [cells, contours],
        xaxis=axis(title=titled(units.fill(_AXES[grids.limit])), tickformat=",", showgrid=False),
        yaxis=axis(title=titled(_AXES[grids.doubt]), showgrid=False),
        annotations=[here] if on_chart else [],
        hovermode="closest",
        meta={"opens": address, "x": grids.limit, "y": grids.doubt},
    )


def kobe_matrix_chart(grids: RiskGrids, above: str, units: Units, address: str) -> Figure:
    chances = (grids.p_above_target if above == "target" else grids.p_above_limit)[1::2]
    caps = grids.caps[1::2]
    cells = _chances(grids.years, caps, chances, "Limit %{y:,} in %{x}") | {"xgap": 1, "ygap": 1}
    if len(grids.years) <= 15:
        cells |= _written(chances)
    ticks = {"tickvals": values(caps), "ticktext": [number(cap, 6) for cap in caps]}
    return figure(
        [cells],
        xaxis=plotting.year_axis(int(grids.years[0]), int(grids.years[-1])),
        yaxis=axis(title=titled(units.fill(_AXES[grids.limit])), showgrid=False, **ticks),
        hovermode="closest",
        meta={"opens": address, "y": grids.limit},
    )


def season_grid_chart(grids: SeasonGrids, chances: Floats, units: Units, address: str) -> Figure:
    caps, chances = grids.caps[1::2], chances[:, 1::2]
    cells = _chances(caps, grids.forecasts, chances, "Cap %{x:,}, forecast %{y:,}")

    def ticked(at: Floats, title: str) -> Figure:
        texts = [number(each, 6) for each in at]
        return axis(title=titled(title), showgrid=False, tickvals=values(at), ticktext=texts)

    return figure(
        [cells | {"xgap": 1, "ygap": 1} | _written(chances)],
        xaxis=ticked(caps, f"Effort cap, {units.effort}"),
        yaxis=ticked(grids.forecasts, f"Forecast, {units.catch}"),
        hovermode="closest",
        meta={"opens": address, "x": "effort_cap", "y": "potential_catch"},
    )


def _written(chances: Floats) -> Figure:
    """Only a certainty reads 0 or 100."""
    shown = np.where((chances > 0) & (chances < 1), np.clip(chances, 0.01, 0.99), chances)
    font = {"color": plotting.INK, "size": 12}
    return {"text": np.round(100 * shown).tolist(), "texttemplate": "%{text}", "textfont": font}
