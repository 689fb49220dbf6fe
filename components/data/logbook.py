"""A standardised index, with what was dropped and how each term moved it."""

from collections.abc import Callable
from typing import Any

import numpy as np
from dash import html
from dash.development.base_component import Component

from models.analyses.logbooks.cleaning import RULES
from models.analyses.logbooks.power import Power
from models.analyses.logbooks.standardise import Standardised
from models.basics.arrays import Floats
from models.basics.figures import exact, number, percent

from ..charts import plotting
from ..charts.plotting import Figure, figure, labelled_axis, line, ribbon
from ..layout.markup import card, download, figures_table, notice
from ..stock.stock_panels import Panels


def cleaning_card(result: Standardised, job_id: str) -> Component:
    rows = []
    for rule, lines in result.dropped.items():
        listing = download("List", f"logbook/{job_id}/{rule}.csv") if len(lines) else ""
        rows.append([RULES[rule], f"{len(lines):,}", listing])
    about = (
        f"{result.records:,} rows are used. Each list gives line numbers in your own "
        "file, which is unchanged."
    )
    return card("What was dropped", html.P(about), figures_table(["Rule", "Rows", "Lines"], rows))


def steps_card(result: Standardised) -> Component:
    best, before = min(step.aic for step in result.steps), [0, *(s.r_squared for s in result.steps)]
    rows = [
        [
            step.term,
            f"{step.parameters:,}",
            exact(round(step.aic - best)),
            f"{step.r_squared:.1%}",
            f"{step.r_squared - was:.1%}",
        ]
        for step, was in zip(result.steps, before, strict=False)
    ]
    headings = ["Term added", "Parameters", "AIC over the best", "Variance explained", "Gain"]
    confounded = "Some levels are confounded, and have no effect of their own."
    return card(
        "Terms, added step by step",
        html.P("A term helps if it lowers the AIC. The index uses them all."),
        figures_table(headings, rows),
        notice(confounded, result.confounded) if result.confounded else None,
    )


def gear_card(power: Power) -> Component:
    def signed(log: float) -> str:
        return f"{np.expm1(log):+.1%}".replace("-", "−")

    rows = []
    for name, (effect, error) in power.effects.items():
        label, step = name, 1.0
        if name in power.covariates:
            label = f"{name}, one more"
        if name.startswith("ln("):
            label, step = f"{name[3:-1]}, 10% more", np.log(1.1)
        ends = (signed(step * (effect + side * 1.96 * error)) for side in (-1, 1))
        rows.append([label, signed(step * effect), " to ".join(ends)])
    spread = f"Apart from their gear, boats differ by about {percent(power.boat_sd)} either way."
    effects = figures_table(["Gear", "Effect", "95% interval"], rows)
    return card("What gear adds to a day's catch", html.P(spread), effects)


def _by_year(
    result: Standardised,
    traces: list[Figure],
    span: list[float],
    show: Callable[[float], str] = number,
) -> Figure:
    years = plotting.year_axis(int(result.years[0]), int(result.years[-1]))
    return figure(traces, xaxis=years, yaxis=labelled_axis(span, show), keyed=True)


def _band(years: Any, low: Any, high: Any) -> Figure:
    known = np.isfinite(low)
    band = ribbon(years[known], low[known], high[known], plotting.OPTION, 0.2, "Range")
    return band | {"showlegend": False}


def _beside_plainer(result: Standardised, ends: Any, lines: dict[str, Floats]) -> list[Figure]:
    """An estimate in its interval, and the plainer figures that it is to be read against."""
    looks: list[tuple[str, dict[str, Any]]] = [
        (plotting.OPTION, {"width": 3}),
        (plotting.STATUS_QUO, {"dash": "dash"}),
        (plotting.TARGET, {"dash": "dashdot"}),
    ]
    traces = [_band(result.years, *ends)]
    for (name, series), (colour, style) in zip(lines.items(), looks, strict=False):
        traces.append(line(result.years, series, name, colour, number, **style))
    return traces


def charts(result: Standardised) -> Panels:
    panels, years, power = Panels(), result.years, result.power
    indices = {"Standardised": result.index, "Raw": result.raw}
    if power:
        indices["Net of gear too"] = np.exp(power.log_abundance)
    span = plotting.steady_range([result.interval[1], result.raw], [])
    chart = _by_year(result, _beside_plainer(result, result.interval, indices), span)
    note = "The band is the 95% interval. It allows for each boat's rows being alike."
    panels.add("index", ("The index", f"{years[0]} is 1", "Index"), chart, note)
    if result.chance is not None and result.chance.min() < 0.99:
        chances = [line(years, result.chance, "Standardised", plotting.OPTION, percent, width=3)]
        chart = _by_year(result, chances, [0, 1.05], percent)
        note = "The index is this, times the size of a catch."
        panels.add("chance", ("Chance of a catch", "in one row", "Index"), chart, note)
    if power:
        ends = [np.exp(power.log_power + side * 1.96 * power.errors) for side in (-1, 1)]
        powers = {
            "Gear and boats": np.exp(power.log_power),
            "Gear alone": np.exp(power.log_gear_only),
        }
        span = plotting.steady_range([ends[1]], [])
        chart = _by_year(result, _beside_plainer(result, ends, powers), span)
        note = "A fishery made from this takes it as its catchability."
        panels.add("power", ("Fishing power", f"{years[0]} is 1", "Creep"), chart, note)
    if result.influence:
        traces = []
        for at, (name, influence) in enumerate(result.influence.items()):
            colour, symbol = plotting.series_style(at)
            marked = {"mode": "lines+markers", "marker": {"symbol": symbol}}
            traces.append(line(years, influence, name, colour, number) | marked)
        reach = max(0.05, 1.15 * np.nanmax(np.abs(np.array([*result.influence.values()]) - 1)))
        chart = _by_year(result, traces, [max(1 - reach, 0), 1 + reach])
        note = "Above 1, that term flattered the year's raw catch rate."
        panels.add("influence", ("Each term's influence", "1 is none", "Influence"), chart, note)
    _add_residuals(panels, result)
    return panels


def _add_residuals(panels: Panels, result: Standardised) -> None:
    residuals, middles = result.residuals, plotting.values(result.residuals.middles)
    density = np.exp(-((residuals.middles / residuals.sigma) ** 2) / 2)
    bars = {"type": "bar", "name": "Rows", "x": middles, "y": plotting.values(residuals.counts)}
    expected = result.records * density / density.sum()
    traces = [
        bars | {"marker": {"color": "#9cc4e8"}},
        line(middles, expected, "Normal curve", plotting.INK, number),
    ]
    chart = figure(traces, xaxis=plotting.axis(), yaxis=plotting.axis(), keyed=True)
    note = "Bars that rest on too few boats are left out."
    panels.add("residuals", ("Residuals", "log scale", "Residuals"), chart, note)
    low, middle, high = residuals.by_year
    median = line(result.years, middle, "Middle row", plotting.OPTION, number)
    reach = 1.3 * float(np.abs(residuals.by_year).max()) + 0.01
    chart = _by_year(result, [_band(result.years, low, high), median], [-reach, reach])
    note = "The band holds 8 rows in 10. It should be about as wide each year."
    panels.add("residuals-by-year", ("Residuals by year", "log scale", "Residuals"), chart, note)
