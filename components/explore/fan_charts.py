"""The past as a line and the futures as a fan, with the status quo dashed beside them."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from operator import attrgetter
from typing import Any, cast

import numpy as np
from numpy.typing import ArrayLike

from models.assessments.status import Band, Past, Status
from models.basics.arrays import Floats
from models.basics.figures import amount, money, number, percent
from models.basics.language import (
    say,
)
from models.evaluation.appraisal import Appraisal
from models.evaluation.measures import Measure, in_figures
from models.evaluation.performance import Performance

from ..charts import plotting
from ..charts.plotting import Figure, figure, labelled_axis, level_line, line, ribbon, steady_range
from ..words.sentences import from_to

_PAST_YEARS = 12  # more would squeeze the projection, which is the point of the chart


def _ribbons(years: Any, band: Band, colour: str, opacity: float, name: str) -> list[Figure]:
    return [
        ribbon(
            years, band.low, band.high, colour, opacity, say("{series}, 80% range", series=name)
        ),
        ribbon(
            years,
            band.inner_low,
            band.inner_high,
            colour,
            1.3 * opacity,
            say("{series}, 50% range", series=name),
        ),
    ]


def _fan(
    appraisal: Appraisal,
    band_of: Callable[[Performance], Band],
    past: Floats | Band | None = None,
    show: Callable[[float], str] = amount,
    allow_for: tuple[float, ...] = (),
    shapes: tuple[dict[str, Any], ...] = (),
    singles: Iterable[Floats] = (),
    holds_tails: bool = True,
    also_holds: ArrayLike = (),
) -> Figure:
    """Without `holds_tails`, the axis holds the middle half of the futures.

    A fleet that chases a quota in a few futures would otherwise flatten all the rest.
    """
    years, band = appraisal.performance.years, band_of(appraisal.performance)
    baseline = band_of(appraisal.baseline_performance).median
    others = [band_of(other) for other in appraisal.extremes]
    ends = attrgetter("low", "high") if holds_tails else attrgetter("inner_low", "inner_high")
    usual: list[Any] = [allow_for, *(edge for other in others for edge in ends(other))]
    first, traces = int(years[0]), []

    if appraisal.status.past and past is not None:
        past_years = appraisal.status.past.years[-_PAST_YEARS:]
        if isinstance(past, Band):
            # An estimated past runs on into the projection, so the two are drawn joined.
            edges = zip(vars(past).values(), vars(band).values(), strict=True)
            joined = Band(*(np.append(was[-_PAST_YEARS:], will[0]) for was, will in edges))
            past_years = np.append(past_years, first)
            known = np.isfinite(joined.median)
            past_years, joined = past_years[known], Band(*(e[known] for e in vars(joined).values()))
            traces += _ribbons(past_years, joined, plotting.PAST, 0.1, say("Past"))
            record, highest = joined.median, joined.high[:-1]
        else:
            record = highest = past[-_PAST_YEARS:]
        if np.isfinite(record).any():
            traces.append(line(past_years, record, say("Past"), plotting.PAST, show, width=2))
            usual.append(highest)
            first = int(past_years[0])

    option = line(years, band.median, say("This option"), plotting.OPTION, show, width=3)
    option["text"] = [
        plotting.plain(f"{show(middle)} ({from_to(show(low), show(high))})")
        for middle, low, high in zip(band.median, band.low, band.high, strict=True)
    ]
    traces += _ribbons(years, band, plotting.OPTION, 0.18, say("This option"))
    traces += [
        line(years, path, say("Future {number}", number=at), plotting.INK, show, width=1)
        | {"opacity": 0.5, "hoverinfo": "skip", "hovertemplate": None}
        for at, path in enumerate(singles, start=1)
    ]
    return figure(
        [*traces, option, plotting.status_quo_line(years, baseline, show)],
        xaxis=plotting.year_axis(first, int(years[-1])),
        yaxis=labelled_axis(steady_range(usual, [*ends(band), baseline, also_holds]), show),
        shapes=list(shapes),
    )


def _singles(appraisal: Appraisal, name: str) -> Floats:
    shown = appraisal.performance.singles if appraisal.shows_singles else {}
    return shown.get(name, np.empty(0))


def _without_a_rise(appraisal: Appraisal) -> Appraisal:
    """Chasing a raised quota into the youngest ages takes an F that would flatten all the rest."""
    return replace(appraisal, extremes=appraisal.extremes[:-1])


def measure_chart(measure: Measure, appraisal: Appraisal) -> Figure:
    currency = appraisal.fishery.costs.currency if appraisal.fishery.costs else ""
    levels = {}
    if measure.at_msy and appraisal.status.has_msy and appraisal.status.reliable:
        name, field = measure.at_msy
        levels[name] = getattr(appraisal.reference.msy, field)
    if measure.key == "f" and (own := appraisal.status.benchmarks):
        levels, appraisal = {own.fmsy_name: own.fmsy}, _without_a_rise(appraisal)
    return _fan(
        appraisal,
        lambda result: cast(Band, result.by_year[measure.key]),
        show=lambda value: in_figures(value, measure.kind, currency),
        allow_for=tuple(levels.values()),
        shapes=tuple(level_line(at, n, plotting.LIMIT, above=True) for n, at in levels.items()),
        holds_tails=not appraisal.fishery.by_catch,
    )


def _ending_at_today(past: Past, status: Status) -> Band:
    """The headline gives the best estimate, from which the middle of the draws may stray."""
    middle = np.where(past.years == status.year, status.hypothesis.depletion, past.depletion.median)
    return replace(past.depletion, median=middle)


def stock_chart(appraisal: Appraisal) -> Figure:
    past, told = appraisal.status.past, appraisal.yardstick
    if told.in_amounts:  # the stock after deep cuts would squeeze Blim against Btrigger
        appraisal = replace(appraisal, extremes=appraisal.extremes[-1:])

    def plotted(levels: Band) -> Band:
        return Band(*map(told.plotted, vars(levels).values()))

    chart = _fan(
        appraisal,
        lambda result: plotted(result.depletion),
        plotted(_ending_at_today(past, appraisal.status)) if past else None,
        told.tick,
        allow_for=(told.plotted(told.target.level),),
        singles=told.plotted(_singles(appraisal, "stock")),
        shapes=tuple(plotting.target_and_limit(told)),
    )
    if own := appraisal.performance.gloomier_fit:
        chart["data"].append(
            plotting.as_fitted_line(appraisal.performance.years, own.median, percent)
        )
    return chart


def profit_chart(appraisal: Appraisal) -> Figure:
    def profit(result: Performance) -> Band:
        assert result.money, "only a fishery with costs has this chart"
        return result.money.profit

    if appraisal.status.benchmarks and appraisal.fishery.by_catch:
        appraisal = _without_a_rise(appraisal)
    size = max(float(np.abs(profit(other).high).max()) for other in appraisal.extremes)
    currency = appraisal.fishery.costs.currency if appraisal.fishery.costs else ""
    return _fan(
        appraisal,
        profit,
        show=lambda value: money(value, currency),
        allow_for=(-0.2 * size,),
        shapes=(level_line(0, "", plotting.INK, "solid"),),
        singles=_singles(appraisal, "profit"),
        holds_tails=not appraisal.fishery.by_catch,
    )


def regret_chart(appraisal: Appraisal) -> Figure:
    def regret(result: Performance) -> Band:
        assert result.money and result.money.regret, "only a fishery with a forecast has this chart"
        return result.money.regret

    currency = appraisal.fishery.costs.currency if appraisal.fishery.costs else ""
    modest = replace(appraisal, extremes=appraisal.extremes[-1:])  # deep cuts would flatten it
    return _fan(modest, regret, show=lambda value: money(value, currency))


def charted_catch(appraisal: Appraisal) -> str:
    """A quota counts dead discards, so its chart keeps them."""
    fishery = appraisal.fishery
    return "catch" if fishery.by_catch or fishery.stocks else appraisal.yardstick.taken


def catch_chart(appraisal: Appraisal) -> Figure:
    past = appraisal.status.past
    ofl = cast(Band | None, appraisal.performance.by_year.get("ofl"))
    band_of, key = attrgetter("catch"), charted_catch(appraisal)
    if key == "landings":
        band_of, ofl = attrgetter("landings"), None
    chart = _fan(
        appraisal,
        band_of,
        past.catch if past else None,
        singles=_singles(appraisal, key if key in appraisal.performance.singles else "catch"),
        also_holds=ofl.median if ofl else (),
    )
    if ofl:
        ahead = appraisal.performance.years
        chart["data"].append(
            line(ahead, ofl.median, say("OFL"), plotting.LIMIT, amount, dash="2px,3px")
        )
        name = {
            "text": say("OFL"),
            "font": {"size": 12, "color": plotting.LIMIT},
            "showarrow": False,
        }
        start = {"x": int(ahead[0]), "y": float(ofl.median[0]), "xanchor": "right", "yshift": 8}
        chart["layout"]["annotations"] = [name | start]
    if past and (marked := np.isin(past.years, past.estimated)[-_PAST_YEARS:]).any():
        years, catch = (each[-_PAST_YEARS:][marked] for each in (past.years, past.catch))
        look = {"symbol": "circle-open", "size": 9}
        chart["data"].append(
            plotting.dots(years, catch, say("Estimated"), plotting.PAST, number, **look)
        )
    return chart


def effort_chart(appraisal: Appraisal) -> Figure:
    past = appraisal.status.past
    return _fan(appraisal, lambda result: result.effort, past.effort if past else None, show=amount)


def catch_rate_chart(appraisal: Appraisal) -> Figure:
    past, break_even = appraisal.status.past, appraisal.reference.break_even
    shapes = []
    if break_even and np.isfinite(break_even.average):
        shapes.append(
            level_line(break_even.average, say("Break-even"), plotting.LIMIT, side="right")
        )
    return _fan(
        appraisal,
        lambda result: result.catch_rate,
        past.catch_rate if past else None,
        shapes=tuple(shapes),
    )


def eggs_chart(appraisal: Appraisal) -> Figure:
    def eggs(result: Performance) -> Band:
        assert result.eggs, "only a population that counts eggs has this chart"
        return result.eggs

    limit = appraisal.scenario.egg_limit_percent / 100
    marked = (level_line(limit, say("Limit"), plotting.LIMIT),)
    return _fan(appraisal, eggs, show=percent, allow_for=(limit,), shapes=marked)
