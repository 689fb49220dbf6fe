""" "Would this closure pay?": the verdict, its charts and its reference points."""

import dash_mantine_components as dmc
import numpy as np
from dash import html
from dash.development.base_component import Component

from models.analyses.per_recruit.proposal import Relative, Verdict
from models.basics.arrays import Floats
from models.basics.figures import number, percent

from ..charts import plotting
from ..charts.plotting import Figure, figure, labelled_axis, line
from ..layout.markup import card, figures_table, slot
from ..words.sentences import chance
from .stock_panels import Panels

BOXES = {
    "first_capture": "Age at first capture with it, years",
    "cohort_f": "Fishing mortality (F), a year",
}


def closure_card(typed: dict[str, str]) -> Component:
    boxes = [
        dmc.TextInput(
            id={"view": key},
            label=label,
            value=typed.get(key, ""),
            debounce=450,
            placeholder="as above",
        )
        for key, label in BOXES.items()
    ]
    return card(
        "Would this closure pay?",
        html.Div(className="stack", **slot("closure-verdict")),
        html.Div(boxes, className="fields"),
        html.Div(className="stack", **slot("closure-detail")),
    )


def _change(draws: Floats) -> str:
    def signed(share: float) -> str:
        return f"{round(100 * (share - 1)):+d}%".replace("-", "−").replace("+0%", "0%")

    low, high = np.quantile(draws, [0.1, 0.9])
    return f"{signed(float(draws[0, 0]))} ({signed(low)} to {signed(high)})"


def in_a_sentence(verdict: Verdict, proposal: str) -> list[Component | str]:
    change, best = verdict.change, float(verdict.change.value[0, 0])
    if abs(best - 1) < 0.005:
        answer = "would make little difference"
    elif 0.2 < verdict.p_pays < 0.8:
        answer = "may or may not pay"
    else:
        answer = "would pay" if best > 1 else "would not pay"
    value = f" and value by {_change(change.value)}" * verdict.priced_by_size
    figures = (
        f" With first capture at age {number(verdict.proposed, 2)} instead of "
        f"{number(verdict.today, 2)}, and an F of {number(verdict.fishing)}, yield changes by "
        f"{_change(change.catch)}{value}. It pays in {chance(verdict.p_pays, 'case')}. "
        f"The stock's weight changes by {_change(change.biomass)}."
    )
    return [html.Strong(f"{proposal} {answer}."), figures]


def charts(verdict: Verdict) -> Panels:
    panels = Panels()
    marks = {"Today": verdict.today, "Proposal": verdict.proposed}
    title = "Age at first capture, years"
    chart = _chart(verdict, verdict.ages, {"": verdict.by_age}, marks, title)
    unit = "per recruit, % of today's"
    note = "Bands hold 8 cases in 10, for uncertain growth and mortality."
    panels.add("by-age", ("By age at first capture", unit, "Per recruit"), chart, note)
    both = {"": verdict.by_fishing, ", proposal": verdict.by_fishing_proposed}
    chart = _chart(verdict, verdict.fishings, both, {"Today": verdict.fishing}, "F, a year")
    note = "More fishing may also harm breeding, which this leaves out."
    panels.add("by-fishing", ("By fishing mortality", unit, "Per recruit"), chart, note)
    return panels


def _chart(
    verdict: Verdict,
    across: Floats,
    cases: dict[str, Relative],
    marks: dict[str, float],
    title: str,
) -> Figure:
    traces, x, highest = [], plotting.values(across), []
    for suffix, case in cases.items():
        dash = "dash" if suffix else "solid"
        curves = [("Yield", case.catch, plotting.OPTION), ("Value", case.value, plotting.LIMIT)]
        for name, draws, colour in curves[: 1 + verdict.priced_by_size]:
            low, high = np.quantile(draws, [0.1, 0.9], axis=0)
            highest.append(high)
            traces += [
                plotting.ribbon(x, low, high, colour, 0.13, name) | {"showlegend": False},
                line(x, draws[0], name + suffix, colour, percent, dash=dash),
            ]
    upright = {"type": "line", "yref": "paper", "y0": 0, "y1": 1}
    upright |= {"line": {"color": plotting.INK, "width": 1.5, "dash": "dot"}}
    label = {"yref": "paper", "yanchor": "bottom", "showarrow": False, "bgcolor": "white"}
    span = [0, float(across[-1])]
    return figure(
        traces,
        xaxis=labelled_axis(span, number, title=plotting.titled(title), showgrid=False),
        yaxis=plotting.from_nil(highest, percent),
        shapes=[upright | {"x0": at, "x1": at} for at in marks.values()],
        annotations=[
            label | {"x": at, "y": 0.08 * row, "text": name}
            for row, (name, at) in enumerate(marks.items())
        ],
        keyed=True,
    )


def points_table(verdict: Verdict) -> Component:
    def figure_of(value: float) -> str:
        return number(value, 2) if np.isfinite(value) else "no peak"

    def with_range(draws: Floats) -> list[Component | str]:
        low, high = map(figure_of, np.quantile(draws, [0.1, 0.9], method="nearest"))
        return [figure_of(float(draws[0])), html.Small(f" ({low} to {high})" * (low != high))]

    kept = 5 if verdict.priced_by_size else 4
    rows = [
        [each.name.capitalize(), *map(with_range, list(vars(each).values())[1:kept])]
        for each in verdict.points
    ]
    headings = ["For", "F0.1", "Fmax", "Best age for yield, years", "Best age for value, years"]
    return figures_table(headings[:kept], rows)
