"""The Stock page's charts for a stock that is new each season."""

import numpy as np

from models.assessments.in_season import PastSeasons
from models.assessments.status import Past
from models.basics.figures import number, percent
from models.fishery import Units
from models.scenario import Scenario

from ..charts import plotting
from ..charts.plotting import Figure, dots, figure, labelled_axis, level_line, line, ribbon, titled

_UNKEYED = {"showlegend": False}


def _years(past: Past) -> Figure:
    return plotting.year_axis(int(past.years[0]), int(past.years[-1]))


def sizes_chart(seasons: PastSeasons, past: Past) -> Figure:
    low, middle, high = seasons.sizes
    name = "Forecast" if seasons.are_forecasts else "Stock"
    return figure(
        [
            ribbon(past.years, low, high, plotting.OPTION, 0.2, "95% interval") | _UNKEYED,
            line(past.years, middle, name, plotting.OPTION, number),
            dots(past.years, past.catch, "Catch", plotting.INK, number),
        ],
        keyed=True,
        xaxis=_years(past),
        yaxis=plotting.from_nil([np.minimum(high, 2 * middle.max()), past.catch], number),
    )


def left_chart(past: Past, scenario: Scenario) -> Figure:
    left = past.depletion
    return figure(
        [
            ribbon(past.years, left.low, left.high, plotting.OPTION, 0.2, "80% range"),
            line(past.years, left.median, "Left", plotting.OPTION, percent),
        ],
        xaxis=_years(past),
        yaxis=plotting.from_nil([left.high, scenario.target_percent / 100], percent),
        shapes=[
            level_line(scenario.target_percent / 100, "Target", plotting.TARGET),
            level_line(scenario.limit_percent / 100, "Limit", plotting.LIMIT),
        ],
    )


def curve_chart(seasons: PastSeasons, units: Units) -> Figure:
    span = [0, float(seasons.curve[0].max())]
    return figure(
        [
            dots(*seasons.weeks, "A week", plotting.INK, percent, size=6, opacity=0.6),
            line(*seasons.curve, "Model", plotting.OPTION, percent),
        ],
        keyed=True,
        xaxis=labelled_axis(span, number, title=titled(f"Effort so far, {units.effort}")),
        yaxis=plotting.from_nil([seasons.weeks[1], seasons.curve[1]], percent),
        hovermode="closest",
    )
