"""The calendar of planned closures. assets/calendar.js marks the months that are shut."""

from dash import html
from dash.development.base_component import Component

from models.arrays import Flags
from models.fishery import Fishery
from models.months import FULL_NAMES

from .markup import attributes


def calendar(fishery: Fishery, in_season: Flags) -> Component:
    """A cell for each month. Months that are never fished cannot be picked."""
    (region,) = fishery.regions
    cells = [
        _button(
            month.title(), f"{region.name} in {FULL_NAMES[month]}", [f"{region.id}:{month}"], on
        )
        for month, on in zip(fishery.season.months, in_season[:, 0], strict=True)
    ]
    return html.Div(cells, className="calendar")


def _button(text: str, what: str, cells: list[str], in_season: bool = True) -> Component:
    about = attributes(aria_label=f"Close {what}", data_cells=" ".join(cells))
    if not in_season:
        about |= attributes(data_off_season="")
    return html.Button(text, className="cell", title=what, **about)
