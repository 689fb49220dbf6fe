"""The card that forecasts a season from rainfall."""

import json
from typing import Any

import dash_mantine_components as dmc
import numpy as np
from dash import html
from dash.development.base_component import Component

from models.analyses.rainfall.forecast import Forecast
from models.analyses.rainfall.indices import WINDOWS, weights
from models.basics.figures import number, rounded

from ..charts import plotting
from ..charts.plotting import Figure
from ..data.data_form import file_buttons
from ..layout.markup import button, card, download, slot, table

_SHARING = {
    "shared": "The same in every region",
    "partly": "Same width, own timing",
    "separate": "Each region's own",
}
_MONTH_STARTS = {0: "Jun", 61: "Aug", 122: "Oct", 183: "Dec", 245: "Feb"}


def rain_card() -> Component:
    about: list[Any] = [
        "Give daily rain for each basin, as SILO issues it, and a table of each year's catch and "
        "effort by region. The files are not kept. ",
        download("Download a simulated example.", "simulated-rainfall.zip"),
    ]
    choices = [{"value": value, "label": label} for value, label in _SHARING.items()]
    ticks = {
        "effort": "Weight seasons by effort",
        "prune": "Drop rain that does not help",
        "survey": "Use a survey",
    }
    sharing = dmc.Select(
        id="rain-sharing",
        label="When rain matters",
        data=choices,
        value="shared",
        allowDeselect=False,
    )
    boxes = [dmc.Checkbox(value=value, label=text) for value, text in ticks.items()]
    chosen = dmc.CheckboxGroup(
        html.Div(boxes, className="tools"), id="rain-choices", value=list(ticks)
    )
    return card(
        "A forecast from your own rainfall",
        html.P(about),
        html.Div([sharing, chosen], className="tools"),
        file_buttons("rain"),
        html.Div(className="stack", **slot("rain-result")),
    )


def result(made: Forecast, unit: str, is_example: bool) -> list[Any]:
    low, high = (number(end, 2) for end in made.prediction)
    sure = "Its mean is {} to {} (95%).".format(*(number(end, 2) for end in made.confidence))
    opening = f"{'From simulated data: ' * is_example}{made.season}'s potential catch is about "
    claim = (
        f"{opening}{number(made.potential_catch, 2)} {unit}, and 19 times in 20 from "
        f"{low} to {high}."
    )
    rows = [
        [fit.name, number(fit.forecast, 2), "; ".join(list(fit.coefficients)[2:]) or "None"]
        for fit in made.regions
    ]
    levers = {
        "potential_catch": rounded(made.potential_catch),
        "forecast_error": min(round(made.error, 2), 1),
    }
    use = f"Use this {'simulated ' * is_example}forecast"
    chart = plotting.chart_card("rain", "When rain matters", "each day's weight", "Rain weights")
    return [
        html.P([html.Strong(claim), f" {sure}"]),
        html.Div(button(use, data_outlook=json.dumps(levers))),
        html.Ul([html.Li(note) for note in made.notes]),
        table(["Region", f"Forecast, {unit}", "What it rests on"], rows),
        html.Div(chart, className="panels"),
    ]


def weights_chart(made: Forecast) -> Figure:
    traces = []
    for place, fit in enumerate(made.regions):
        pairs = zip(WINDOWS.values(), fit.shape.reshape(2, 2), strict=True)
        daily = np.concatenate([weights(days, *shape) for (_, days), shape in pairs])
        colour, _ = plotting.series_style(place)
        traces.append(plotting.line(np.arange(len(daily)), daily, fit.name, colour, number))
    months = plotting.axis(tickvals=list(_MONTH_STARTS), ticktext=list(_MONTH_STARTS.values()))
    return plotting.figure(traces, xaxis=months, yaxis=plotting.axis(), keyed=True)
