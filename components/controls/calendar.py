"""The calendar of planned closures. assets/calendar.js marks the months that are shut."""

from collections.abc import Collection

from dash import html
from dash.development.base_component import Component

from models.basics.arrays import Flags
from models.basics.language import (
    capitalised,
    say,
    translated,
)
from models.basics.months import MONTHS, month_name, short_month_name
from models.fishery import Fishery

from ..layout.markup import attributes
from ..words.parts import in_map_order


def period_name(period: str) -> str:
    """A period is a month, or else as in "week 7"."""
    if period in MONTHS:
        return capitalised(short_month_name(period))
    return say("Week {number}", number=period.split()[-1])


def calendar(fishery: Fishery, in_season: Flags, spawning: Collection[str] = ()) -> Component:
    """A cell for each month and region. Months that are never fished cannot be picked."""
    everywhere = list(range(len(fishery.regions)))

    def cells(name: str, places: list[int], letters: int | None = 1) -> list[Component]:
        return [
            _button(
                period_name(month)[:letters],
                say("{region} in {month}", region=name, month=month_name(month)),
                [f"{fishery.region_ids[place]}:{month}" for place in places],
                bool(in_season[period, places].any()),
                month in spawning,
            )
            for period, month in enumerate(fishery.season.months)
        ]

    def row(name: str, places: list[int], kind: str = "") -> Component:
        contents = [html.Span(name, title=name), *cells(name, places)]
        return html.Div(contents, className=f"calendar-row {kind}")

    if len(everywhere) == 1:
        return html.Div(
            cells(translated(fishery.regions[0].name), everywhere, None), className="calendar"
        )
    rows = [row(say("Everywhere"), everywhere, "whole")]
    for group, places in in_map_order(fishery):
        rows += [row(translated(group), places, "group")] if group else []
        rows += [row(translated(fishery.regions[place].name), [place]) for place in places]
    return html.Div(rows, className="calendars")


def _button(text: str, what: str, cells: list[str], in_season: bool, spawns: bool) -> Component:
    about = attributes(
        aria_label=say("Close {region_in_month}", region_in_month=what), data_cells=" ".join(cells)
    )
    if not in_season:
        about |= attributes(data_off_season="")
    if spawns:
        return html.Button(
            text,
            className="cell spawning",
            title=say("{region_in_month}: spawning", region_in_month=what),
            **about,
        )
    return html.Button(text, className="cell", title=what, **about)
