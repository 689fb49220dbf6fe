"""Charts of chances: of closure, and of being under the limit."""

import textwrap
from typing import Any

import numpy as np

from models.basics.arrays import Flags, Floats
from models.basics.figures import as_percent, percent
from models.basics.language import (
    say,
    translated,
)
from models.evaluation.appraisal import Appraisal
from models.evaluation.measures import Measure

from ..charts import plotting
from ..charts.plotting import Figure, axis, figure, line, status_quo_line, values, year_axis
from ..controls.calendar import period_name
from ..words.parts import in_map_order
from ..words.sentences import chance_with_percent

_HEAT = [[0, "#f4f7fa"], [0.02, "#fff1dc"], [0.3, "#fdbb6c"], [0.65, "#e0671b"], [1, "#7f2704"]]
_WASH = "rgba(92, 102, 112, 0.3)"
_MOST_LABELLED_COLUMNS = 12
_REGION_IN_MONTH = "%{y}, %{x}"


def _hover(what: str, said: str) -> str:
    return f"{what}: {said}<extra></extra>"


def _chance_axis(step: float, **settings: Any) -> dict[str, Any]:
    return axis(range=[-0.04, 1.04], tickformat=".0%", dtick=step, **settings)


def chance_chart(measure: Measure, appraisal: Appraisal) -> Figure:
    years = appraisal.performance.years
    both = (appraisal.performance, appraisal.baseline_performance)
    chances, usual = (np.asarray(each.by_year.get(measure.key, 0 * years)) for each in both)
    return figure(
        [
            line(years, chances, say("This option"), plotting.OPTION, chance_with_percent, width=3),
            status_quo_line(years, usual, chance_with_percent),
        ],
        xaxis=year_axis(int(years[0]), int(years[-1])),
        yaxis=_chance_axis(0.25),
    )


def short_chart(appraisal: Appraisal) -> Figure:
    result, usual = appraisal.performance, appraisal.baseline_performance
    years = result.years.tolist()

    def bars(name: str, chances: Floats, colour: str) -> Figure:
        figures = {"x": years, "y": values(chances), "marker": {"color": colour}}
        return {"type": "bar", "name": name, **figures, "hovertemplate": "%{y:.0%}"}

    traces = [bars(say("Quota not caught"), result.p_short, str(_HEAT[2][1]))]
    if appraisal.scenario.can_close_early:
        traces.append(bars(say("Closed"), result.p_closure, str(_HEAT[4][1])))
    never = say("The quota is caught in all of these futures")
    is_blank = not (result.p_short.any() or result.p_closure.any())
    return figure(
        [*traces, status_quo_line(years, np.minimum(usual.p_short + usual.p_closure, 1), percent)],
        barmode="stack",
        xaxis=year_axis(years[0], years[-1]),
        yaxis=_chance_axis(0.25),
        annotations=[_over_a_blank(never, 0.65)] if is_blank else [],
    )


def closure_chart(appraisal: Appraisal) -> Figure:
    return _by_year(appraisal) if len(appraisal.fishery.regions) == 1 else _by_region(appraisal)


def _by_region(appraisal: Appraisal) -> Figure:
    """The chance for each region and month, over all years."""
    fishery, result = appraisal.fishery, appraisal.performance
    order = [place for _, places in in_map_order(fishery) for place in places]
    months = [*map(period_name, fishery.season.months)]
    names = [plotting.plain(translated(fishery.regions[place].name)) for place in order]
    rows = [f"{name} ({place + 1})" for name, place in zip(names, order, strict=True)]
    chances = np.where(appraisal.in_season, result.p_closed.mean(axis=0), np.nan)
    grid = _heat_map(
        months, rows, chances.T[order], result.planned_closed.T[order], _REGION_IN_MONTH
    )
    sometimes = result.planned_closed_by_year.any(axis=0) & ~result.planned_closed
    if sometimes.any():
        grid.append(_closed_in_some_years(grid[0], sometimes.T[order]))
    still = {"type": "category", "showgrid": False, "tickfont": {"size": 12}}
    return figure(
        grid,
        xaxis=axis(**still, dtick=1, tickangle=-90),
        yaxis=axis(
            **still,
            range=[len(rows) - 0.5, -0.5],
            tickvals=rows,
            ticktext=[name.replace(" ", "<br>", 1) for name in names],
        ),
        hovermode="closest",
        annotations=_nothing_closes(appraisal),
    )


def _closed_in_some_years(chances: Figure, cells: Flags) -> Figure:
    """A pale wash, through which the other years' chance of closure still shows."""
    return chances | {
        "z": [values(row) for row in np.where(cells, 100, np.nan)],
        "name": say("Planned closure in some years"),
        "text": np.where(cells & (np.array(chances["text"]) == ""), "×", "").tolist(),
        "textfont": {"size": 11, "color": plotting.INK},
        "colorscale": [[0, _WASH], [1, _WASH]],
        "hovertemplate": _hover(_REGION_IN_MONTH, say("Planned closure in some years")),
    }


def _by_year(appraisal: Appraisal) -> Figure:
    """Above, the chance of any closure in each year. Below, the chance for each month."""
    result, months = appraisal.performance, appraisal.fishery.season.months
    years = result.years.tolist()
    season = np.flatnonzero(appraisal.in_season[:, 0])
    bars = {
        "type": "bar",
        "name": say("Closed at some time"),
        "x": years,
        "y": values(result.p_closure),
        "marker": {"color": _HEAT[3][1]},
        "hovertemplate": _hover(say("Closed at some time in {year}", year="%{x}"), "%{y:.0%}"),
    }
    grid = _heat_map(
        years,
        [period_name(months[period]) for period in season],
        result.p_closed[:, season, 0].T,
        result.planned_closed_by_year[:, season, 0].T,
        "%{y} %{x}",
    )
    grid = [{**trace, "yaxis": "y2"} for trace in grid]
    return figure(
        [bars, status_quo_line(years, appraisal.baseline_performance.p_closure, percent), *grid],
        xaxis=year_axis(years[0], years[-1], anchor="y2"),
        yaxis=_chance_axis(0.5, domain=[0.74, 1]),
        yaxis2=axis(
            domain=[0, 0.69],
            type="category",
            range=[len(season) - 0.5, -0.5],
            showgrid=False,
            dtick=1,
        ),
        hovermode="closest",
        annotations=_nothing_closes(appraisal),
    )


def _nothing_closes(appraisal: Appraisal) -> list[dict[str, Any]]:
    """Words for a grid that would otherwise look broken."""
    result = appraisal.performance
    if result.p_closure.any() or result.planned_closed_by_year.any():
        return []
    return [_over_a_blank(say("No early closure in any of these futures"), 0.35)]


def _over_a_blank(text: str, height: float) -> dict[str, Any]:
    where = {"xref": "paper", "yref": "paper", "x": 0.5, "y": height, "showarrow": False}
    return {
        **where,
        "text": "<br>".join(textwrap.wrap(text, 22)),
        "bgcolor": "white",
        "borderpad": 6,
    }


def _heat_map(
    columns: list[Any], rows: list[str], chances: Floats, planned: Flags, cell_name: str
) -> list[Figure]:
    """Planned closures are certain, so they are grey crosses and stand outside the scale."""
    cells = {"type": "heatmap", "x": columns, "y": rows, "showscale": False}
    cells |= {"xgap": 1.5, "ygap": 1.5, "zmin": 0, "zmax": 100, "hoverongaps": False}
    if len(columns) <= _MOST_LABELLED_COLUMNS:
        cells |= {"texttemplate": "%{text}", "textfont": {"size": 11}}
    shown = np.where(planned, np.nan, 100 * chances)
    traces = [
        {
            **cells,
            "z": [values(row) for row in shown],
            "text": [
                [
                    f"{min(cell, 99) if cell < 100 else cell:.0f}" if cell > 0.5 else ""
                    for cell in row
                ]
                for row in shown
            ],
            "name": say("Chance of closure, %"),
            "colorscale": _HEAT,
            "hovertemplate": _hover(
                cell_name, say("closed in {share} of futures", share=as_percent("%{z:.0f}"))
            ),
        }
    ]
    if planned.any():
        traces.append(
            {
                **cells,
                "z": [values(row) for row in np.where(planned, 100, np.nan)],
                "name": say("Planned closure"),
                "text": np.where(planned, "×", "").tolist(),
                "colorscale": [[0, plotting.STATUS_QUO], [1, plotting.STATUS_QUO]],
                "hovertemplate": _hover(cell_name, say("Planned closure")),
            }
        )
    return traces
