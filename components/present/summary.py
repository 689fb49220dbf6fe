"""The last screen: every option in one table."""

from typing import Any

from dash.development.base_component import Component

from models.basics.language import capitalised, say, translated
from models.evaluation.comparison import Comparison, Entry

from ..layout.markup import scrolling, table
from ..words import years
from .screens import pages, row_name, slide


def in_short(comparison: Comparison, live: int) -> list[Component]:
    fishery, told = comparison.fishery, comparison.yardstick
    subject = translated(told.lead) if told.lead else say("Stock")
    headings = [
        say("Choice"),
        say("{stock} in {year}", stock=subject, year=comparison.judged_year),
        _earnings(comparison),
        say("Against no change"),
        # Translators: what an option gives up, and not only in money.
        say("Its largest costs"),
    ]
    columns = range(5) if comparison.status.has_levels else (0, 2, 4)

    def row(entry: Entry) -> list[Any]:
        costs = years.costs_of(entry, comparison, say("the danger line"))[:2]
        pay = years.pay(float(entry.mean_pay[0].median), fishery)
        if years.levy(entry.option.scenario, fishery, comparison.boats_today):
            pay = say("{profit}, before any levy", profit=pay)
        against = "" if entry.is_status_quo else years.ahead_again(entry.pay)
        if entry.is_bought_out:
            pay, against = translated(years.NO_BOAT), ""
        # Translators: no costs that are worth saying.
        cost = capitalised("; ".join(costs)) or say("None of note")
        cells = [row_name(entry, comparison), told.brief(entry.scores["stock"]), pay, against, cost]
        return [cells[at] for at in columns]

    shown = [headings[at] for at in columns]
    return [
        slide(title, scrolling(table(shown, [*map(row, entries)], "in-short")))
        for title, entries in pages(comparison, live, say("In short"))
    ]


def _earnings(comparison: Comparison) -> str:
    fishery = comparison.fishery
    if fishery.costs:
        # Translators: {who} is "a boat" or "the fleet". To clear is to have left after all costs.
        return capitalised(say("{who} clears a year", who=years.a_boat(fishery)))
    if fishery.has_stock_prices:
        return say("Value of landings")
    is_landed = comparison.yardstick.tells_landings
    return say("Landings a year") if is_landed else say("Catch a year")
