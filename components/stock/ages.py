"""The Stock page's charts of an assessment by age: its recruits, F, ages and long run."""

from models.assessments.evidence import ByAge, Evidence
from models.basics.figures import number, percent
from models.management.benchmarks import Benchmarks
from models.outcome import EffortResponse

from ..charts import plotting
from ..charts.plotting import Figure, figure, from_nil, labelled_axis, line, titled, values

_MOST_LINES = 7  # that colours can tell apart
_PAST_FMSY = 3  # times, as far as the long run is drawn


def _years(evidence: Evidence) -> Figure:
    return plotting.year_axis(int(evidence.years[0]), int(evidence.years[-1]))


def _ages(by_age: ByAge) -> Figure:
    span = [by_age.ages[0] - 0.5, by_age.ages[-1] + 0.5]
    step = next(step for step in (1, 2, 5, 10, 20, 50) if len(by_age.ages) / step <= 10)
    return plotting.axis(range=span, tick0=0, dtick=step, showgrid=False, title=titled("Age"))


def recruits_chart(evidence: Evidence, by_age: ByAge) -> Figure:
    bars = plotting.bars(evidence.years, by_age.recruits, "Recruits", plotting.OPTION, number)
    return figure([bars], xaxis=_years(evidence), yaxis=from_nil([by_age.recruits], number))


def f_chart(evidence: Evidence, by_age: ByAge, own: Benchmarks) -> Figure:
    return figure(
        [line(evidence.years, by_age.f, "F", plotting.OPTION, number)],
        xaxis=_years(evidence),
        yaxis=from_nil([by_age.f, own.fmsy], number),
        shapes=[plotting.level_line(own.fmsy, own.fmsy_name, plotting.LIMIT, above=True)],
    )


def spawners_chart(by_age: ByAge) -> Figure:
    today, unfished = (by_age.fecundity * n for n in (by_age.numbers, by_age.unfished_numbers))
    traces = [
        plotting.bars(by_age.ages, today, "Today", plotting.OPTION, number),
        line(by_age.ages, unfished, "With no fishing", plotting.STATUS_QUO, number, dash="6px,4px"),
    ]
    # The plus group of an unfished stock would flatten every other age.
    yaxis = from_nil([today, 1.1 * unfished[:-1]], number)
    return figure(traces, keyed=True, xaxis=_ages(by_age), yaxis=yaxis)


def is_crowded(by_age: ByAge) -> bool:
    return len(by_age.selectivity) > _MOST_LINES


def selectivity_chart(by_age: ByAge) -> Figure:
    """A line for each fleet or, of many, a row."""
    if is_crowded(by_age):
        rows = {
            "type": "heatmap",
            "x": by_age.ages.tolist(),
            "y": [plotting.plain(name) for name in by_age.selectivity],
            "z": [values(100 * each) for each in by_age.selectivity.values()],
            **{"colorscale": [[0, "#f4f7fa"], [1, plotting.OPTION]], "showscale": False},
            **{"zmin": 0, "zmax": 100, "ygap": 1},
            "hovertemplate": "%{y}, age %{x}: %{z:.0f}%<extra></extra>",
        }
        names = plotting.axis(type="category", autorange="reversed", dtick=1, tickfont={"size": 11})
        return figure([rows], xaxis=_ages(by_age), yaxis=names, hovermode="closest")
    traces = [
        line(by_age.ages, each, name, plotting.series_style(at)[0], percent)
        for at, (name, each) in enumerate(by_age.selectivity.items())
    ]
    return figure(
        traces, len(traces) > 1, xaxis=_ages(by_age), yaxis=labelled_axis([0, 1.05], percent)
    )


def per_recruit_chart(response: EffortResponse, own: Benchmarks, f_today: float) -> Figure:
    """From a `response` with steady recruits, whose yield is so in step with yield per recruit.

    Where F is a share of the stock, it may turn back as effort rises: that part is left out.
    """
    rising = slice(int(response.f.argmax()) + 1)
    f, each, spr = (
        x[rising]
        for x in (response.f, response.settled.catch.sum(axis=(1, 2)), response.counted["spr"])
    )
    top = min(max(_PAST_FMSY * own.fmsy, 1.2 * f_today), float(f[-1]))
    each = each / each[f <= top].max()  # since recruits are counted in units of many kinds
    side = "left" if own.fmsy < top / 2 else "right"
    upright = {"type": "line", "yref": "paper", "x0": own.fmsy, "x1": own.fmsy, "y0": 0, "y1": 1}
    name = {"text": own.fmsy_name, "showarrow": False, "font": {"color": plotting.LIMIT}}
    return figure(
        [
            line(values(f), each, "Yield per recruit", plotting.OPTION, percent),
            line(values(f), spr, "SPR", plotting.TARGET, percent, dash="6px,4px"),
        ],
        keyed=True,
        xaxis=labelled_axis([0, top], number, showgrid=False, title=titled("F"), hoverformat=".3f"),
        yaxis=labelled_axis([0, 1.05], percent),
        shapes=[upright | {"line": {"color": plotting.LIMIT, "width": 1.5, "dash": "dot"}}],
        annotations=[name | {"x": own.fmsy, "y": 0, "xanchor": side, "yanchor": "bottom"}],
    )
