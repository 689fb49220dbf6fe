"""Which region is which, and who gains and who loses."""

from collections.abc import Callable
from itertools import cycle
from typing import Any

import numpy as np
from dash import html
from dash.development.base_component import Component

from models.basics.figures import money, number, percent
from models.evaluation.appraisal import Appraisal
from models.evaluation.performance import Area
from models.fishery import Fishery, Point, Region

from ..charts.plotting import INK, Figure, axis, figure, plain
from ..layout.markup import table
from ..words.sentences import shown_gap

_SEA_TINTS = (("#bcd7f0", "#dcebf8"), ("#b5e0d0", "#daf0e7"), ("#e0d2ee", "#efe8f6"))


def in_map_order(fishery: Fishery) -> list[tuple[str, list[int]]]:
    """Each group with its regions' places. Where there is a map, the northernmost come first."""
    order = list(range(len(fishery.regions)))
    if all(region.outline for region in fishery.regions):
        order.sort(key=lambda place: -_middle(fishery.regions[place])[1])
    groups: dict[str, list[int]] = {}
    for place in order:
        groups.setdefault(fishery.regions[place].group, []).append(place)
    return list(groups.items())


def _middle(region: Region) -> Point:
    """Halfway across the outline, at half its height."""
    east, north = np.array(region.outline).T
    level = (north.min() + north.max()) / 2
    next_east, next_north = np.roll(east, -1), np.roll(north, -1)
    crosses = (north > level) != (next_north > level)
    if not crosses.any():
        return float(east.mean()), float(level)
    along = (level - north[crosses]) / (next_north - north)[crosses]
    return float(np.mean(east[crosses] + along * (next_east - east)[crosses])), float(level)


def coast_chart(appraisal: Appraisal) -> Figure:
    fishery = appraisal.fishery
    shapes, labels = [_area(fishery.map.land, "#ece7da")], []
    for (_, places), tints in zip(in_map_order(fishery), cycle(_SEA_TINTS)):
        for region, tint in zip((fishery.regions[place] for place in places), cycle(tints)):
            if region.outline:
                shapes.append(_area(region.outline, tint))
                labels.append(_label(_middle(region), f"<b>{plain(region.id)}</b>", "center"))
    edge = max(east for region in fishery.regions for east, _ in region.outline)
    key = [
        _label((edge, north), f"{plain(region.id)} {plain(region.name)}", "left", xshift=4)
        for region, north in _spread_out([region for region in fishery.regions if region.outline])
    ]
    towns = fishery.map.places
    labels += [_label(at, plain(name), "right", xshift=-4) for name, at in towns.items()]
    dots = _points(tuple(towns.values())) | {"mode": "markers", "marker": {"color": INK, "size": 6}}
    return figure(
        [*shapes, dots],
        xaxis=axis(visible=False),
        yaxis=axis(visible=False, scaleanchor="x"),
        margin={"l": 0, "r": 0, "t": 0, "b": 0},
        annotations=labels + key,
        hovermode=False,
    )


def _spread_out(regions: list[Region]) -> list[tuple[Region, float]]:
    """Each region with a height for its name, far enough under the last for both to be read."""
    norths = [north for region in regions for _, north in region.outline]
    room, placed = (max(norths) - min(norths)) / 18, list[tuple[Region, float]]()
    for region in sorted(regions, key=lambda region: -_middle(region)[1]):
        placed.append((region, min(_middle(region)[1], placed[-1][1] - room if placed else np.inf)))
    return placed


def _points(points: tuple[Point, ...]) -> Figure:
    return {"type": "scatter", "x": [x for x, _ in points], "y": [y for _, y in points]}


def _area(outline: tuple[Point, ...], colour: str) -> Figure:
    style = {"mode": "lines", "fill": "toself", "line": {"color": "#8593a0", "width": 1}}
    return _points(outline + outline[:1]) | style | {"fillcolor": colour}


def _label(at: Point, text: str, anchor: str, **extra: Any) -> dict[str, Any]:
    return {"x": at[0], "y": at[1], "text": text, "xanchor": anchor, "showarrow": False, **extra}


def regions_table(appraisal: Appraisal) -> Component:
    fishery, ours, theirs = appraisal.fishery, appraisal.performance, appraisal.baseline_performance
    areas: list[tuple[Any, Area, Area]] = []
    for group, places in in_map_order(fishery):
        if group:
            areas.append((html.Strong(group), ours.groups[group], theirs.groups[group]))
        for place in places:
            region = fishery.regions[place]
            name = region.name if region.name.endswith(region.id) else f"{region.id} {region.name}"
            name += ", not assessed" * (not region.assessed)
            areas.append((name, ours.regions[place], theirs.regions[place]))
    headings = ["Region", f"Catch, {fishery.units.catch} a year", "Change"]
    columns = [[name for name, _, _ in areas]]
    columns += _compared([(a.catch.median, b.catch.median) for _, a, b in areas], _two_digits)
    if costs := fishery.costs:
        headings += ["Profit a year", "Change"]
        profits = [(a.profit.median, b.profit.median) for _, a, b in areas if a.profit and b.profit]
        columns += _compared(profits, lambda value: money(value, costs.currency))
    if not ours.species:
        headings.append("Closed early")
        columns.append([percent(area.p_closure) for _, area, _ in areas])
    return table(headings, list(zip(*columns, strict=True)), "figures regions")


def _two_digits(value: float) -> str:
    return number(value, 2)


def _compared(pairs: list[tuple[Any, Any]], show: Callable[[float], str]) -> list[list[Any]]:
    """A column of figures, and one of their changes from the status quo, with bars."""
    gaps = [shown_gap(float(ours), float(theirs)) for ours, theirs in pairs]
    longest = max(map(abs, gaps))

    def change(gap: float) -> Any:
        if not gap:
            return "same"
        way = "gain" if gap > 0 else "loss"
        bar = html.Span(className=f"bar {way}", style={"width": f"{60 * abs(gap) / longest:.0f}px"})
        return [
            f"{'▲' if gap > 0 else '▼'}\u00a0{show(abs(gap))}",
            html.Span(bar, className="track"),
        ]

    return [[show(float(ours)) for ours, _ in pairs], [change(gap) for gap in gaps]]
