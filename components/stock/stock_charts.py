"""The charts of the Stock page."""

from collections.abc import Callable

import numpy as np

from models.assessments.equilibrium_method import EquilibriumLine
from models.assessments.evidence import Evidence, IndexFit, Profile
from models.assessments.status import Status
from models.basics.arrays import Floats
from models.basics.figures import number, percent, rough
from models.economics.reference import SteadyState
from models.evaluation.yardstick import Yardstick
from models.fishery import Units
from models.history import History
from models.management.benchmarks import Benchmarks
from models.outcome import EffortResponse
from models.scenario import Scenario

from ..charts import plotting
from ..charts.plotting import Figure, dots, figure, from_nil, labelled_axis, line, titled, values

_MOST_KEYED = 10  # more indices than this would bury a chart under its key
_MOST_DRAWS = 300

_QUADRANTS = (  # low stock?, heavy fishing?, words, tint
    (True, True, "Low, and<br>fished too hard", "#fbdccd"),
    (False, True, "Fished too hard", "#fff3d6"),
    (True, False, "Low", "#fff3d6"),
    (False, False, "Healthy", "#d9f0e7"),
)


def _years(evidence: Evidence) -> Figure:
    last = max(evidence.years[-1], *(each.years.max() + 0.5 for each in evidence.indices), 0)
    return plotting.year_axis(int(evidence.years[0]), int(last))


def level_chart(evidence: Evidence, scenario: Scenario, own: Benchmarks | None = None) -> Figure:
    told = Yardstick(own, scenario.target_percent, scenario.limit_percent)
    years, as_fitted, level = evidence.years, evidence.as_fitted, told.plotted(evidence.depletion)
    name = "Best estimate" if as_fitted is None else "The outlook"
    traces, highest = [line(years, level, name, plotting.OPTION, told.tick)], 0
    if evidence.depletion_interval:
        low, high = map(told.plotted, evidence.depletion_interval)
        band = plotting.ribbon(years, low, high, plotting.OPTION, 0.2, "95% interval")
        if own:  # whose earlier years' errors are not known
            low, high = low[-1], high[-1]
            ends = ([years[-1]] * 2, [low, high], "95% interval", "rgba(10,90,166,0.4)")
            band = line(*ends, told.tick, width=7) | {"hoverinfo": "skip", "hovertemplate": None}
        traces.insert(0, band | {"showlegend": False})
        highest = np.minimum(high, 1.5 * level.max())
    if as_fitted is not None:
        traces.append(plotting.as_fitted_line(years, as_fitted, percent))
    held = [*map(told.plotted, (evidence.fitted_depletion, told.target.level)), level, highest]
    return figure(
        traces,
        keyed=as_fitted is not None,
        xaxis=_years(evidence),
        yaxis=from_nil(held, told.tick),
        shapes=plotting.target_and_limit(told, above=True),
    )


def fit_figure(
    x: Floats, observed: Floats, fitted: Floats, names: tuple[str, str], xaxis: Figure
) -> Figure:
    """What was observed as dots, and what was fitted to it as a line."""
    traces = [
        dots(x, observed, names[0], plotting.INK, number),
        line(x, fitted, names[1], plotting.OPTION, number),
    ]
    return figure(traces, xaxis=xaxis, yaxis=from_nil([observed, fitted], number), keyed=True)


def fit_chart(evidence: Evidence) -> Figure:
    """One index in its own unit, or several as the stock levels that they point to."""
    first, *others = evidence.indices
    xaxis = _years(evidence)
    if not others:
        return fit_figure(first.years, first.observed, first.fitted, ("Observed", "Model"), xaxis)
    levels = [each.implied_level for each in evidence.indices]
    traces = _each_index(evidence, levels, percent)
    traces.append(line(evidence.years, evidence.fitted_depletion, "Model", plotting.INK, percent))
    yaxis = from_nil([evidence.fitted_depletion, *levels], percent)
    return figure(traces, xaxis=xaxis, yaxis=yaxis, keyed=len(levels) <= _MOST_KEYED)


def stand_in_chart(fit: IndexFit) -> Figure:
    xaxis = plotting.year_axis(int(fit.years[0]), int(fit.years[-1]))
    return fit_figure(fit.years, fit.observed, fit.fitted, ("Your assessment", "The curve"), xaxis)


def _each_index(
    evidence: Evidence, series: list[Floats], show: Callable[[float], str]
) -> list[Figure]:
    return [
        dots(each.years, series[at], each.name, colour, show, symbol=symbol)
        for at, each in enumerate(evidence.indices)
        for colour, symbol in [plotting.series_style(at)]
    ]


def misfit_chart(evidence: Evidence) -> Figure:
    misfits = [np.log(each.observed / each.fitted) for each in evidence.indices]
    reach = 1.15 * max(0.05, *(float(np.abs(each).max()) for each in misfits))
    return figure(
        _each_index(evidence, misfits, rough),
        xaxis=_years(evidence),
        yaxis=labelled_axis([-reach, reach], number),
        shapes=[plotting.level_line(0, "", plotting.INK, "solid")],
    )


def _year_label(x: float, y: float, year: int) -> Figure:
    look = {"yshift": 17, "showarrow": False, "bgcolor": "rgba(255,255,255,0.85)"}
    return {"x": float(x), "y": float(y), "text": f"<b>{year}</b>", **look}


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
    own = status.benchmarks
    stock = level / (own.kobe_level[1] if own else msy.depletion)
    track = line(values(stock), fishing, "", plotting.INK, number, width=1.5)
    track |= {"mode": "lines+markers", "marker": {"size": [5] * (len(years) - 1) + [13]}}
    track |= {"text": years.tolist(), "hovertemplate": "%{text}<extra></extra>"}
    labels = [_year_label(stock[at], fishing[at], years[at]) for at in sorted({0, len(years) - 1})]
    chart = kobe_figure([*traces, track], np.nanmax(stock), np.nanmax(fishing), *labels)
    if own:
        mark = own.kobe_level[0].removeprefix("the stock at ")
        chart["layout"]["xaxis"]["title"] = titled(f"Stock, 1 at {mark}")
        chart["layout"]["yaxis"]["title"] = titled(f"F, 1 at {own.proxy or 'Fmsy'}")
    return chart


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
    sizes = [6] * (len(years) - 1) + [12]
    told = Yardstick(status.benchmarks)
    level, settled = told.plotted(level), told.plotted(response.depletion)
    past = dots(values(level), catch, "Catches", plotting.INK, number, size=sizes)
    past |= {"customdata": years.tolist(), "hovertemplate": "%{customdata}: %{text}<extra></extra>"}
    if status.past and (marked := np.isin(years, status.past.estimated)).any():
        past["marker"]["symbol"] = np.where(marked, "circle-open", "circle").tolist()
        past["customdata"] = np.char.add(
            years.astype(str), np.where(marked, ", estimated", "")
        ).tolist()
    across = f"{told.title}, {told.unit}" if told.own else told.title
    xaxis = from_nil([level, told.plotted(1)], told.tick, showgrid=False, title=titled(across))
    if told.in_amounts:  # which are too long for so many ticks
        xaxis |= {key: xaxis[key][::2] for key in ("tickvals", "ticktext")}
    return figure(
        [line(values(settled), lasting, "Lasting catch", plotting.OPTION, number), past],
        xaxis=xaxis,
        yaxis=from_nil([lasting, 1.05 * catch], number),
        annotations=[_year_label(level[-1], catch[-1], years[-1])],
        hovermode="closest",
    )


def retrospective_chart(evidence: Evidence) -> Figure:
    assert evidence.retrospective
    peels = [peel for peel in evidence.retrospective.peels if peel.depletion is not None]
    paths = [np.asarray(peel.depletion) for peel in peels]
    full_fit = evidence.fitted_depletion
    traces = [line(evidence.years, full_fit, "All years", plotting.INK, percent, width=3)]
    for at, (peel, path) in enumerate(zip(peels, paths, strict=True)):
        colour, years = plotting.series_style(at)[0], evidence.years[: len(path)]
        trace = line(years, path, f"To {peel.last_year}", colour, percent, width=1.5)
        ending = {"size": [0] * (len(path) - 1) + [9], "opacity": 1}
        traces.append(trace | {"mode": "lines+markers", "marker": ending})
    yaxis = from_nil([full_fit, *paths], percent)
    return figure(traces, xaxis=_years(evidence), yaxis=yaxis, keyed=True)


def profile_chart(profile: Profile, show: Callable[[float], str]) -> Figure:
    """1.92 log-likelihood units bound a 95% interval."""
    near = np.flatnonzero(profile.loss < 8)
    top = float(profile.values[min(near.max() + 1, len(profile.values) - 1)])
    curve = line(values(profile.values), profile.loss, "Loss", plotting.OPTION, number)
    curve["text"] = [plotting.plain(show(value)) for value in profile.values]
    return figure(
        [curve | {"hovertemplate": "%{text}: %{y:.1f} worse<extra></extra>"}],
        xaxis=labelled_axis([0, top], show, showgrid=False),
        yaxis=plotting.axis(range=[-0.2, 8], title=titled("Log-likelihood lost")),
        shapes=[plotting.level_line(1.92, "95%", plotting.LIMIT)],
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
