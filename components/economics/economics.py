"""The long-run books in words, tiles and a table."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from dash import html
from dash.development.base_component import Component

from models.assessments.in_season import Sensitivity
from models.assessments.status import Status
from models.basics.figures import amount, money, number, percent, tally
from models.economics.long_run import LongRun
from models.economics.reference import BreakEven, ReferencePoints, SteadyState
from models.evaluation.yardstick import Yardstick
from models.fishery import Fishery, Units
from models.scenario import Scenario

from ..layout.markup import table
from ..layout.tiles import Reading
from ..words.option import listed
from ..words.sentences import cautions, doubted

_LASTING = ("effort_cap", "catch_cap", "price_percent", "fuel_percent", "productivity_percent")
TILES = {"mey": "MEY", "mey-variable": "MEY (variable)", "msy": "MSY", "break-even": "Break-even"}


@dataclass(frozen=True)
class Books:
    """Everything that the Economics page says about one scenario."""

    fishery: Fishery
    scenario: Scenario
    status: Status
    points: ReferencePoints
    long_run: LongRun
    stated: LongRun  # at the fishery's own costs, which set the axes
    levers: tuple[str, ...]  # those that the stock model honours
    boats_today: float
    planned: float  # the effort that the limits and any buy-back lead to; perhaps infinite
    mey_reason: str
    follows_areas: bool  # if not, its long run is at the usual spread of effort

    @property
    def yardstick(self) -> Yardstick:
        return Yardstick.of(self.status, self.scenario)

    @property
    def counts_boats(self) -> bool:
        """Without days or fixed costs, nothing says how many boats an effort would need."""
        costs = self.fishery.costs
        return bool(costs and (costs.days_per_boat or costs.fixed_per_boat))

    @property
    def keeps_boats(self) -> bool:
        return self.scenario.fixed_costs == "kept" and self.counts_boats

    @property
    def limit_name(self) -> str:
        return "This quota" if self.fishery.by_catch and self.scenario.catch_cap else "This cap"

    @property
    def effort_name(self) -> str:
        return (
            f"Effort, {self.fishery.units.effort}"
            if self.fishery.has_effort
            else "Fishing mortality (F)"
        )

    def as_shown(self, effort: Any) -> Any:
        """Where effort is not on record, F is shown for it. Without ages, it rises in step."""
        if self.fishery.has_effort:
            return effort
        if self.status.benchmarks:
            f = self.long_run.f_at(effort)
            return f if np.ndim(f) else float(f)
        none, msy = self.long_run.state(0).f, self.points.msy
        return none + effort * (msy.f - none) / (msy.effort or 1)

    def effort_in_words(self, effort: float, digits: int = 3) -> str:
        if self.fishery.has_effort:
            return f"{amount(effort, digits)} {self.fishery.units.effort}"
        return f"F {number(self.as_shown(effort), 2)}"

    @property
    def boats_staying(self) -> float:
        return self.boats_today - self.scenario.buyback_boats

    def cash(self, value: float) -> str:
        assert self.fishery.costs
        return money(value, self.fishery.costs.currency)

    def profit(self, effort: float) -> float:
        return float(self.long_run.books(effort).profit)

    @property
    def mey(self) -> SteadyState:
        assert self.points.mey
        return self.points.mey

    @property
    def marks(self) -> dict[str, float]:
        """The efforts worth naming, lowest first. Any beyond the model's curve is left out."""
        assert self.points.mey_variable
        efforts = {
            "MEY": self.mey.effort,
            "MEY (variable)": self.points.mey_variable.effort
            if _has_fixed_costs(self.fishery)
            else None,
            self.yardstick.msy: self.points.msy.effort if self.status.has_msy else None,
            "F0.1": self.points.f01.effort if self.points.f01 else None,
            "Break-even": self.long_run.break_even_effort,
            str(self.status.year): self.status.effort,
            self.limit_name: self.planned,
        }
        known = {name: effort for name, effort in efforts.items() if effort is not None}
        shown = {name: at for name, at in known.items() if at <= self.long_run.most_effort}
        return dict(sorted(shown.items(), key=lambda mark: mark[1]))


def headline(books: Books) -> str:
    units, mey, status = books.fishery.units, books.mey, books.status
    told = books.yardstick
    opening = "The" if status.reliable else f"On this unreliable {doubted(status)}, the"
    if not mey.effort:
        return f"{opening} fleet cannot cover these costs at any effort, so MEY is no fishing."
    landing = "catching" if told.has_discards else "landing"
    best = (
        f"{opening} fishery pays best (MEY) at about {books.effort_in_words(mey.effort, 2)}, "
        f"{landing} {number(mey.catch, 2)} {units.catch} and {_making(books, mey.effort)} a year."
    )
    if books.fishery.by_catch and mey.depletion > (now := status.hypothesis.depletion) + 0.02:
        needed = told.brief(mey.depletion)
        best += f" That needs a stock of {needed}, and it is now {told.brief(now)}."
    if books.mey_reason:
        return f"{best} {books.mey_reason}"
    if math.isinf(books.planned):
        most = "any lasting catch" if told.own else "MSY"
        return f"{best} This quota is above {most}, so it cannot last."
    if status.effort > books.long_run.most_effort:
        return f"{best} The effort of {status.year} is far beyond that."
    if books.points.f01 and mey.effort > books.points.f01.effort:
        return f"{best} But that fishes a species past F0.1."
    if not status.carries_over:
        return f"{best} That is for a forecast of {amount(books.points.forecast)} {units.catch}."
    then = f"{status.year}'s {books.effort_in_words(status.effort)}"
    held = f"Held at {then}, the fleet would end up {_making(books, status.effort)} a year"
    if books.profit(status.effort) > books.profit(mey.effort):
        return f"{best} {held}, but would earn less on the way, which MEY counts too."
    return f"{best} {held}."


def _making(books: Books, effort: float) -> str:
    profit = books.profit(effort)
    return f"{'losing' if profit < 0 else 'clearing'} {books.cash(abs(profit))}"


def basis_note(books: Books) -> str:
    assert books.fishery.costs
    resized = books.keeps_boats and books.status.carries_over
    dates = books.scenario.dates(books.fishery)
    spread = "as on Explore" if books.follows_areas else "as it usually is"
    free = [each.name for each in books.fishery.sectors if not each.managed]
    assumed = " Costs are assumed." * (books.fishery.costs_basis == "assumed")
    return (
        f"Best estimates, at {books.status.year} fishing power and "
        f"{books.fishery.costs.year} prices.{assumed} Explore shows the risk. "
        + _creep_note(books)
        + "In the long run the fleet is only as large as its effort needs. " * resized
        + "Each schedule is at its last step. " * any(dates.get(name) for name in _LASTING)
        + "The sea is as changed on Explore. " * bool(books.scenario.productivity_percent)
        + f"Effort is split among the areas {spread}. "
        * ("effort_by_area" in books.levers and books.fishery.has_effort)
        + f"The effort shown leaves out {listed(free)}, whose catch counts. " * bool(free)
        + " ".join([*cautions(books.status), *books.status.provisos])
    )


def _creep_note(books: Books) -> str:
    if not (gain := books.scenario.gain_in_power):
        return ""
    power, stock = ("gain", "less") if gain > 0 else ("lose", "more")
    return (
        f"There boats {power} {percent(abs(gain))} in power, so the same effort leaves {stock} "
        "stock. "
    )


def mey_note(books: Books) -> str:
    if not books.status.carries_over:
        return (
            "Nothing carries over, so MEY is the best single season: the top of the profit curve."
        )
    if not books.scenario.discount_percent:
        return "With no discounting, MEY is at the top of the profit curve."
    return "MEY also counts the years on the way, so it need not be at the top of the profit curve."


def break_even_words(level: BreakEven | None) -> str:
    return tally(level.average) if level and math.isfinite(level.average) else "Never"


def _msy_title(yardstick: Yardstick) -> str:
    if not yardstick.own:
        return "Largest catch (MSY)"
    return f"MSY proxy: {yardstick.msy_proxy}" if yardstick.msy_proxy else "Catch at Fmsy (MSY)"


def readings(books: Books) -> dict[str, Reading]:
    units, points = books.fishery.units, books.points

    def steady(title: str, state: SteadyState | None) -> Reading:
        assert state
        return Reading(
            title,
            number(state.catch),
            f"{units.catch} a year",
            f"At {books.effort_in_words(state.effort)}",
            f"Stock at {books.yardstick.in_full(state.depletion)}",
        )

    return {
        "mey": steady("Catch at best profit (MEY)", points.mey),
        "mey-variable": steady("MEY without fixed costs", points.mey_variable)
        if _has_fixed_costs(books.fishery)
        else _best_profit(books),
        "msy": steady(_msy_title(books.yardstick), points.msy)
        if books.status.has_msy
        else steady("Every species under F0.1", points.f01)
        if points.f01
        else Reading("Every species under F0.1", "Not known", "", "", "Too little is assessed")
        if books.status.per_recruit
        else _trigger(books),
        "break-even": _break_even(books),
    }


def _has_fixed_costs(fishery: Fishery) -> bool:
    """Without them there is only one MEY."""
    return bool(fishery.costs and fishery.stated_cost("fixed_per_boat").any())


def _best_profit(books: Books) -> Reading:
    profit = books.cash(books.profit(books.mey.effort))
    return Reading(
        "Profit at MEY", profit, "a year", "In the long run", "No fixed costs are counted"
    )


def at_a_glance(books: Books) -> dict[str, str]:
    units = books.fishery.units
    unit = units.weight if books.fishery.has_effort else books.yardstick.after_figure
    return {
        "MEY": f"{number(books.mey.catch)} {units.catch}",
        "Break-even": f"{_break_even(books).value} {unit}",
    }


def _break_even(books: Books) -> Reading:
    """Without effort on record there is no catch rate, so it is the stock level that gives one."""
    levels = (books.points.break_even, books.points.break_even_variable)
    if books.fishery.has_effort:
        every, daily = map(break_even_words, levels)
        unit = books.fishery.units.catch_rate
        only = f"Daily costs only: {daily.lower()}"
        return Reading("Break-even catch rate", every, unit, "Covers every cost", only)
    told, unfished = books.yardstick, books.long_run.state(0)
    shares = (
        e.average / unfished.catch_rate * unfished.depletion if e else math.inf for e in levels
    )
    if told.own:
        every, daily = (_level_at_loss(books, with_fixed) for with_fixed in (True, False))
    else:
        every, daily = (percent(share) if share <= 1 else "Never" for share in shares)
    only = f"Without fixed costs: {daily.lower()}"
    return Reading("Break-even stock level", every, told.after_figure, "Covers every cost", only)


def _level_at_loss(books: Books, with_fixed_costs: bool) -> str:
    """Fleets take young fish too, so what they catch does not follow the spawning stock in step."""
    long_run, figure = books.long_run, books.yardstick.figure
    if effort := long_run.effort_at_loss(with_fixed_costs):
        return figure(long_run.state(effort).depletion)
    hardest = long_run.books(long_run.most_effort)
    if (hardest.profit if with_fixed_costs else hardest.profit_before_fixed) > 0:
        return f"Under {figure(long_run.state(long_run.most_effort).depletion)}"
    return "Never"


def tile_terms(status: Status, fishery: Fishery) -> dict[str, str]:
    terms = TILES.copy()
    if not _has_fixed_costs(fishery):
        terms["mey-variable"] = "Long run"
    if not fishery.has_effort:
        terms["break-even"] = "Break-even stock"
    elif not status.has_msy:
        terms["msy"] = "F0.1" if status.per_recruit else "MEY trigger"
    return terms


def _trigger(books: Books) -> Reading:
    rate, unit = tally(float(books.mey.catch_rates.mean())), books.fishery.units.catch_rate
    return Reading(
        "Trigger that matches MEY",
        rate,
        unit,
        "Close after a week under it",
        "It moves with the forecast",
    )


def sensitivity_tables(tables: list[Sensitivity], units: Units) -> list[Component]:
    def one(each: Sensitivity) -> Component:
        headings = [
            f"{each.lever} ↓, forecast →",
            *(f"{number(size, 4)} {units.catch}" for size in each.forecasts),
        ]
        rows = [[label, *(number(mey, 4) for mey in row)] for label, row in each.mey.items()]
        return html.Div(table(headings, rows, "figures"), className="scrolls", tabIndex=0)

    return [one(each) for each in tables]


def boats_table(books: Books) -> Component:
    units, rows, limit = books.fishery.units, [], books.limit_name
    marks = [(name, effort, not books.status.carries_over) for name, effort in books.marks.items()]
    if books.keeps_boats and books.status.carries_over and limit in books.marks:
        marks.append((f"{limit}, if all boats stay", books.marks[limit], True))
    for name, effort, all_stay in marks:
        state, boats = books.long_run.state(effort), float(books.long_run.books(effort).boats)
        profit = 0.0 if effort == books.long_run.break_even_effort else books.profit(effort)
        if all_stay and books.keeps_boats:
            a_boat = books.long_run.books(books.long_run.most_effort)
            profit -= (books.boats_staying - boats) * float(a_boat.fixed / a_boat.boats)
            boats = books.boats_staying
        rows.append(
            [
                f"{name}'s fishing" if name.isdecimal() else name,
                tally(boats),
                books.cash(profit / boats) if boats else "",
                books.cash(profit),
                amount(books.as_shown(effort)),
                amount(state.catch),
                tally(state.catch_rate),
                books.yardstick.brief(state.depletion),
            ]
        )
    headings = ["At", "Boats", "Profit a boat", "Fleet profit", books.effort_name]
    headings += [f"Catch, {units.catch}", f"Catch rate, {units.catch_rate}", books.yardstick.title]
    idle = set() if books.fishery.has_effort else {6}
    idle |= set() if books.counts_boats else {1, 2}
    headings, *rows = (
        [x for at, x in enumerate(row) if at not in idle] for row in [headings, *rows]
    )
    return table(headings, rows, "figures")
