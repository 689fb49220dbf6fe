"""Which region is which, and who gains and who loses."""

from collections.abc import Callable
from functools import partial
from itertools import cycle
from typing import Any

import numpy as np
from dash import html
from dash.development.base_component import Component

from models.basics.figures import (
    a_year,
    amount,
    difference,
    exact_percent,
    in_unit,
    money,
    percent,
)
from models.basics.language import (
    say,
    translated,
)
from models.evaluation.appraisal import Appraisal
from models.evaluation.outings import outings_of
from models.evaluation.performance import Performance
from models.fishery import Point, Region

from ..charts.plotting import INK, Figure, axis, figure, plain
from ..layout.markup import table
from ..layout.tiles import in_year
from ..words.outings import mean_kept, mean_trips
from ..words.parts import in_map_order, is_numbered, middle_of, parts_of, parts_title

_SEA_TINTS = (("#bcd7f0", "#dcebf8"), ("#b5e0d0", "#daf0e7"), ("#e0d2ee", "#efe8f6"))


def coast_chart(appraisal: Appraisal) -> Figure:
    fishery = appraisal.fishery
    shapes, labels = [_area(fishery.map.land, "#ece7da")], []
    for (_, places), tints in zip(in_map_order(fishery), cycle(_SEA_TINTS)):
        for region, tint in zip((fishery.regions[place] for place in places), cycle(tints)):
            if region.outline:
                shapes.append(_area(region.outline, tint))
                text = plain(region.id if is_numbered(region) else translated(region.name))
                labels.append(_label(middle_of(region), f"<b>{text}</b>", "center"))
    edge = max(east for region in fishery.regions for east, _ in region.outline)
    key = [
        _label(
            (edge, north), f"{plain(region.id)} {plain(translated(region.name))}", "left", xshift=4
        )
        for region, north in _spread_out([region for region in fishery.regions if region.outline])
        if is_numbered(region)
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
    for region in sorted(regions, key=lambda region: -middle_of(region)[1]):
        placed.append(
            (region, min(middle_of(region)[1], placed[-1][1] - room if placed else np.inf))
        )
    return placed


def _points(points: tuple[Point, ...]) -> Figure:
    return {"type": "scatter", "x": [x for x, _ in points], "y": [y for _, y in points]}


def _area(outline: tuple[Point, ...], colour: str) -> Figure:
    style = {"mode": "lines", "fill": "toself", "line": {"color": "#8593a0", "width": 1}}
    return _points(outline + outline[:1]) | style | {"fillcolor": colour}


def _label(at: Point, text: str, anchor: str, **extra: Any) -> dict[str, Any]:
    return {"x": at[0], "y": at[1], "text": text, "xanchor": anchor, "showarrow": False, **extra}


def regions_table(appraisal: Appraisal) -> Component:
    fishery, ours = appraisal.fishery, appraisal.performance
    rows = list(
        zip(parts_of(fishery, ours), parts_of(fishery, appraisal.baseline_performance), strict=True)
    )
    names = [html.Strong(own.name) if own.is_heading else own.name for own, _ in rows]
    areas = [(own.area, usual.area) for own, usual in rows]
    columns: dict[str, list[Any]] = {parts_title(fishery): names}
    told = appraisal.yardstick
    catches = [(told.taken_in(a).median, told.taken_in(b).median) for a, b in areas]
    heading = f"{told.taken_title}, {a_year(fishery.units.catch)}"
    columns[heading], columns[say("Change")] = compared(catches, amount, lambda gap: amount(gap, 2))
    if told.has_discards and not told.of_landings:
        landed = (own.landings and amount(float(own.landings.median)) for own, _ in areas)
        columns[say("Of which landed")] = list(landed)
    if costs := fishery.costs:
        profits = [a.profit and b.profit and (a.profit.median, b.profit.median) for a, b in areas]
        cash = partial(money, currency=costs.currency)
        columns[say("Profit a year")], columns[say("Change") + " "] = compared(profits, cash, cash)
    if found := outings_of(fishery, appraisal.status, ours, appraisal.baseline_performance):
        outings = [found.get(place) for place in range(len(rows))]
        columns[say("Trips a year")] = [each and mean_trips(each, "") for each in outings]
        kept = [each and each.kept_per_trip for each in outings]
        if any(kept):
            columns[say("Kept a trip")] = [each and mean_kept(each, "") for each in kept]
    if len(fishery.regions) > 1 and ours.regions[0].depletion:
        levels = [percent(a.depletion.median[-1]) if a.depletion else "" for a, _ in areas]
        columns[in_year(say("Stock"), ours.years[-1])] = levels
    if not ours.species and (appraisal.scenario.can_close_early or not appraisal.status.benchmarks):
        columns[say("Closed early")] = [percent(area.p_closure) for area, _ in areas]
    made = table(list(columns), list(zip(*columns.values(), strict=True)), "figures regions")
    return html.Div(made, className="scrolls", tabIndex=0)


def mixing_note(appraisal: Appraisal, ends: list[Performance]) -> str:
    """`ends` are the results with no mixing, and with full."""
    unit, result = appraisal.fishery.units.catch, appraisal.performance

    def figures(each: Performance) -> str:
        lowest = min(float(area.depletion.median[-1]) for area in each.regions if area.depletion)
        return say(
            "{catch}, and ends at {share} of unfished (the poorest zone {lowest})",
            catch=in_unit(amount(float(each.mean_catch.median), 2), a_year(unit)),
            share=percent(each.depletion.median[-1]),
            lowest=percent(lowest),
        )

    if len({figures(each) for each in (result, *ends)}) == 1:
        return say("How much the zones mix is assumed, but it makes no difference to this option.")
    # Translators: each result is as in "850 t a year, and ends at 40% of unfished".
    return say(
        "How much the zones mix is assumed. At {share} a year, this option lands {result}. With no "
        "mixing it lands {unmixed}. With full mixing it lands {mixed}.",
        share=exact_percent(appraisal.scenario.mixing),
        result=figures(result),
        unmixed=figures(ends[0]),
        mixed=figures(ends[1]),
    )


def compared(
    pairs: list[Any], show: Callable[[float], str], show_gap: Callable[[float], str]
) -> list[list[Any]]:
    """A column of figures, and one of their changes from the status quo, with bars."""
    gaps = [difference(*pair) if pair else 0 for pair in pairs]
    longest = max(map(abs, gaps))

    def change(gap: float) -> Any:
        if not gap:
            return say("same")
        way = "gain" if gap > 0 else "loss"
        bar = html.Span(className=f"bar {way}", style={"width": f"{60 * abs(gap) / longest:.0f}px"})
        size = show_gap(abs(gap))
        said = (
            say("gains\u00a0{amount}", amount=size)
            if gap > 0
            else say("loses\u00a0{amount}", amount=size)
        )
        return [said, html.Span(bar, className="track")]

    return [
        [show(float(pair[0])) if pair else say("no costs") for pair in pairs],
        [change(gap) if pair else "" for pair, gap in zip(pairs, gaps, strict=True)],
    ]
