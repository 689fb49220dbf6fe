"""The catch by length. assets/legal_sizes.js lays the legal sizes over it, to be dragged."""

from typing import Any

import numpy as np
from dash import html

from models.basics.figures import percent
from models.basics.language import (
    say,
)
from models.evaluation.appraisal import Appraisal
from models.evaluation.catch_lengths import CatchLengths, Sample

from ..charts import plotting
from ..charts.plotting import Figure, values

_KEPT, _PUT_BACK, _MATURE = "#6fa3d4", "#e69f00", "#9c4579"
# The script places its lines by these, so no axis may move them.
_MARGIN = {"l": 14, "r": 44, "t": 8, "b": 26}


def _lengths(appraisal: Appraisal) -> CatchLengths:
    assert appraisal.find_lengths, "only a population that has sizes has this chart"
    return appraisal.find_lengths()


def _maturity(found: CatchLengths) -> str:
    return say("Eggs for its weight") if found.is_by_eggs else say("Mature")


def _sample(sample: Sample, appraisal: Appraisal) -> str:
    name = say("Simulated sample") if appraisal.fishery.simulated else say("Measured")
    return f"{name}, {sample.year}"


def lengths_chart(appraisal: Appraisal) -> Figure:
    found = _lengths(appraisal)
    across, sample = values(found.middles), found.measured

    def curve(name: str, heights: object, colour: str, **style: object) -> Figure:
        return {
            **{"type": "scatter", "mode": "lines", "x": across, "y": values(np.asarray(heights))},
            "name": name,
            "line": {"color": colour, "width": 2, **style},
            "hovertemplate": "%{fullData.name}: %{y:.1%}<extra></extra>",
        }

    def filled(name: str, heights: object, colour: str) -> Figure:
        look = {"stackgroup": "catch", "fillcolor": colour}
        return curve(name, heights, colour, width=0, shape="hvh") | look

    traces = [
        filled(say("Kept"), found.kept, _KEPT),
        filled(say("Put back"), found.put_back, _PUT_BACK),
        curve(say("Kept today"), found.today, plotting.STATUS_QUO, dash="6px,4px"),
        curve(_maturity(found), found.mature, _MATURE) | {"yaxis": "y2"},
    ]
    usual, longest = [found.today], appraisal.longest or found.edges[-1]
    if sample:
        dots = {"mode": "markers", "marker": {"color": plotting.INK, "size": 5}}
        seen = sample.density > 0
        measured = curve(_sample(sample, appraisal), sample.density[seen], plotting.INK)
        traces.append(measured | dots | {"x": values(sample.lengths[seen])})
        usual.append(sample.density)
    heights = plotting.steady_range([1.2 * each for each in usual], [found.kept + found.put_back])
    still = {"automargin": False, "showgrid": False}
    shares = {"tickvals": [0, 0.5, 1], "tickformat": ".0%", "tickfont": {"color": _MATURE}}
    return plotting.figure(
        traces,
        margin=_MARGIN | {"autoexpand": False},
        xaxis=plotting.axis(range=[0, float(longest)], **still),
        yaxis=plotting.axis(range=heights, showticklabels=False, **still),
        yaxis2=plotting.axis(range=[0, 1.02], overlaying="y", side="right", **shares, **still),
    )


def lengths_note(appraisal: Appraisal) -> list[Any]:
    """It is the key too: Plotly's own would take half of a narrow chart."""
    found = _lengths(appraisal)
    kept = say("Kept")
    if found.share_immature is not None:
        kept = say("Kept, {share} immature", share=percent(found.share_immature))
    key = [
        ("■", _KEPT, kept),
        ("■", _PUT_BACK, say("Put back: {share}", share=percent(found.share_put_back))),
        ("╌", plotting.STATUS_QUO, say("Today")),
        ("━", _MATURE, _maturity(found)),
    ]
    if found.measured:
        key.append(("●", plotting.INK, _sample(found.measured, appraisal)))
    return [
        html.Span([html.B(mark, style={"color": colour}), f" {name}"], className="keyed")
        for mark, colour, name in key
    ]
