"""A calibration beside its data: each index, each region's sizes, and each parameter."""

import numpy as np
from dash import html
from dash.development.base_component import Component

from models.assessments.evidence import Evidence, Parameter, SeriesFit, SizeFit
from models.basics.figures import exact, number, percent

from ..charts import plotting
from ..charts.plotting import Figure, dots, figure, from_nil, line
from ..layout.markup import card, scrolling, table
from .posterior_panels import add_deviations
from .stock_panels import Panels


def fits(evidence: Evidence | None) -> Panels:
    panels = Panels()
    if not (evidence and (fit := evidence.calibrated)):
        return panels
    for at, series in enumerate(fit.series):
        note = f"The misfits' standard deviation is {series.sd:.2f}, in logs."
        panels.add(f"series-{at}", (series.name, series.unit, "Fit"), _series_chart(series), note)
    for at, sizes in enumerate(fit.sizes):
        unit = "grades, % by weight" if sizes.by_weight else "lengths, % by number"
        count, usual = len(sizes.effective), number(np.median(sizes.effective), 2)
        note = f"{count:,} sample{'s' * (count > 1)}, with a usual effective size of {usual}."
        note += " A grade's share is spread over its lengths." * sizes.by_weight
        panels.add(f"sizes-{at}", (sizes.name, unit, "Fit"), _sizes_chart(sizes), note)
    add_deviations(panels, evidence.years, fit.deviations, "recruitment", "recruits")
    return panels


def _series_chart(fit: SeriesFit) -> Figure:
    order = np.argsort(fit.years)
    years, is_dense = fit.years[order].round(2), len(order) > 60
    look = {"size": 4, "opacity": 0.55} if is_dense else {}
    # A line across years without data would look like a part of the fit.
    gaps = np.flatnonzero(np.diff(years) > 1.5) + 1
    across, fitted = np.insert(years, gaps, years[gaps]), np.insert(fit.fitted[order], gaps, np.nan)
    model = line(across, fitted, "Model", plotting.OPTION, number, width=1.5)
    observed = dots(years, fit.observed[order], "Observed", plotting.INK, number, **look)
    return figure(
        [observed, model if is_dense else model | {"mode": "lines+markers"}],
        xaxis=plotting.year_axis(int(years[0]), int(years[-1]) + 1),
        yaxis=from_nil([fit.observed, fit.fitted], number),
        keyed=True,
    )


def _sizes_chart(fit: SizeFit) -> Figure:
    def share(value: float) -> str:
        return f"{number(100 * value, 2)}%"

    shape = "hvh" if fit.by_weight else "linear"
    observed = line(fit.lengths, fit.observed, "Observed", "#a9b3bd", share, width=1, shape="hvh")
    model = line(fit.lengths, fit.fitted, "Model", plotting.OPTION, share, shape=shape)
    return figure(
        [observed | {"fill": "tozeroy"}, model],
        xaxis=plotting.axis(title=plotting.titled("Length"), showgrid=False),
        yaxis=from_nil([fit.observed, fit.fitted], share),
        keyed=True,
    )


def parameters_table(evidence: Evidence | None) -> Component | None:
    if not (evidence and evidence.calibrated):
        return None
    about = (
        "Each prior is a normal distribution, shown with its standard deviation. “Learned” is the "
        "share of its variance that the data removed. R̂ near 1 means that the chains agree. "
        "Month 1 is the first of the fishing year."
    )
    headings = ["Parameter", "Median", "95% interval", "Prior", "Learned", "R̂", "Effective draws"]
    rows = [_row(each) for each in evidence.calibrated.parameters]
    return card("Parameters", html.P(about), scrolling(table(headings, rows, "figures roomy")))


def _row(each: Parameter) -> list[str]:
    decimals = max(1 - int(np.floor(np.log10(each.high - each.low or 1))), 0)
    low, median, high = (
        f"{value:z,.{decimals}f}".replace("-", "−") for value in (each.low, each.median, each.high)
    )
    prior = f"{exact(each.prior[0])} ± {number(each.prior[1], 2)}"
    mixing = [f"{each.r_hat:.2f}", number(each.effective, 2)]
    return [each.label, median, f"{low} to {high}", prior, percent(each.learned), *mixing]
