"""What two surveys say of fishing mortality."""

from typing import Any

import numpy as np
from dash import html

from models.analyses.surveys.estimate import Interval, SpeciesEstimate
from models.basics.figures import number

from ..charts import plotting
from ..charts.plotting import Figure
from ..layout.markup import card, figures_table, remarks


def _with_interval(ends: Interval, scale: float = 1) -> list[Any]:
    low, best, high = (number(round(end * scale, 3), 2) for end in ends)
    return [best, html.Small(f" ({low} to {high})")]


def species_card(at: int, found: SpeciesEstimate) -> Any:
    rows = [
        [
            str(each.age),
            _with_interval(each.catchability, 1000),
            *map(_with_interval, (each.mortality, each.diffusion, each.fishing)),
            f"{each.r_squared:.2f}",
        ]
        for each in found.ages
    ]
    headings = ["Age", "Catchability, per 1,000 hours", "M*", "Diffusion", "F", "R²"]
    curve = found.logistic
    summary = curve and (
        f"Fully grown fish meet an F of about {number(curve.a, 2)} a year. "
        f"F at age is {number(curve.a)} / (1 + {number(curve.b)} exp(−{number(curve.c)} age))."
    )
    chart = plotting.chart_card(f"f-{at}", "F at age", "with 95% intervals", "F0.1")
    return card(
        found.name,
        html.P(str(summary or "")),
        remarks(found.notes),
        figures_table(headings, rows),
        html.Div(chart, className="panels") if rows else None,
    )


def fishing_chart(found: SpeciesEstimate) -> Figure:
    ages = np.array([each.age for each in found.ages])
    low, best, high = np.transpose([each.fishing for each in found.ages])
    bars = {"array": plotting.values(high - best), "arrayminus": plotting.values(best - low)}
    traces = [plotting.dots(ages, best, "Estimate", plotting.INK, number) | {"error_y": bars}]
    if found.logistic:
        smooth = np.linspace(0, ages[-1] + 1, 60)
        curve = found.logistic.at(smooth)
        traces.append(plotting.line(smooth.round(2), curve, "Curve", plotting.OPTION, number))
    return plotting.figure(
        traces,
        xaxis=plotting.axis(title=plotting.titled("Age at the first survey"), showgrid=False),
        yaxis=plotting.from_nil([high], number),
        hovermode="closest",
    )
