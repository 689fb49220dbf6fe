"""The Stock page's cards for a Bayesian fit: what the data taught, and what the priors decide."""

from collections.abc import Callable

import numpy as np
from dash import html
from dash.development.base_component import Component

from models.assessments.evidence import Evidence, Learning, Opinion, Shift, Update
from models.assessments.state_space.options import PRIOR_LABELS
from models.assessments.status import Band
from models.basics.arrays import Floats, Indices
from models.basics.figures import number, percent, rough
from models.fishery import Units

from ..charts import plotting
from ..charts.plotting import Figure, axis, dots, figure, labelled_axis, line, ribbon, titled
from ..layout.markup import card, figures_table
from .stock_panels import Panels

_MOST_DOTS = 500
Show = Callable[[float], str]


def what_was_learned(evidence: Evidence | None, units: Units) -> Panels:
    panels = Panels()
    if not (evidence and (learning := evidence.learning)):
        return panels
    for name, title, unit, show, by_ratio in (
        ("depletion", "Stock level", "the fit itself, % of unfished", percent, False),
        ("r", "Growth rate r", "a year", number, True),
        ("K", "Unfished stock K", units.catch, _short, True),
        ("creep_percent", "Past creep", "% a year", number, False),
    ):
        if update := learning.updates.get(name):
            note = f"The data remove {percent(update.learned)} of the prior's variance."
            chart = _before_and_after(update, show, by_ratio)
            panels.add(f"prior-{name}", (title, unit, "Prior"), chart, note)
    note = "A large slow stock and a small fast one can give the same catches."
    panels.add("cloud", ("r and K together", "draws", "Draws"), _cloud(learning, units), note)
    add_deviations(panels, evidence.years, learning.deviations, "process", "stock")
    return panels


def _short(value: float) -> str:
    size, suffix = (1e6, "M") if value >= 1e6 else (1e3, "k") if value >= 1e4 else (1, "")
    return f"{number(value / size)}{suffix}"


def _ratio_axis(low: float, high: float, show: Show, **settings: object) -> Figure:
    """For natural logarithms, with ticks at round figures."""
    decades = 10.0 ** np.arange(np.floor(low / np.log(10)), high / np.log(10))
    for steps in ([1, 1.5, 2, 3, 5, 7], [1, 2, 5], [1, 3], [1]):
        ticks = [each for each in np.outer(decades, steps).ravel() if low <= np.log(each) <= high]
        if len(ticks) <= 6:
            break
    labels = {"tickvals": np.log(ticks).tolist(), "ticktext": [show(each) for each in ticks]}
    return axis(range=[low, high], tickangle=0, **labels, **settings)


def _before_and_after(update: Update, show: Show, by_ratio: bool) -> Figure:
    both = [np.log(each) if by_ratio else each for each in (update.prior, update.posterior)]
    low = min(float(np.quantile(each, 0.004)) for each in both)
    high = max(float(np.quantile(each, 0.996 if by_ratio else 0.97)) for each in both)
    high = min(high, max(2, float(np.quantile(both[1], 0.99)))) if show is percent else high
    across, traces = np.linspace(low, high := high + 0.05 * (high - low), 90), []
    looks = (("Prior", plotting.STATUS_QUO, "dash"), ("Posterior", plotting.OPTION, "solid"))
    for draws, (name, colour, dash) in zip(both, looks, strict=True):
        width = max(0.17 * float(np.ptp(np.quantile(draws, [0.25, 0.75]))), (high - low) / 120)
        heights = np.exp(-0.5 * ((across[:, None] - draws) / width) ** 2).mean(axis=1) / width
        trace = line(plotting.values(across), heights, name, colour, number, dash=dash)
        filled = {"fill": "tozeroy", "fillcolor": f"{colour}22", "hovertemplate": None}
        traces.append(trace | filled | {"hoverinfo": "skip"})
    xaxis = _ratio_axis(low, high, show) if by_ratio else labelled_axis([low, high], show)
    return figure(
        traces,
        xaxis=xaxis | {"showgrid": False},
        yaxis=axis(visible=False, rangemode="tozero"),
        margin={"l": 14, "r": 14, "t": 8, "b": 26},
        keyed=True,
    )


def _cloud(learning: Learning, units: Units) -> Figure:
    r, k = (learning.updates[name] for name in ("r", "K"))
    logs = [np.log([each.prior[:_MOST_DOTS], each.posterior[:_MOST_DOTS]]) for each in (r, k)]
    looks = (("Prior", "#a9b3bd"), ("Posterior", plotting.OPTION))
    traces = [
        dots(plotting.values(x), y, name, colour, number, size=4, opacity=0.5)
        | {"hoverinfo": "skip", "hovertemplate": None}
        for x, y, (name, colour) in zip(logs[0], logs[1], looks, strict=True)
    ]
    (left, right), (bottom, top) = ((float(each.min()), float(each.max())) for each in logs)
    return figure(
        traces,
        xaxis=_ratio_axis(left, right, number, title=titled("r, a year")),
        yaxis=_ratio_axis(bottom, top, _short, title=titled(f"K, {units.catch}")),
        keyed=True,
    )


def add_deviations(panels: Panels, years: Indices, band: Band, kind: str, of: str) -> None:
    reach = 1.1 * float(np.abs([band.low, band.high]).max())
    chart = figure(
        [
            ribbon(years, band.low, band.high, plotting.OPTION, 0.2, "80% range"),
            line(years, band.median, "Deviation", plotting.OPTION, rough),
        ],
        xaxis=plotting.year_axis(int(years[0]), int(years[-1])),
        yaxis=labelled_axis([-reach, reach], number),
        shapes=[plotting.level_line(0, "", plotting.INK, "solid")],
    )
    note = f"0.1 is about 10% more {of} than expected. The band is the 80% range."
    heading = ("Good and bad years", f"{kind} deviations", "Deviations")
    panels.add("deviations", heading, chart, note)


def shifts_table(shifts: tuple[Shift, ...], units: Units) -> Component | None:
    if not shifts:
        return None

    def pair(values: Floats, show: Show = rough) -> str:
        return " or ".join(map(show, values))

    rows = []
    for each in sorted(shifts, key=lambda each: -np.ptp(each.depletion)):
        label = PRIOR_LABELS[each.prior]
        figures = [pair(each.medians), pair(each.depletion, percent), pair(each.msy)]
        rows.append([label[0].upper() + label[1:], *figures])
    about = (
        "Each row is the fit again with one prior moved down, and then up, by its own standard "
        "deviation. The prior that moves the stock level most comes first. A gap of two or three "
        "points is only the sampler's noise."
    )
    headings = ["Prior", "Moved to", "Stock level, in the fit itself", f"MSY, {units.catch}"]
    return card("How far the priors decide it", html.P(about), figures_table(headings, rows))


def opinions_table(opinions: tuple[Opinion, ...], units: Units) -> Component | None:
    if not opinions:
        return None

    def spread(values: Floats, show: Show) -> str:
        return "{1} ({0} to {2})".format(*map(show, values))

    rows: list[list[object]] = [
        [
            [
                f"{each.method}: story {each.story}" if each.story else each.method,
                None if each.reliable else html.Em(" (not reliable)"),
            ],
            spread(each.depletion, percent),
            spread(each.msy, rough),
            *([] if each.weight is None else [percent(each.weight)]),
        ]
        for each in opinions
    ]
    headings = ["Method", "Stock level (95%)", f"MSY, {units.catch} (95%)", "Weight"]
    width = max(map(len, rows))
    about = (
        "The state-space fit allows for good and bad years, and its outlook also for the model "
        "being too simple. Maximum likelihood allows for neither."
    )
    about += " A story's weight is the share of the state-space fit nearest to it." * (width > 3)
    records = [html.Li([html.B(f"{e.method}. "), e.record]) for e in opinions if e.record]
    shown = figures_table(headings[:width], [[*row, ""][:width] for row in rows])
    return card("Two methods, side by side", html.P(about), shown, html.Ul(records))
