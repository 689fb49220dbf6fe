"""The rule with today's point on it, and the Kobe quadrants year by year."""

from models.basics.figures import number, percent
from models.basics.language import (
    noted,
    translated,
)
from models.evaluation.advice import Advice
from models.evaluation.appraisal import Appraisal
from models.evaluation.yardstick import Yardstick
from models.fishery import Fishery

from ..charts import plotting
from ..charts.plotting import Figure, dots, figure, labelled_axis, line, steady_range, titled
from ..words import advice as words

_QUADRANTS = {
    # Translators: how a stock stands: "Both" is low and fished too hard.
    noted("Healthy"): "#3a9d77",
    noted("Fished too hard"): "#f0a043",
    noted("Low"): "#f3dc7a",
    noted("Both"): "#b23a06",
}


def rule_chart(advice: Advice, fishery: Fishery, yardstick: Yardstick) -> Figure:
    across, up = words.axes(advice, fishery, yardstick)
    advice = words.as_drawn(advice, yardstick)
    return figure(
        [
            line(advice.line[0], advice.line[1], "The rule", plotting.OPTION, number),
            dots(
                [advice.indicator], [advice.limit], f"{advice.year}", plotting.INK, number, size=12
            ),
        ],
        showlegend=True,
        legend=plotting.KEY,
        xaxis=labelled_axis([0, float(advice.line[0, -1])], number, title=titled(across)),
        yaxis=labelled_axis(
            steady_range([advice.line[1], advice.limit], []), number, title=titled(up)
        ),
        hovermode="closest",
    )


def kobe_by_year(appraisal: Appraisal) -> Figure:
    years, shares = appraisal.performance.years, appraisal.statistics.kobe
    assert shares is not None, "only a stock with an MSY has this chart"
    bars = [
        plotting.bars(years, share, translated(name), colour, percent)
        for (name, colour), share in zip(_QUADRANTS.items(), shares, strict=True)
    ]
    return figure(
        bars,
        barmode="stack",
        showlegend=True,
        legend=plotting.KEY,
        xaxis=plotting.year_axis(int(years[0]), int(years[-1])),
        yaxis=labelled_axis([0, 1], percent),
    )
