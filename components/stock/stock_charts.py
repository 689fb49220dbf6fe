"""The charts of the Stock page."""

from collections.abc import Callable
from typing import Any

import numpy as np

from models.assessments.equilibrium_method import EquilibriumLine
from models.assessments.evidence import Evidence, IndexFit, Profile
from models.assessments.status import Status
from models.basics.arrays import Floats
from models.basics.figures import number, percent
from models.economics.reference import SteadyState
from models.fishery import Units
from models.history import History
from models.outcome import EffortResponse
from models.scenario import Scenario

from ..charts import plotting
from ..charts.plotting import (
    Figure,
    axis,
    dots,
    figure,
    labelled_axis,
    level_line,
    line,
    titled,
    values,
)

_MOST_KEYED = 10  # more indices than this would bury a chart under its key
_MOST_DRAWS = 300
_YEAR_LABEL = {"yshift": 17, "showarrow": False, "bgcolor": "rgba(255,255,255,0.85)"}
_QUADRANTS = (  # low stock?, heavy fishing?, words, tint
    (True, True, "Low, and<br>fished too hard", "#fbdccd"),
    (False, True, "Fished too hard", "#fff3d6"),
    (True, False, "Low", "#fff3d6"),
    (False, False, "Healthy", "#d9f0e7"),
)


def from_nil(series: list[Any], show: Callable[[float], str], **settings: Any) -> Figure:
    return labelled_axis(plotting.steady_range(series, []), show, **settings)


def _years(evidence: Evidence) -> Figure:
    last = max(evidence.years[-1], *(each.years.max() + 0.5 for each in evidence.indices), 0)
    return plotting.year_axis(int(evidence.years[0]), int(last))


def level_chart(evidence: Evidence, scenario: Scenario) -> Figure:
    ends = evidence.depletion_interval
    band = (
        [plotting.ribbon(evidence.years, *ends, plotting.OPTION, 0.2, "95% interval")]
        if ends
        else []
    )
    years, own = evidence.years, evidence.as_fitted
    name = "Best estimate" if own is None else "The outlook"
    lines = [line(years, evidence.depletion, name, plotting.OPTION, percent)]
    if own is not None:
        lines.append(plotting.as_fitted_line(years, own, percent))
    target, limit = scenario.target_percent / 100, scenario.limit_percent / 100
    highest = np.minimum(ends[1], 1.5 * evidence.depletion.max()) if ends else 0
    return figure(
        [*(each | {"showlegend": False} for each in band), *lines],
        showlegend=own is not None,
        legend=plotting.KEY,
        xaxis=_years(evidence),
        yaxis=from_nil([evidence.depletion, evidence.fitted_depletion, highest, target], percent),
        shapes=[
            level_line(target, "Target", plotting.TARGET, above=True),
            level_line(limit, "Limit", plotting.LIMIT, above=True),
        ],
    )


def fit_chart(evidence: Evidence) -> Figure:
    """One index in its own unit, or several as the stock levels that they point to."""
    first, *others = evidence.indices
    if not others:
        traces = [
            dots(first.years, first.observed, "Observed", plotting.INK, number),
            line(first.years, first.fitted, "Model", plotting.OPTION, number),
        ]
        yaxis = from_nil([first.observed, first.fitted], number)
    else:
        traces = [*_each_index(evidence, lambda at: evidence.indices[at].implied_level, percent)]
        traces.append(
            line(evidence.years, evidence.fitted_depletion, "Model", plotting.INK, percent)
        )
        levels = [each.implied_level for each in evidence.indices]
        yaxis = from_nil([evidence.fitted_depletion, *levels], percent)
    keyed = len(evidence.indices) <= _MOST_KEYED
    return figure(
        traces, xaxis=_years(evidence), yaxis=yaxis, showlegend=keyed, legend=plotting.KEY
    )


def stand_in_chart(fit: IndexFit) -> Figure:
    return figure(
        [
            dots(fit.years, fit.observed, "Your assessment", plotting.INK, number),
            line(fit.years, fit.fitted, "The curve", plotting.OPTION, number),
        ],
        xaxis=plotting.year_axis(int(fit.years[0]), int(fit.years[-1])),
        yaxis=from_nil([fit.observed, fit.fitted], number),
        showlegend=True,
        legend=plotting.KEY,
    )


def _each_index(
    evidence: Evidence, series: Callable[[int], Floats], show: Callable[[float], str]
) -> list[Figure]:
    return [
        dots(each.years, series(at), each.name, colour, show, symbol=symbol)
        for at, each in enumerate(evidence.indices)
        for colour, symbol in [plotting.series_style(at)]
    ]


def misfit_chart(evidence: Evidence) -> Figure:
    misfits = [np.log(each.observed / each.fitted) for each in evidence.indices]
    reach = 1.15 * max(0.05, *(float(np.abs(each).max()) for each in misfits))
    return figure(
        _each_index(evidence, misfits.__getitem__, lambda value: number(value, 2)),
        xaxis=_years(evidence),
        yaxis=labelled_axis([-reach, reach], number),
        shapes=[level_line(0, "", plotting.INK, "solid")],
    )


def kobe_chart(evidence: Evidence | None, status: Status, msy: SteadyState) -> Figure:
    """Without a past, there is only the last year, with its effort standing for its fishing."""
    years, level = np.array([status.year]), np.array([status.hypothesis.depletion])
    fishing, traces = np.array([status.effort / msy.effort]), []
    if evidence:
        years, level, fishing = evidence.years, evidence.depletion, evidence.pressure
        if evidence.last_draws:
            across, up = (each[:: -(-len(each) // _MOST_DRAWS)] for each in evidence.last_draws)
            cloud = dots(values(across), up, "", plotting.OPTION, number, size=4, opacity=0.3)
            traces.append(cloud | {"hoverinfo": "skip", "hovertemplate": None})
    stock = level / msy.depletion
    track = line(values(stock), fishing, "", plotting.INK, number, width=1.5)
    track |= {"mode": "lines+markers", "marker": {"size": [5] * (len(years) - 1) + [13]}}
    track |= {"text": years.tolist(), "hovertemplate": "%{text}<extra></extra>"}
    labels = [
        {"x": float(stock[at]), "y": float(fishing[at]), "text": f"<b>{years[at]}</b>"}
        | _YEAR_LABEL
        for at in dict.fromkeys([0, len(years) - 1])
    ]
    return kobe_figure([*traces, track], stock.max(), fishing.max(), *labels)


def kobe_figure(traces: list[Figure], stock: float, fishing: float, *labels: Figure) -> Figure:
    """The four quadrants, reaching past this much `stock` and `fishing`."""
    right, top = max(2, 1.15 * float(stock)), max(2, 1.35 * float(fishing))
    areas, words = [], []
    for low, heavy, label, tint in _QUADRANTS:
        x, y = (0 if low else right), (top if heavy else 0)
        box = {"type": "rect", "x0": 1, "x1": x, "y0": 1, "y1": y, "layer": "below"}
        areas.append(box | {"fillcolor": tint, "line": {"width": 0}})
        corner = {"xanchor": "left" if low else "right", "yanchor": "top" if heavy else "bottom"}
        style = {"showarrow": False, "align": corner["xanchor"], "font": {"size": 12}}
        words.append({"x": x, "y": y, "text": label, **corner, **style})
    return figure(
        traces,
        xaxis=labelled_axis([0, right], number, showgrid=False, title=titled("Stock, 1 at MSY")),
        yaxis=labelled_axis([0, top], number, showgrid=False, title=titled("Fishing, 1 at MSY")),
        shapes=areas,
        annotations=[*words, *labels],
        hovermode="closest",
    )


def production_chart(response: EffortResponse, evidence: Evidence | None, status: Status) -> Figure:
    lasting = response.settled.catch.sum(axis=(1, 2))
    level, catch = np.array([status.hypothesis.depletion]), np.array([status.catch])
    years = np.array([status.year])
    if evidence and status.past:
        level, years = evidence.depletion, evidence.years
        catch = status.past.catch[-len(years) :]
    past = dots(
        values(level), catch, "Catches", plotting.INK, number, size=[6] * (len(years) - 1) + [12]
    )
    past |= {"customdata": years.tolist(), "hovertemplate": "%{customdata}: %{text}<extra></extra>"}
    last = {"x": float(level[-1]), "y": float(catch[-1]), **_YEAR_LABEL}
    return figure(
        [line(values(response.depletion), lasting, "Lasting catch", plotting.OPTION, number), past],
        xaxis=from_nil([level, 1], percent, showgrid=False, title=titled("Stock level")),
        yaxis=from_nil([lasting, 1.05 * catch], number),
        annotations=[last | {"text": f"<b>{years[-1]}</b>"}],
        hovermode="closest",
    )


def retrospective_chart(evidence: Evidence) -> Figure:
    assert evidence.retrospective
    peels = [peel for peel in evidence.retrospective.peels if peel.depletion is not None]
    paths = [np.asarray(peel.depletion) for peel in peels]
    traces = [
        line(evidence.years, evidence.fitted_depletion, "All years", plotting.INK, percent, width=3)
    ]
    for at, (peel, path) in enumerate(zip(peels, paths, strict=True)):
        colour, years = plotting.series_style(at)[0], evidence.years[: len(path)]
        trace = line(years, path, f"To {peel.last_year}", colour, percent, width=1.5)
        ending = {"size": [0] * (len(path) - 1) + [9], "opacity": 1}
        traces.append(trace | {"mode": "lines+markers", "marker": ending})
    yaxis = from_nil([evidence.fitted_depletion, *paths], percent)
    return figure(traces, xaxis=_years(evidence), yaxis=yaxis, showlegend=True, legend=plotting.KEY)


def profile_chart(profile: Profile, show: Callable[[float], str]) -> Figure:
    """1.92 log-likelihood units bound a 95% interval."""
    near = np.flatnonzero(profile.loss < 8)
    top = float(profile.values[min(near.max() + 1, len(profile.values) - 1)])
    curve = line(values(profile.values), profile.loss, "Loss", plotting.OPTION, number)
    curve["text"] = [plotting.plain(show(value)) for value in profile.values]
    return figure(
        [curve | {"hovertemplate": "%{text}: %{y:.1f} worse<extra></extra>"}],
        xaxis=labelled_axis([0, top], show, showgrid=False),
        yaxis=axis(range=[-0.2, 8], title=titled("Log-likelihood lost")),
        shapes=[level_line(1.92, "95%", plotting.LIMIT)],
        hovermode="closest",
    )


def equilibrium_chart(method: EquilibriumLine, history: History, units: Units) -> Figure:
    assert history.effort is not None
    known = np.isfinite(history.catch_rate)
    effort, rate = history.effort[known], history.catch_rate[known] * units.weight_per_catch
    ends = np.array([0, effort.max()])
    fitted = (method.intercept + method.slope * ends) * units.weight_per_catch
    return figure(
        [
            dots(values(effort), rate, "A year", plotting.INK, number),
            line(values(ends), fitted, "The method's line", plotting.LIMIT, number, dash="dash"),
        ],
        xaxis=from_nil([effort], number, showgrid=False, title=titled(f"Effort, {units.effort}")),
        yaxis=from_nil([rate, fitted[0]], number),
        hovermode="closest",
    )
