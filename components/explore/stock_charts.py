"""A mixed fishery's charts: each quota beside its catch, each stock's path, and who stops."""

from collections.abc import Sequence

import numpy as np

from models.basics.arrays import spread_apart
from models.basics.figures import number, percent
from models.basics.language import (
    say,
    translated,
)
from models.basics.months import month_name, short_month_name, year_from
from models.evaluation.appraisal import Appraisal
from models.evaluation.by_stock import StockResult, worst_stock

from ..charts import plotting
from ..charts.plotting import Figure, axis, figure, labelled_axis, plain, values
from ..words.mixed import caught_of_quota, first_of, first_quota
from ..words.stocks import called, cash, marked, weight
from ..words.stops import Stop, stops_of

MOST_ROWS = 10  # that a chart has room to name
_LEAST_ROWS = 4  # so that two bars are not drawn as slabs
_LONGEST_NAME = 12  # letters, at the end of a line
_LONGEST_ROW = 46  # letters, over a bar
_UNCAUGHT, _OVER, _ALL_YEAR = "#c9d6e2", "#e0671b", "#8593a0"


def _bars(name: str, lengths: Sequence[float], colour: str | list[str], said: list[str]) -> Figure:
    return {
        **{"type": "bar", "orientation": "h", "name": name, "width": 0.36},
        "x": values(lengths),
        "y": list(range(len(lengths))),
        "marker": {"color": colour},
        "hovertext": [*map(plain, said)],
        "hovertemplate": "%{hovertext}<extra></extra>",
    }


def _rows(bars: list[Figure], labels: list[tuple[str, str]], across: Figure) -> Figure:
    """Each row's name and figure stand over its bar, which can then have the whole width."""
    size = 13 if len(labels) <= 6 else 11
    look = {"xref": "paper", "x": 0, "xanchor": "left", "yanchor": "bottom", "showarrow": False}
    look |= {"font": {"size": size}, "borderpad": 0, "borderwidth": 0, "align": "left"}
    is_long = any(len(name + text) > _LONGEST_ROW for name, text in labels)
    joint = "<br>" if is_long and len(labels) <= 6 else " "
    notes = [
        look | {"y": row - 0.19, "text": f"<b>{plain(name)}</b>{joint}{plain(text)}"}
        for row, (name, text) in enumerate(labels)
    ]
    return figure(
        bars,
        barmode="stack",
        xaxis=across,
        yaxis=axis(visible=False, range=[max(len(labels), _LEAST_ROWS) - 0.7, -0.85]),
        annotations=notes,
        hovermode="closest",
        margin={"l": 12, "r": 14, "t": 2, "b": 24},
    )


def _fullest(stocks: Sequence[StockResult]) -> list[StockResult]:
    """In their own order. Of very many, those whose quotas are fullest."""

    def filled(at: int) -> float:
        return first_of(stocks[at].catch) / max(first_quota(stocks[at]), 1e-9)

    ranked = sorted(range(len(stocks)), key=filled, reverse=True)
    return [stocks[at] for at in sorted(ranked[:MOST_ROWS])]


def quotas_chart(appraisal: Appraisal) -> Figure:
    """As shares of each quota, since one may be a hundred times another."""
    fishery, stocks = appraisal.fishery, _fullest(appraisal.performance.stocks)
    quotas = np.array([first_quota(each) for each in stocks])
    catch, over, left = (
        np.array([first_of(getattr(each, name)) for each in stocks])
        for name in ("catch", "over_quota", "uncaught")
    )
    whole = np.where(quotas > 0, quotas, np.maximum(catch, 1e-9))
    parts = {
        say("Caught within the quota"): (np.maximum(catch - over, 0), plotting.OPTION),
        say("Left uncaught"): (left, _UNCAUGHT),
        say("Caught over the quota"): (over, _OVER),
    }
    bars = [
        _bars(name, (own / whole).tolist(), colour, [f"{name}: {weight(x, fishery)}" for x in own])
        for name, (own, colour) in parts.items()
    ]

    labels = [(marked(each.facts), caught_of_quota(each, fishery)) for each in stocks]
    longest = max(1.0, float(((catch + left) / whole).max()))
    ticks = {"tickformat": ".0%", "nticks": 5, "tickangle": 0, "showgrid": False}
    return _rows(bars, labels, axis(range=[0, 1.02 * longest], **ticks))


def quotas_note(appraisal: Appraisal) -> str:
    count = len(appraisal.performance.stocks)
    said = [say("Blue is caught, pale is left uncaught, and orange is caught over the quota.")]
    if count > MOST_ROWS:
        said.append(say("The {shown} fullest of {total}.", shown=MOST_ROWS, total=count))
    return " ".join(said)


def values_chart(appraisal: Appraisal) -> Figure:
    """The first year's landings of each stock, in money if there are prices."""
    fishery, ours = appraisal.fishery, appraisal.performance.stocks
    is_priced = any(each.value for each in ours)
    show = cash if is_priced else weight
    own, usual = (
        np.array([first_of(each.value if is_priced else each.landings) for each in result.stocks])
        for result in (appraisal.performance, appraisal.baseline_performance)
    )
    places = sorted(np.argsort(-usual, kind="stable")[:MOST_ROWS])
    said = [show(own[at], fishery) for at in places]
    before = [say("Status quo: {figure}", figure=show(usual[at], fishery)) for at in places]
    marks = _bars(say("Status quo"), usual[places].tolist(), plotting.INK, before)
    del marks["width"]
    marks |= {"type": "scatter", "mode": "markers"}
    marks["marker"] = {"symbol": "line-ns", "size": 10, "line": {"color": plotting.INK, "width": 2}}
    span = plotting.steady_range([usual], [own])
    return _rows(
        [_bars(say("This option"), own[places].tolist(), "#73a6dc", said), marks],
        [(marked(ours[at].facts), text) for at, text in zip(places, said, strict=True)],
        axis(range=span, tickformat="~s", nticks=5, tickangle=0, showgrid=False),
    )


def paths_chart(appraisal: Appraisal) -> Figure:
    """Each over its own limit, so that one line marks them all. The worst has its range."""
    result, worst = appraisal.performance, worst_stock(appraisal.performance.stocks)
    years = np.append(appraisal.status.year, result.years)
    pairs = zip(result.stocks, appraisal.baseline_performance.stocks, strict=True)
    traces, names, usual = list[Figure](), [], [np.array([1.2])]

    def times(level: float) -> str:
        return f"{number(level, 2)}×"

    for at, (own, before) in enumerate(pairs):
        if not (own.depletion and before.depletion and own.limit):
            continue
        colour, band, name = plotting.series_style(at)[0], own.depletion, translated(own.name)
        middle, low, high, otherwise = (
            np.append(own.facts.level, path) / own.limit
            for path in (band.median, band.low, band.high, before.depletion.median)
        )
        usual.append(otherwise)
        if own is worst:
            traces.insert(0, plotting.ribbon(years, low, high, colour, 0.18, plain(name)))
            traces.append(plotting.status_quo_line(years, otherwise, times))
            traces[-1]["name"] = plain(say("{stock}, status quo", stock=name))
        width = 3.5 if own is worst else 1.5
        traces.append(plotting.line(years, middle, name, colour, times, width=width))
        names.append((middle[-1], name, colour, own is worst))
    names = sorted(names, key=lambda each: (not each[3], each[0]))[:MOST_ROWS]
    span = plotting.steady_range(usual, [trace["y"] for trace in traces if "line" in trace])
    ends = np.array([each[0] for each in names] or [1.0])
    ends = spread_apart(ends, span[1] / 17)
    ends += max(0.03 * span[1] - ends.min(), 0) - max(ends.max() - 0.97 * span[1], 0)
    look = {"xref": "paper", "x": 1, "xanchor": "left", "showarrow": False}
    notes = [
        look | {"y": float(y), "text": _short(name, bold), "font": {"color": colour, "size": 12}}
        for y, (_, name, colour, bold) in zip(ends, names, strict=False)
    ]
    room = 10 + 7 * min(max((len(each[1]) for each in names), default=0), _LONGEST_NAME)
    across = plotting.year_axis(int(years[0]), int(years[-1]))
    return figure(
        traces or [plotting.line(years, np.ones(len(years)), say("Limit"), plotting.LIMIT, times)],
        xaxis=across | {"range": [int(years[0]), int(years[-1])]},
        yaxis=labelled_axis(span, times),
        shapes=[plotting.level_line(1, say("Its limit"), plotting.LIMIT)],
        annotations=notes,
        margin={"l": 34, "r": room, "t": 8, "b": 26},
    )


def _short(name: str, is_bold: bool) -> str:
    text = plain(name if len(name) <= _LONGEST_NAME else f"{name[: _LONGEST_NAME - 1]}…")
    return f"<b>{text}</b>" if is_bold else text


def paths_note(appraisal: Appraisal) -> str:
    worst = worst_stock(appraisal.performance.stocks)
    assert worst
    return say(
        "For {stock}, the band holds 8 futures in 10; dashes are the status quo.",
        stock=called(worst.facts),
    )


def stops_chart(appraisal: Appraisal) -> Figure:
    stops = stops_of(appraisal.performance, appraisal.fishery, appraisal.status)
    colours = {e.name: plotting.series_style(at)[0] for at, e in enumerate(appraisal.status.stocks)}
    if len(stops) > MOST_ROWS:
        return _stops_by_month(stops, colours, appraisal.fishery.season.first_month)
    bars = _bars(
        say("Share of its usual effort"),
        [min(each.share, 1) for each in stops],
        [colours[each.stock.name] if each.stock else _ALL_YEAR for each in stops],
        [say("{share} of the usual effort", share=percent(each.share)) for each in stops],
    )
    across = axis(range=[0, 1.02], tickformat=".0%", dtick=0.25, tickangle=0, showgrid=False)
    return _rows([bars], [(each.fleet, str(each)) for each in stops], across)


def _stops_by_month(stops: list[Stop], colours: dict[str, str], first_month: str) -> Figure:
    """Too many fleets to name are counted."""
    months = [month_name(month) for month in year_from(first_month)]
    fleets: dict[str, list[list[str]]] = {}
    for each in stops:
        by_month = fleets.setdefault(each.stock.name if each.stock else "", [[] for _ in range(13)])
        by_month[months.index(each.month) if each.stock else -1].append(each.fleet)
    bars = [
        {
            **{
                "type": "bar",
                "name": plain(translated(name) or say("Not stopped")),
                "showlegend": bool(name),
            },
            "x": [*map(short_month_name, year_from(first_month)), say("Never")],
            "y": [len(names) for names in by_month],
            "marker": {"color": colours.get(name, _ALL_YEAR)},
            "hovertext": ["<br>".join(map(plain, names)) for names in by_month],
            "hovertemplate": "%{hovertext}<extra>%{fullData.name}</extra>",
        }
        for name, by_month in fleets.items()
    ]
    return figure(
        bars,
        keyed=True,
        barmode="stack",
        xaxis=axis(type="category", tickangle=-90, dtick=1, showgrid=False),
        yaxis=axis(tickformat="d", nticks=6, title=plotting.titled(say("Fleets"))),
        hovermode="closest",
        legend=plotting.KEY | {"font": {"size": 11}},
    )
