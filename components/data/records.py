"""A fishery's record, as charts and as a table."""

from collections.abc import Mapping
from itertools import islice

import numpy as np
from dash import html
from dash.development.base_component import Component

from models.basics.arrays import Floats
from models.basics.figures import number
from models.basics.tables import Columns
from models.fishery import Units
from models.history import History
from models.levers import as_text

from ..charts import plotting
from ..charts.plotting import Figure, figure
from ..layout.markup import figures_table, fold
from ..stock.stock_panels import Panels

_MOST_KEYED = 10
_MOST_ROWS, _MOST_ROWS_IN_ALL = 200, 1400
_ABOUT = {
    "ages": "The fish at the start of the year after the data, by age, with their biology. A "
    "group is one sex, area and growth pattern.",
    "fishing": "Each fleet's F at today's effort, the weight of what it catches, and the share "
    "that it lands. Fleets are numbered in the assessment's order.",
    "catch": "How many fish were measured in each class of length, in each year.",
    "trips": "How many trips caught each number of fish.",
    "moves": "The share of each age that moves from one group to another.",
}


def record_charts(history: History, units: Units) -> Panels:
    panels, years = Panels(), history.years
    unit = f"{units.catch}; pale if estimated" if history.estimated else units.catch
    if history.tac is None:
        panels.add("catch", ("Catch", unit, "Catch"), _catch_bars(history))
    else:
        panels.add("catch", ("Catch and TAC", unit, "Catch"), _with_tac(history))
    if history.has_effort and history.effort is not None:
        panels.add("effort", ("Effort", units.effort, "Effort"), _bars(history, history.effort))
    series = {
        name: history.run_on(each) for name, each in history.indices.items() if (each > 0).any()
    }
    heading = ("Index", next(iter(series), ""), "Index")
    if len(series) > 1:
        series = {name: each / np.nanmean(each) for name, each in series.items()}
        heading = ("Indices", "each over its own mean", "Index")
    elif not series and history.has_effort:
        series = {"Catch rate": history.run_on(history.catch_rate * units.weight_per_catch)}
        heading = ("Catch rate", units.catch_rate, "Catch rate")
    traces = [
        plotting.line(np.append(years, years[-1] + 1), each, name, colour, number, width=1.5)
        | {"mode": "lines+markers", "marker": {"size": 5, "symbol": symbol}}
        for at, (name, each) in enumerate(series.items())
        for colour, symbol in [plotting.series_style(at)]
    ]
    if traces:
        keyed = 1 < len(traces) <= _MOST_KEYED
        panels.add("index", heading, figure(traces, keyed, **_axes(history, [*series.values()])))
    return panels


def _axes(history: History, series: list[Floats]) -> Figure:
    return {
        "xaxis": plotting.year_axis(int(history.years[0]), int(history.years[-1]) + 1),
        "yaxis": plotting.from_nil(series, number),
    }


def _bars(history: History, series: Floats) -> Figure:
    bars = {"type": "bar", "x": history.years.tolist(), "y": plotting.values(series)}
    bars |= {"marker": {"color": plotting.OPTION}, "hovertemplate": "%{y:,}<extra></extra>"}
    return figure([bars], **_axes(history, [series]))


def _catch_bars(history: History) -> Figure:
    chart = _bars(history, history.catch)
    if history.estimated:
        bars, is_estimate = chart["data"][0], np.isin(history.years, history.estimated)
        bars["marker"]["opacity"] = np.where(is_estimate, 0.35, 1).tolist()
        bars["customdata"] = np.where(is_estimate, " (estimated)", "").tolist()
        bars["hovertemplate"] = "%{y:,}%{customdata}<extra></extra>"
    return chart


def _with_tac(history: History) -> Figure:
    tac, years = history.columns["tac"], np.append(history.years, history.years[-1] + 1)
    bars = _catch_bars(history)["data"][0] | {"name": "Catch"}
    steps = plotting.line(years, tac, "TAC", plotting.INK, number, width=2, shape="hvh")
    steps |= {"mode": "lines+markers", "marker": {"size": 4}}
    axes = _axes(history, [history.catch, tac])
    return figure([bars, steps], **axes, keyed=True)


def record_table(history: History, units: Units) -> Component:
    named = {"catch": f"Catch, {units.catch}", "effort": f"Effort, {units.effort}"}
    named["tac"] = f"TAC, {units.catch}"
    headings = ["Year", *(named.get(name, name[0].upper() + name[1:]) for name in history.columns)]
    rows = [
        [str(year), *("" if np.isnan(value) else number(value, 7) for value in row)]
        for year, row in enumerate(np.transpose([*history.columns.values()]), int(history.years[0]))
        if np.isfinite(row).any()
    ]
    for at in np.flatnonzero(np.isin(history.years, history.estimated)):
        rows[at][1] = f"{number(history.catch[at])} (estimated)"
    return figures_table(headings, rows, "tall")


def other_tables(tables: Mapping[str, Columns]) -> list[Component]:
    """Folded. Many tables share the rows that a few would have, and the zip has them whole."""
    most = min(_MOST_ROWS, _MOST_ROWS_IN_ALL // max(len(tables), 1))
    return [_plain_table(name, columns, most) for name, columns in tables.items()]


def _plain_table(name: str, columns: Columns, most: int) -> Component:
    rows = [
        ["" if cell is None else as_text(cell) for cell in row]
        for row in islice(zip(*columns.values(), strict=True), most)
    ]
    cut = f", first {most} rows" if len(rows) == most else ""
    about = _ABOUT.get(name.partition("_")[0])
    contents = [html.P(about)] if about else []
    return fold(f"Table: {name}{cut}", *contents, figures_table(list(columns), rows, "tall"))
