"""The steps that differ when a fishery's table is by month or by week."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from dash import html
from dash.development.base_component import Component

from models.basics.months import FULL_NAMES
from models.history import History
from models.periods import Periods

from ..layout.markup import button, card, download, slot
from . import later_steps
from .data_form import Values, choice_field, drop_zone, naming, number_field
from .fit_step import fit_button

_CREEPS = {"0": "None", "estimated": "Estimate it"} | {str(n): f"{n}% a year" for n in (1, 2, 3, 5)}
_AVAILABILITIES = {"constant": "Constant", "estimated": "Seasonal"}
_STARTS = {"estimated": "Fished", "unfished": "Unfished"}


def data_step(values: Values, editing: bool) -> list[Any]:
    about: list[Any] = [
        "For prawns, squid and other short-lived stocks. The table needs year, month (or week), "
        "catch and effort, and may have a column for the zone or the sector. ",
        download("Download simulated examples.", "simulated-months.zip"),
    ]
    examples = [
        button(f"Try simulated {which}", data_example="periods", data_which=which)
        for which in ("months", "weeks")
    ]
    return [
        card(
            "Add a year, or replace the table" if editing else "Give your table",
            html.P("Give the new rows alone, or the whole table again." if editing else about),
            drop_zone("periods"),
            None if editing else html.Div(examples, className="tools"),
            html.Div(**slot("reading")),
        ),
        card(
            "See that it was read rightly",
            naming(values),
            html.Div(className="panels", **slot("record-charts")),
            class_name="needs-history",
        ),
    ]


def yearly_totals(rows: Periods) -> History:
    catch, effort = (rows.grid(each, 52).sum(axis=1) for each in (rows.catch, rows.effort))
    years = rows.year.min() + np.arange(len(catch))
    return History(years, catch, effort, estimated=rows.estimated_years)


def animal_step(values: Values, kinds: Sequence[str]) -> Component:
    def number(path: str, label: str, example: str) -> Component:
        more = {"placeholder": f"such as {example}", "withAsterisk": True}
        return number_field(path, "fit", values, label, **more)

    def choice(path: str, label: str, choices: dict[str, str]) -> Component:
        return choice_field(path, "fit", values, label, choices)

    words = ("Carries over from year to year", "Is new each season, and fished down in weeks")
    kind = choice("model.kind", "The stock", dict(zip(kinds, words, strict=True)))
    life = [
        number("life.mortality", "Natural mortality (M), a year", "2.4"),
        number("life.k", "Growth rate (K), a year", "2"),
        number("life.age", "Age at recruitment, months", "4"),
        choice("season.first_month", "The fishing year starts in", dict(FULL_NAMES)),
        number_field("model.steepness", "fit", values, "Steepness (a prior)", placeholder="0.6"),
        choice("model.creep", "Past rise in fishing power", _CREEPS),
        choice("model.availability", "Catchability through the year", _AVAILABILITIES),
        choice("model.start", "Before the first year, the stock was", _STARTS),
    ]
    weekly = (
        "Each season's stock is found from how its catch rate fell. Fishing is taken not to "
        "affect the next season. You can then follow a season as its weeks come in."
    )
    return card(
        "The animal, and its fit",
        html.Div(kind, className="fields wide"),
        html.P(weekly, className="for-weekly"),
        html.Div(life, className="fields unless-weekly"),
        *fit_button(),
    )


def parts_step(values: Values) -> list[Component]:
    whole = html.P("A stock that is new each season is taken as one ground, with one fleet.")
    return [
        html.Div(later_steps.parts_step(values), className="unless-weekly"),
        card("Zones and sectors", whole, class_name="for-weekly"),
    ]


def money_step(values: Values) -> Component:
    needed = "A season is judged by what it pays, so give all those marked *."
    return card(
        "Money",
        html.P(later_steps.ABOUT_MONEY, className="unless-weekly"),
        html.P(needed, className="for-weekly"),
        *later_steps.cost_fields(values),
    )


def aims_step(values: Values) -> Component:
    review = later_steps.review_month(values, "June")
    left = "Here they are shares of each season's stock, to be left at the close."
    return later_steps.aims_card(
        values,
        html.P(left, className="for-weekly"),
        html.Div(review, className="fields unless-weekly"),
    )
