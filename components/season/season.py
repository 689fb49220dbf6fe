"""This season in words, tiles and charts."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from models.assessments.in_season import Replay, SeasonOutlook, TrackRecord, Weeks
from models.assessments.status import Band
from models.basics.arrays import over
from models.basics.figures import amount, difference, money, number, percent, rough, tally
from models.fishery import Fishery

from ..charts import plotting
from ..charts.plotting import Figure, axis, figure, titled
from ..layout.tiles import Reading

TILES = {"close": "Closure", "stock": "This season", "catch": "Catch", "profit": "Profit"}
_TOO_FEW_HELD = 0.7


def headline(outlook: SeasonOutlook, known: Weeks, fishery: Fishery) -> str:
    week = round(float(outlook.last_week.median))
    catch = f"{amount(float(outlook.catch.median), 2)} {fishery.units.catch}"
    if len(known) and outlook.p_closed[len(known) - 1] == 1:
        return (
            f"Under these rules the season closes with week {week}. The fleet has landed {catch}."
        )
    when = (
        f"After {len(known)} week{'s' * (len(known) > 1)}" if len(known) else "Before any fishing"
    )
    return f"{when}, the season most likely closes after week {week}, with about {catch} landed."


def readings(outlook: SeasonOutlook, fishery: Fishery, is_forecast: bool) -> dict[str, Reading]:
    assert fishery.costs
    unit, currency = fishery.units.catch, fishery.costs.currency

    def reading(
        title: str, band: Band, show: Callable[[float], str], after: str, note: str = ""
    ) -> Reading:
        low, middle, high = (show(float(each)) for each in (band.low, band.median, band.high))
        return Reading(title, middle, after, note, f"8 in 10 futures: {low} to {high}")

    source = "Forecast" if is_forecast else "A usual season"
    if is_forecast and difference(outlook.forecast_stock, outlook.forecast):  # it is only an index
        source = "From the forecast"
    expected = f"{source}: {amount(outlook.forecast_stock, 2)}"
    in_weight = partial(amount, digits=2)
    in_money = partial(money, currency=currency)
    return {
        "close": reading("Last week of fishing", outlook.last_week, lambda week: f"{week:.0f}", ""),
        "stock": reading("This season's stock", outlook.stock, rough, unit, expected),
        "catch": reading("Final catch", outlook.catch, in_weight, unit),
        "profit": reading("Final profit", outlook.profit, in_money, "for the fleet"),
    }


def replay_note(replay: Replay, year: int, fishery: Fishery) -> str:
    return (
        f"A replay of {year}, by a model fitted without that year. On the real weeks, these rules "
        f"close it after week {replay.actual_last_week}, at "
        f"{number(replay.actual_catch)} {fishery.units.catch}."
    )


def track_record_note(record: TrackRecord | None) -> str:
    if not record:
        return "These ranges and chances have not been tried against past seasons."
    seasons = f"{record.seasons} past season{'s' * (record.seasons > 1)}"
    warning = " So every range and chance on this page is likely too sure."
    return (
        f"In replays of {seasons}, each left out of the fit, the 80% range held "
        f"{percent(record.held)} of the weeks that followed."
        f"{warning * (record.held < _TOO_FEW_HELD)}"
    )


def _week_axis(outlook: SeasonOutlook) -> Figure:
    weeks = len(outlook.p_closed)
    ticks = {"dtick": 1 + weeks // 16, "tickangle": 0}
    return axis(range=[0.5, weeks + 0.5], showgrid=False, title=titled("Week"), **ticks)


def rate_chart(
    outlook: SeasonOutlook, known: Weeks, actual: Weeks | None, fishery: Fishery
) -> Figure:
    def rates(weeks: Weeks) -> Any:
        return over(weeks.catch, weeks.effort, np.nan) * fishery.units.weight_per_catch

    numbers, band = np.arange(1, len(outlook.p_closed) + 1), outlook.catch_rate
    ahead = np.isfinite(band.median) & (numbers >= len(known))
    traces = [
        plotting.ribbon(
            numbers[ahead], band.low[ahead], band.high[ahead], plotting.OPTION, 0.2, "80% range"
        ),
        plotting.line(numbers[ahead], band.median[ahead], "Expected", plotting.OPTION, tally),
        plotting.dots(numbers[: len(known)], rates(known), "So far", plotting.INK, tally, size=11),
    ]
    if actual:
        later = np.s_[len(known) : len(actual)]
        look = {"size": 10, "symbol": "circle-open"}
        x, y = numbers[later], rates(actual)[later]
        traces.append(plotting.dots(x, y, "What followed", plotting.INK, tally, **look))
    levels = []
    if 0 < outlook.trigger < np.inf:
        label = f"Trigger: {tally(outlook.trigger)}"
        levels.append(plotting.level_line(outlook.trigger, label, plotting.LIMIT))
    yaxis = plotting.from_nil([band.high, rates(actual or known), outlook.trigger], number)
    return figure(traces, xaxis=_week_axis(outlook), yaxis=yaxis, shapes=levels, keyed=True)


def closing_chart(outlook: SeasonOutlook) -> Figure:
    bars = {
        **{"type": "bar", "name": "Closed by the end of the week", "marker": {"color": "#e0671b"}},
        "x": list(range(1, len(outlook.p_closed) + 1)),
        "y": plotting.values(outlook.p_closed),
        "hovertext": [percent(each) for each in outlook.p_closed],
        "hovertemplate": "Closed by the end of week %{x}: %{hovertext}<extra></extra>",
    }
    yaxis = axis(range=[0, 1.04], tickformat=".0%", dtick=0.25)
    return figure([bars], xaxis=_week_axis(outlook), yaxis=yaxis, hovermode="closest")
