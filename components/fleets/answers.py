"""Three answers for a mixed fishery: its MEY, its best quotas, and the avoidance that pays."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from dash import html
from dash.development.base_component import Component

from models.basics.figures import exact_percent, in_full, in_unit, money, number, percent
from models.evaluation.best_quotas import UNCAUGHT_COUNTS, BestQuotas, QuotaSet
from models.evaluation.paying_for_a_cut import PayingForACut, Payment
from models.evaluation.stock_meys import StockMey, StockMeys
from models.fishery import Fishery
from models.stocks import StockFacts

from ..charts import plotting
from ..charts.plotting import Figure
from ..layout.markup import figures_table, notice
from ..words.option import listed
from ..words.stocks import called, marked, scale_of, weight

ABOUT_EARNINGS = (
    "Profit before fixed costs or, where no costs are known, what the landings fetch, for all the "
    "fleets together."
)


def _verdict(text: str) -> Component:
    return html.P(html.Strong(text))


def _caption(*sentences: str) -> Component:
    return html.P(" ".join(filter(None, sentences)), className="caption")


def mey(
    found: StockMeys, fishery: Fishery, stocks: Sequence[StockFacts], effort: float, reason: str
) -> list[Component]:
    """`effort` is today's."""

    def row(each: StockMey) -> list[Any]:
        level, own = scale_of(each.facts).brief, each.own
        at_whole: Any = level(each.at_whole.level)
        if each.at_whole.level < each.limit:
            at_whole = html.Strong(f"▼ {at_whole}", className="verdict-failure")
        alone = (
            [percent(own.effort / effort), number(own.catch), level(own.level)]
            if own
            else ["no peak", "–", "–"]
        )
        aims = map(level, (each.limit, each.target))
        return [each.facts.name, at_whole, *aims, number(each.at_whole.catch), *alone]

    weakest, units = found.weakest, fishery.units
    told, level = scale_of(weakest.facts), weakest.at_whole.level
    stands = f"above its target of {told.brief(weakest.target)}"
    if level < weakest.limit:
        stands = f"under its limit of {told.brief(weakest.limit)}"
    elif level < weakest.target:
        stands = f"above its limit of {told.brief(weakest.limit)}, "
        stands += f"but short of its target of {told.brief(weakest.target)}"
    said = (
        f"The whole fishery earns most at {percent(found.whole.effort / effort)} of today's effort "
        f"({in_unit(number(found.whole.effort), units.effort)}). The weakest stock, "
        f"{called(weakest.facts)}, would settle at {told.in_full(level)}: {stands}."
    )
    headings = [
        "Stock",
        "Level at the whole's MEY",
        "Limit",
        "Target",
        f"Catch there, {units.catch}",
    ]
    headings += ["Effort at its own MEY", f"Its own MEY, {units.catch}", "Level there"]
    held = [each.name for each in stocks if each.is_held]
    return [
        _verdict(said if found.whole.effort else "At these prices and costs, no fishing pays."),
        figures_table(headings, [*map(row, found.stocks)], "by-stock"),
        _caption(
            "Best estimates, in the long run, with no quotas and fleets in today's proportions.",
            "A stock's own MEY is the effort, as a share of today's, that would earn most if only "
            "that stock counted, and it bore the same share of the costs as it has of today's "
            "landed value.",
            f"With {listed(held)} held, the whole's effort is overstated." if held else "",
            reason,
        ),
    ]


def best_quotas(
    found: BestQuotas, fishery: Fishery, stocks: Sequence[StockFacts], last_year: int
) -> list[Any]:
    limit, best, today = exact_percent(found.risk_limit), found.best, found.today
    if not best:
        lost = [
            f"{called(stocks[at])} has a {percent(found.closed.risks[at])} risk"
            for at in np.flatnonzero(found.out_of_reach).tolist()
        ]
        said = (
            f"No quotas can keep the risk within {limit}. Even with no fishing, {listed(lost)} "
            f"of being under its limit in {last_year}."
        )
        return [_verdict(said), _caption("Allow more years, or choose another risk limit.")]

    def show(value: float) -> str:
        return (
            money(round(value), fishery.currency, 3) if found.has_prices else weight(value, fishery)
        )

    def figures(own: QuotaSet, at: int) -> list[Any]:
        risk: Any = "not known" if stocks[at].is_held else percent(own.risks[at])
        if own.risks[at] > found.risk_limit:
            risk = html.Strong(f"▲ {risk}", className="verdict-failure")
        quota = in_full(own.quotas[at]) if own.quotas[at] < np.inf else "none"
        return [quota, risk] if has_risks else [quota]

    has_risks, unit = not all(each.is_held for each in stocks), fishery.units.catch
    said = (
        f"These quotas land {show(best.landed)} a year, and leave {show(best.uncaught)} uncaught. "
        f"Today's land {show(today.landed)} and leave {show(today.uncaught)}"
    )
    unsafe = [called(stocks[at]) for at in np.flatnonzero(today.risks > found.risk_limit).tolist()]
    said += f", but break the risk limit for {listed(unsafe)}." if unsafe else "."
    headings = [
        "Stock",
        f"Best quota, {unit}",
        "Its risk",
        f"Quota now, {unit}",
        "Risk now",
        "Years it stops a fleet",
    ]
    rows = [
        [marked(each), *figures(best, at), *figures(today, at), percent(best.stops[at])]
        for at, each in enumerate(stocks)
    ]
    if not has_risks:
        headings, rows = [headings[at] for at in (0, 1, 3)], [row[:3] for row in rows]
    return [
        _verdict(said),
        _protection(found, stocks),
        figures_table(headings, rows, "by-stock"),
        _caption(*_method(found, stocks, last_year)),
    ]


def _protection(found: BestQuotas, stocks: Sequence[StockFacts]) -> Component | None:
    if not (protected := found.protected_by):
        return None
    names, keeper = (
        listed([called(stocks[at]) for at in protected]),
        called(stocks[max(protected.values())]),
    )
    said = f"It is mostly the {keeper} quota that protects {names} here."
    return notice(
        said, [f"That fails if fleets learn to avoid {keeper}, or trade quota."], "caution"
    )


def _method(found: BestQuotas, stocks: Sequence[StockFacts], last_year: int) -> list[str]:
    held = "A held stock's quota may fall, but never rises, since nothing says what is safe for it."
    if all(each.is_held for each in stocks):
        return ["Each is cut to the least at which no fleet stops any sooner.", held]
    first = min(found.counts_from)
    later = [
        f"{called(e)} from {year}"
        for e, year in zip(stocks, found.counts_from, strict=True)
        if year > first
    ]
    return [
        f"The best that a search found, of quotas that stay the same to {last_year}, with "
        "each fleet stopping at its first.",
        "They land the most that the risk limit allows, except that a little is given up where "
        f"that spares {1 / UNCAUGHT_COUNTS:.0f} times as much uncaught quota.",
        "Other levers stay as set. Figures are means over the years and futures, before costs.",
        "A risk is the highest chance, in any year, of being under the stock's own limit.",
        f"It counts for {listed(later)}, which allows twice the time that no fishing would need."
        if later
        else "",
        held if any(each.is_held for each in stocks) else "",
    ]


def _earnings(fishery: Fishery, is_priced: bool) -> tuple[str, Callable[[float], str]]:
    if not is_priced:
        return "landings", lambda value: weight(value, fishery)
    name = "profit before fixed costs" if fishery.costs else "landed value"
    return name, lambda value: money(value, fishery.currency, 3)


def _made_good(own: Payment) -> float:
    return (own.at_best - own.unavoided) / (own.usual - own.unavoided)


def paying(
    found: PayingForACut, fishery: Fishery, stock: StockFacts, year: int, is_priced: bool
) -> tuple[Component, Component | None, Component]:
    """The verdict, each fleet's figures, and what they rest on."""
    (name, show), whole = _earnings(fishery, is_priced), found.whole
    said = f"This option costs {show(whole.usual - whole.unavoided)} of {name} in {year}. "
    if whole.least == 0:
        said = f"This option loses no {name} in {year}, so there is no cut to pay for."
    elif whole.least:
        said += (
            f"Catching {whole.least}% less {called(stock)} for the same effort would pay for that."
        )
    else:
        said += f"No avoidance of {called(stock)} would pay for that"
        helps = _made_good(whole) >= 0.005
        said += (
            f": the best, {whole.best}%, makes good {percent(_made_good(whole))} of it."
            if helps
            else "."
        )

    def row(fleet: str, own: Payment) -> list[str]:
        if own.least == 0:
            return [fleet, "no loss", "–"]
        needs = f"{own.least}%" if own.least else "none would"
        if not own.least and _made_good(own) >= 0.005:
            needs += f" ({own.best}% pays {percent(_made_good(own))})"
        return [fleet, show(own.usual - own.unavoided), needs]

    rows = [row(e.name, own) for e, own in zip(fishery.sectors, found.fleets, strict=False)]
    loses = rows and any(each.least != 0 for each in found.fleets)
    by_fleet = (
        figures_table(["Fleet", "Its loss", "Avoidance that pays"], rows, "tall short-list")
        if loses
        else None
    )
    note = _caption(
        "Against the status quo, in the middle future.",
        f"Avoidance keeps a fleet at sea for the other stocks, but lands no more {called(stock)}, "
        "and each extra day has its costs."
        if fishery.costs
        else "",
        "It stops helping once another quota is full, and is itself taken to cost nothing.",
    )
    return _verdict(said), by_fleet, note


def paying_chart(
    found: PayingForACut, fishery: Fishery, stock: StockFacts, is_priced: bool
) -> Figure:
    (_, show), percents, earned = (
        _earnings(fishery, is_priced),
        [*found.curve],
        [*found.curve.values()],
    )
    usual = [found.whole.usual] * len(percents)
    traces = [
        plotting.line(percents, earned, "This option", plotting.OPTION, show),
        plotting.status_quo_line(percents, usual, show),
    ]
    across = plotting.titled(f"Less {called(stock)} for the same effort")
    return plotting.figure(
        traces,
        keyed=True,
        xaxis=plotting.axis(range=[0, 100], ticksuffix="%", dtick=20, title=across),
        yaxis=plotting.from_nil([earned, usual], show),
    )
