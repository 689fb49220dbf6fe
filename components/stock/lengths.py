"""The Stock page's charts of a catch's lengths, and of the SPR that they show."""

import numpy as np

from models.analyses.spr import USUAL_LEVELS, LengthEstimate, logistic
from models.basics.figures import number, percent

from ..charts import plotting
from ..charts.plotting import Figure, figure, from_nil, labelled_axis, line, titled, values


def spr_chart(estimate: LengthEstimate) -> Figure:
    """Each year stands alone, so no line joins them."""
    years, fits = list(estimate.by_year), estimate.by_year.values()
    spr, low, high = np.transpose([(each.spr, each.spr_low, each.spr_high) for each in fits])
    ranges = {"array": values(np.maximum(high - spr, 0)), "symmetric": False}
    ranges |= {"arrayminus": values(np.maximum(spr - low, 0))}
    look = {"color": "#8fb3d6", "thickness": 3, "width": 0}
    said = [
        f"{percent(each.spr)} ({percent(each.spr_low)} to {percent(each.spr_high)})"
        for each in fits
    ]
    points = plotting.dots(years, spr, "SPR", plotting.OPTION, percent, size=10)
    target, limit = USUAL_LEVELS
    axis = plotting.year_axis(years[0], years[-1])
    axis["range"][0] -= 0.25 * (years[-1] - years[0] + 1)  # room for the lines' names
    axis["tickvals"] = [year for year in range(years[0], years[-1] + 1) if not year % axis["dtick"]]
    return figure(
        [points | {"error_y": ranges | look, "text": said}],
        xaxis=axis,
        yaxis=labelled_axis([0, 1.03], percent),
        shapes=[
            plotting.level_line(USUAL_LEVELS[target], target, plotting.TARGET, above=True),
            plotting.level_line(USUAL_LEVELS[limit], limit, plotting.LIMIT),
        ],
    )


def _length_axis(low: float, high: float, unit: str) -> Figure:
    title = titled(f"Length, {unit}")
    return labelled_axis([low, high], number, showgrid=False, title=title, hoverformat=".3~r")


def maturity_chart(estimate: LengthEstimate, unit: str) -> Figure:
    life, today = estimate.life, estimate.today
    lengths = np.linspace(0, life.linf, 101)
    caught, mature = (
        logistic(lengths, today.sl50, today.sl95),
        logistic(lengths, life.l50, life.l95),
    )
    traces = [
        line(values(lengths), caught, "Large enough to catch", plotting.OPTION, percent),
        line(values(lengths), mature, "Mature", plotting.TARGET, percent, dash="6px,4px"),
    ]
    xaxis, yaxis = _length_axis(0, life.linf, unit), labelled_axis([0, 1.05], percent)
    return figure(traces, keyed=True, xaxis=xaxis, yaxis=yaxis)


def sample_chart(estimate: LengthEstimate, row: int, unit: str) -> Figure:
    """Classes may be uneven, so each shows its share for a unit of length. Years share axes."""
    edges, fish = estimate.edges[:-1], estimate.observed.sum(axis=1, keepdims=True)
    widths, middles = np.diff(edges), values((edges[:-1] + edges[1:]) / 2)
    first = int(len(widths) > 1 and not estimate.observed[:, 0].any())
    seen, fitted = (e[:, :-1] / fish / widths for e in (estimate.observed, estimate.fitted))

    def share(value: float) -> str:
        return f"{number(100 * value, 2)}%"

    bars = plotting.bars(middles[first:], seen[row, first:], "Measured", "#a9b3bd", share)
    model = line(middles[first:], fitted[row, first:], "Fitted", plotting.OPTION, share)
    return figure(
        [bars | {"width": values(0.92 * widths[first:])}, model],
        keyed=True,
        xaxis=_length_axis(edges[first], edges[-1], unit),
        yaxis=from_nil([seen, fitted], share),
    )
