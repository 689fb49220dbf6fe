"""What stands beside an option's name, on each screen that has a row for every option."""

from typing import Any

from dash import html

from models.assessments.status import Band
from models.basics.figures import amount, exact, gap_in, in_unit, rough
from models.basics.language import say, translated
from models.evaluation.comparison import Comparison, Entry
from models.evaluation.course import NOTICED
from models.evaluation.outings import outings_of

from ..words import comparison_words as words
from ..words import years
from ..words.limits import what_binds
from ..words.option import catch_in_words, decision_in_words, left_to_fish
from .pictures import bars, year_bars
from .screens import Row

_FLEETS = 3  # named for one option


def choice(comparison: Comparison, entry: Entry) -> list[Any]:
    scenario, fishery = entry.option.scenario, comparison.fishery
    parts = decision_in_words(
        scenario, fishery, in_full=True, plainly=True, yardstick=comparison.yardstick
    )
    parts += [
        left_to_fish(scenario, fishery, entry.effort.own),
        what_binds(scenario, comparison.today, entry.performance, fishery),
        _boats(comparison, entry),
    ]
    if any(
        getattr(scenario, name) != getattr(comparison.today, name)
        for name in words.differing_assumptions(comparison)
    ):
        # Translators: this option assumes other prices, costs or seas than the rest do.
        parts.append(say("in a different outlook"))
    return [html.P("; ".join(filter(None, parts)), className="choice")]


def _boats(comparison: Comparison, entry: Entry) -> str:
    result = entry.performance.money
    if not (result and result.boats and comparison.boats_today and "boats" in comparison.measures):
        return ""
    boats = words.shown("boats", float(result.boats.median.min()), comparison)
    if years.leaving(entry, comparison):
        today = exact(round(comparison.boats_today))
        return say("full work for {boats} of today's {today} boats", boats=boats, today=today)
    if entry.option.scenario.boats:
        return say("{boats} boats", boats=boats)
    return say("about {boats} boats", boats=boats)


def cut(comparison: Comparison, entry: Entry) -> list[Any]:
    fishery = comparison.fishery
    if not entry.is_status_quo:
        return [html.P(years.leanest(entry, fishery))]
    effort = in_unit(amount(entry.effort.own[0]), fishery.units.effort)
    catch = catch_in_words(entry.catch.own[0], fishery)
    # Translators: as in "12,675 boat-days, landing 1,500 t next year."
    return [html.P(say("{effort}, landing {catch} next year.", effort=effort, catch=catch))]


def fleets(comparison: Comparison, entry: Entry) -> list[Any]:
    fishery, (own, usual) = comparison.fishery, (entry.performance, entry.baseline)
    told = comparison.yardstick
    gaps = {
        sector.name: float(told.taken_in(ours).median - told.taken_in(theirs).median)
        for sector, ours, theirs in zip(fishery.sectors, own.sectors, usual.sectors, strict=True)
    }
    least = NOTICED * float(usual.mean_catch.median)

    def change(name: str, gap: float) -> str:
        """With no verb, since a fleet's name is often plural."""
        size = gap_in(rough(abs(gap)), fishery.units.catch)
        if gap > 0:
            return say("{fleet}: {weight} more", fleet=translated(name), weight=size)
        return say("{fleet}: {weight} less", fleet=translated(name), weight=size)

    largest = sorted(gaps, key=lambda name: -abs(gaps[name]))[:_FLEETS]
    said = [change(name, gaps[name]) for name in largest if abs(gaps[name]) > least]
    return [html.P("; ".join(said) + "." if said else say("No change of note."))]


def kept_by_sector(comparison: Comparison, entry: Entry) -> dict[str, float]:
    """Where a trip's catch is known."""
    result = entry.performance
    if result.kept_per_trip:
        return {say("Everyone"): float(result.kept_per_trip.median.mean())}
    found = outings_of(comparison.fishery, comparison.status, result, entry.baseline).values()
    return {
        translated(each.sector.name): float(each.kept_per_trip.own.mean())
        for each in found
        if each.kept_per_trip
    }


def kept(comparison: Comparison, entry: Entry) -> list[Any]:
    said = (f"{name}: {rough(fish)}" for name, fish in kept_by_sector(comparison, entry).items())
    return [html.P("; ".join(said) or say("Not known"))]


def catch_bars(comparison: Comparison, at: int) -> Row:
    """`at` is the year's place."""

    def catch(entry: Entry) -> Band:
        by_year = comparison.yardstick.taken_by_year(entry.performance)
        return Band(*(edge[at] for edge in vars(by_year).values()))

    return bars(comparison, catch, lambda value: catch_in_words(value, comparison.fishery))


def lean_years(comparison: Comparison) -> Row:
    longest = max(abs(entry.catch.gaps).max() for entry in comparison.entries) or 1

    def row(entry: Entry) -> list[Any]:
        said = years.lean_years(entry.catch) or say("Landings are never lower.")
        if entry.is_status_quo:
            catch = catch_in_words(entry.catch.own[0], comparison.fishery)
            said = say("No change: {catch} next year.", catch=catch)
        return [year_bars(entry.catch, longest), html.P(said)]

    return row


def pay_years(comparison: Comparison) -> Row:
    courses = [entry.pay for entry in comparison.entries if not entry.is_bought_out]
    longest = max(abs(course.gaps).max() for course in courses) or 1

    def row(entry: Entry) -> list[Any]:
        if entry.is_bought_out:
            return [html.P(f"{translated(years.NO_BOAT)}.")]
        worst = years.worst_year(entry.pay, lambda value: years.pay(value, comparison.fishery))
        verdict = say("No change") if entry.is_status_quo else years.ahead_again(entry.pay)
        said = say("Worst year: {worst}.", worst=worst)
        return [
            year_bars(entry.pay, longest),
            html.P([html.Strong(f"{verdict}."), html.Br(), f" {said}"]),
        ]

    return row


def stock_bars(comparison: Comparison) -> Row:
    told = comparison.yardstick
    lines = {"danger": told.limit.level, "aim": told.target.level}
    top = 1.1 * max(lines.values()) if told.in_amounts else 1.0
    shown = lines if comparison.status.carries_over else None
    return bars(comparison, lambda entry: entry.scores.band("stock"), told.brief, top, shown)


def pay_bars(comparison: Comparison) -> Row:
    fishery = comparison.fishery
    drawn = bars(comparison, lambda entry: entry.mean_pay[0], lambda x: years.pay(x, fishery))

    def row(entry: Entry) -> list[Any]:
        if entry.is_bought_out:
            return [html.P(f"{translated(years.NO_BOAT)}.")]
        bar, figure = drawn(entry)
        if levy := years.before_levy(entry.option.scenario, fishery, comparison.boats_today):
            return [bar, figure, html.Small(levy)]
        if not years.leaving(entry, comparison) or entry.performance.has_no_boats:
            return [bar, figure]
        if (fewer := words.cell("profit_per_boat", entry, comparison)) == figure.children:
            return [bar, figure]
        return [bar, figure, html.Small(say("{profit} if the spare boats leave", profit=fewer))]

    return row
