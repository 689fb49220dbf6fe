"""Charts of tagged animals: how they grew, where they went, and how recaptures fell."""

import numpy as np

from models.analyses.tags.growth import Growth
from models.analyses.tags.mortality import Mortality
from models.analyses.tags.records import MONTH, Tags
from models.analyses.tags.transitions import shape_of
from models.basics.arrays import Floats
from models.basics.figures import exact, number
from models.fishery import Point

from ..charts import plotting
from ..charts.plotting import Figure, axis, figure, labelled_axis, titled
from ..stock.stock_charts import fit_figure

_MOST_DOTS, MOST_TRACKS = 600, 250


def _spaced(count: int, most: int) -> slice:
    return slice(None, None, -(-count // most))


def growth_chart(fit: Growth, unit: str) -> Figure:
    """Each animal is taken to start at the time when the middle one has its release length."""
    limit, shape = fit.asymptotic_length.estimate, shape_of(fit.k_cv.estimate)
    start = float(fit.lengths[:, 0].min())
    shares = np.array([0.1, 0.5, 0.9])
    long = np.linspace(0, 3 / fit.k.estimate, 200)
    middle = fit.length_after(start, long, shares, shape)[1]
    shown = _spaced(len(fit.years), _MOST_DOTS)
    times = (np.interp(fit.lengths[:, 0], middle, long) + fit.years)[shown]
    scale, called = (12, "Months") if np.quantile(times, 0.98) < 3 else (1, "Years")
    years = np.linspace(0, times.max(), 60)
    curve = fit.length_after(start, years, shares, shape)[1]
    dots = plotting.dots(
        (scale * times).round(2), fit.lengths[shown, 1], "Recaptures", plotting.STATUS_QUO, number
    )
    dots["marker"] |= {"size": 4, "opacity": 0.45}
    top = max(limit, float(fit.lengths.max()))
    return figure(
        [dots, plotting.line((scale * years).round(2), curve, "Fitted", plotting.OPTION, number)],
        xaxis=axis(title=titled(f"{called} from {number(start)} {unit}".strip()), showgrid=False),
        yaxis=labelled_axis([0, 1.1 * top], number),
        shapes=[plotting.level_line(limit, "Greatest length", plotting.INK)],
        hovermode="closest",
    )


def _degrees(ahead: str, behind: str, span: list[float]) -> Figure:
    def label(at: float) -> str:
        at = round((at + 180) % 360 - 180, 4)
        return f"{exact(abs(at))}°{behind if at < 0 else ahead}"

    return labelled_axis(span, label)


def _span(values: Floats, least: float) -> list[float]:
    middle, half = (values.min() + values.max()) / 2, max(0.56 * np.ptp(values), least / 2)
    return [float(middle - half), float(middle + half)]


def tracks_chart(tags: Tags, land: tuple[Point, ...]) -> Figure:
    """A map, to scale at its middle latitude, with the fishery's coast if it has one."""
    shown = _spaced(len(tags), MOST_TRACKS)
    north, east = tags.latitude[shown], tags.longitude[shown]
    east = (east - east[0, 0] + 180) % 360 - 180 + east[0, 0]  # whole across the date line
    stretch = 1 / max(float(np.cos(np.radians(north.mean()))), 0.1)
    tall = _span(north, max(np.ptp(east) / stretch / 1.6, 0.02))
    wide = _span(east, (tall[1] - tall[0]) * stretch)

    def points(x: Floats, y: Floats, name: str, **style: object) -> Figure:
        xs, ys = (
            [None if np.isnan(v) else round(v, 4) for v in e.ravel().tolist()] for e in (x, y)
        )
        return {"type": "scatter", "x": xs, "y": ys, "name": name, "hoverinfo": "skip", **style}

    gaps = np.full((len(east), 1), np.nan)
    thin = {"mode": "lines", "line": {"color": "#9db4c9", "width": 1}, "showlegend": False}
    traces = [points(np.hstack([east, gaps]), np.hstack([north, gaps]), "Tracks", **thin)]
    for end, name, marker in (
        (1, "Recaptured", {"color": plotting.OPTION, "size": 5}),
        (0, "Released", {"color": plotting.LIMIT, "size": 10, "symbol": "diamond"}),
    ):
        traces.append(points(east[:, end], north[:, end], name, mode="markers", marker=marker))
    if land:
        x, y = np.transpose(land)
        traces.insert(0, points(x, y, "", **thin, fill="toself", fillcolor="#ece7da"))
    across = _degrees("E", "W", wide)
    if len(across["tickvals"]) > 4:
        across |= {key: across[key][::2] for key in ("tickvals", "ticktext")}
    across["constrain"] = "domain"
    up = _degrees("N", "S", tall)
    up |= {"scaleanchor": "x", "scaleratio": stretch, "constrain": "domain"}
    return figure(traces, xaxis=across, yaxis=up, keyed=True, hovermode=False)


def recaptures_chart(found: Mortality) -> Figure:
    days = (found.edges[:-1] + found.edges[1:]) / 2
    scale, called = (MONTH, "Months") if days[-1] < 48 * MONTH else (12 * MONTH, "Years")
    times = (days / scale).round(1)
    xaxis = axis(title=titled(f"{called} at liberty"), showgrid=False, rangemode="tozero")
    return fit_figure(times, found.observed, found.expected, ("Recaptured", "Fitted"), xaxis)
