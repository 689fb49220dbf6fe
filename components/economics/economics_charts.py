"""The charts of the Economics page."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from models.basics.figures import number
from models.economics.long_run import SWING, CostSensitivity
from models.fishery import Fishery

from ..charts import plotting
from ..charts.plotting import Figure, axis, figure, labelled_axis, line, plain, values
from ..words.costs import amounts
from ..words.parts import in_map_order
from .economics import Books

_MARK_ROOM = 0.24  # share of the axis that one mark's label covers, on a phone
TRIGGER_LINES = {
    "mey": ("MEY (variable)", plotting.TARGET, "solid"),
    "msy": ("MSY", plotting.OPTION, "dashdot"),
    "break-even": ("Break-even", plotting.LIMIT, "dash"),
    "break-even-variable": ("Daily costs only", plotting.LIMIT, "dot"),
    "own": ("Your own rate", plotting.AS_FITTED, "solid"),
}
_SPENDING = {
    "crew": ("Crew", "#0a5aa6"),
    "levy": ("Levy", "#7a5195"),
    "fuel": ("Fuel", "#e69f00"),
    "other_daily": ("Running", "#9cc4e8"),
    "handling": ("Packing", "#cc79a7"),
    "fixed": ("Fixed", "#5c6670"),
}


def effort_chart(books: Books) -> Figure:
    """Revenue, cost and profit against effort."""
    top = _highest_effort(books)
    efforts = np.linspace(0, top, 101)
    now, usual = books.long_run.books(efforts), books.stated.books(efforts)
    curves = {
        "Revenue": (now.income, plotting.OPTION, "solid"),
        "Cost": (now.income - now.profit, plotting.LIMIT, "dash"),
        "Profit": (now.profit, plotting.TARGET, "solid"),
    }
    # Deep losses run off the chart, or they would flatten the profit that it is about.
    highest = float(usual.income.max())
    span = plotting.steady_range([[-0.4 * highest, 1.2 * highest]], [now.income])
    marks = {name: at for name, at in books.marks.items() if at <= top}
    rows = _label_rows([at / top for at in marks.values()])
    return figure(
        [
            line(
                values(books.as_shown(efforts)), curve, name, colour, books.cash, dash=dash, width=3
            )
            for name, (curve, colour, dash) in curves.items()
        ],
        xaxis=labelled_axis(
            [books.as_shown(0), books.as_shown(top)],
            number,
            showgrid=False,
            hoverformat=",.0f" if books.fishery.has_effort else ".2f",
            title=plotting.titled(f"{books.effort_name} a year"),
        ),
        yaxis=labelled_axis(span, books.cash),
        shapes=[
            plotting.level_line(0, "", plotting.INK, "solid"),
            *(_upright(books.as_shown(at), name == books.limit_name) for name, at in marks.items()),
        ],
        annotations=[
            {
                **{
                    "x": books.as_shown(at),
                    "y": 1,
                    "yref": "paper",
                    "yanchor": "top",
                    "yshift": -17 * row,
                },
                **{"text": name, "showarrow": False, "bgcolor": "white", "borderpad": 0},
                "xanchor": "left" if at < 0.08 * top else "right" if at > 0.92 * top else "center",
            }
            for (name, at), row in zip(marks.items(), rows, strict=True)
        ],
        keyed=True,
    )


def _highest_effort(books: Books) -> float:
    return min(
        1.3 * max((books.points.f01 or books.points.msy).effort, books.status.effort),
        books.long_run.most_effort,
    )


def margins_chart(books: Books) -> Figure:
    """Marginal revenue against marginal cost, for a unit of weight."""
    catch, earns, costs = books.long_run.margins(np.linspace(0, _highest_effort(books), 161)[4:])
    units = books.fishery.units
    currency = books.fishery.costs.currency if books.fishery.costs else ""
    earns, costs = earns / units.weight_per_catch, costs / units.weight_per_catch

    def show(value: float) -> str:
        return f"{currency}{number(value)}"

    return figure(
        [
            line(values(catch), earns, "One more earns", plotting.OPTION, show, width=3),
            line(
                values(catch), costs, "One more costs", plotting.LIMIT, show, dash="dash", width=3
            ),
        ],
        xaxis=plotting.from_nil([catch], number, title=plotting.titled(f"Catch, {units.catch}")),
        yaxis=plotting.from_nil([1.5 * earns[earns > 0]], show),
        shapes=[_upright(books.mey.catch)],
        annotations=[
            {
                "x": books.mey.catch,
                "y": 1,
                "yref": "paper",
                "text": "MEY",
                "bgcolor": "white",
                "showarrow": False,
            }
        ],
        keyed=True,
    )


def _upright(at: float, ours: bool = False) -> dict[str, Any]:
    style = {"color": plotting.INK, "width": 2 if ours else 1, "dash": "solid" if ours else "dot"}
    return {"type": "line", "yref": "paper", "x0": at, "x1": at, "y0": 0, "y1": 1, "line": style}


def _label_rows(places: list[float]) -> list[int]:
    """For rising places, the first row in which each label has room."""
    ends: list[float] = []
    rows = []
    for place in places:
        row = next((row for row, end in enumerate(ends) if place - end > _MARK_ROOM), len(ends))
        ends[row : row + 1] = [place]
        rows.append(row)
    return rows


def dollar_chart(books: Books) -> Figure:
    """Cents of each dollar earned. A fleet that earns next to nothing has no bar."""
    named = {
        name: books.marks.get(name) for name in ("MEY", books.limit_name, str(books.status.year))
    }
    ledgers = {name: books.long_run.books(at) for name, at in named.items() if at}
    ledgers = {name: each for name, each in ledgers.items() if each.profit > -20 * each.income}

    def bar(label: str, colour: str, cents: list[float]) -> Figure:
        return {
            "type": "bar",
            "name": label,
            "x": list(ledgers),
            "y": values(cents),
            "text": [f"{abs(each):.0f}c" if abs(each) >= 6 else "" for each in cents],
            "marker": {"color": colour, "line": {"color": "white", "width": 1}},
            **{"textposition": "inside", "insidetextanchor": "middle", "textangle": 0},
            "hovertemplate": "%{fullData.name}: %{y:.0f}c<extra></extra>",
        }

    def cents(item: str) -> list[float]:
        return [float(100 * getattr(each, item) / each.income) for each in ledgers.values()]

    return figure(
        [
            *(
                bar(label, colour, cents(item))
                for item, (label, colour) in _SPENDING.items()
                if any(cents(item))
            ),
            bar("Profit", plotting.TARGET, [max(each, 0) for each in cents("profit")]),
            bar("Loss", plotting.LIMIT, [min(each, 0) for each in cents("profit")]),
        ],
        barmode="relative",
        xaxis=axis(type="category"),
        yaxis=axis(ticksuffix="c"),
        shapes=[plotting.level_line(100, "", plotting.INK)],
        showlegend=True,
        legend=plotting.KEY
        | {"orientation": "v", "x": 1, "yanchor": "top", "traceorder": "reversed"},
    )


def tornado_charts(books: Books) -> dict[str, Figure]:
    swings = [each for each in books.long_run.swings() if each.lever in books.levers]
    mey, npv = books.long_run.best()
    costs = amounts(books.fishery, books.scenario, books.points.effort_share)

    def name(swing: CostSensitivity) -> str:
        return (costs.get(swing.lever) or books.scenario.levers()[swing.lever]).label

    return {
        "mey-swing": _tornado({name(swing): swing.mey for swing in swings}, mey, number),
        "npv-swing": _tornado({name(swing): swing.npv for swing in swings}, npv, books.cash),
    }


def _tornado(
    ends: dict[str, tuple[float, float]], middle: float, show: Callable[[float], str]
) -> Figure:
    names = sorted(ends, key=lambda name: abs(ends[name][1] - ends[name][0]))
    sides = ((f"{SWING:.0%} lower", "#9cc4e8"), (f"{SWING:.0%} higher", plotting.OPTION))
    reached = [middle, *(end for pair in ends.values() for end in pair)]
    margin = 0.05 * (max(reached) - min(reached)) or 1
    return figure(
        [
            {
                **{"type": "bar", "orientation": "h", "name": label, "marker": {"color": colour}},
                "y": names,
                "base": middle,
                "x": values([ends[name][side] - middle for name in names]),
                "hovertext": [plain(show(ends[name][side])) for name in names],
                "hovertemplate": "%{y} %{fullData.name}: %{hovertext}<extra></extra>",
            }
            for side, (label, colour) in enumerate(sides)
        ],
        barmode="overlay",
        xaxis=labelled_axis([min(reached) - margin, max(reached) + margin], show),
        yaxis=axis(type="category", showgrid=False, dtick=1),
        shapes=[_upright(middle)],
        hovermode="closest",
        keyed=True,
    )


def trigger_chart(books: Books) -> Figure:
    """A panel for each region: the month's catch rate at MSY and at MEY, and break-even."""
    fishery, points = books.fishery, books.points
    assert points.mey_variable and points.break_even and points.break_even_variable
    months = [month.title() for month in fishery.season.months]
    series = {
        "mey": points.mey_variable.catch_rates,
        "msy": points.msy.catch_rates,
        "break-even": points.break_even.by_region,
        "break-even-variable": points.break_even_variable.by_region,
    }
    shape = (len(months), len(fishery.regions))

    def traces(place: int) -> list[Figure]:
        return [
            line(
                months,
                np.broadcast_to(rates, shape)[:, place],
                name,
                colour,
                number,
                dash=dash,
                width=2,
            )
            for key, rates in series.items()
            for name, colour, dash in [TRIGGER_LINES[key]]
        ]

    across = axis(type="category", showgrid=False, dtick=3, tickangle=0)
    return by_region(fishery, shape[1], traces, across, plotting.steady_range(series.values(), []))


def by_region(
    fishery: Fishery,
    panels: int,
    traces: Callable[[int], list[Figure]],
    across: Figure,
    span: list[float],
    **upright: Any,
) -> Figure:
    """A panel for each region, all on one scale, or else one for the whole fishery."""
    order = (
        [place for _, places in in_map_order(fishery) for place in places] if panels > 1 else [0]
    )
    drawn, titles, layout = [], [], {}
    for panel, place in enumerate(order, start=1):
        tag = str(panel) if panel > 1 else ""
        own = {"xaxis": f"x{tag}", "yaxis": f"y{tag}", "showlegend": not tag}
        drawn += [trace | own for trace in traces(place)]
        layout[f"xaxis{tag}"], layout[f"yaxis{tag}"] = across, axis(range=span, nticks=4, **upright)
        where = {"xref": f"x{tag} domain", "yref": f"y{tag} domain", "x": 1, "y": 1}
        title = f"<b>{plain(fishery.regions[place].name)}</b>"
        titles.append(
            {**where, "text": title, "showarrow": False, "yanchor": "bottom", "yshift": -6}
        )
    grid = {"rows": math.ceil(panels / 2), "columns": min(panels, 2), "pattern": "independent"}
    return figure(
        drawn,
        **layout,
        grid=grid | {"xgap": 0.22, "ygap": 0.34},
        annotations=titles * (panels > 1),
        keyed=True,
        legend=plotting.KEY | {"y": 1.04},
    )
