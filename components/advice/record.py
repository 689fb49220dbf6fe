"""The record as a table, which an editor may type in."""

from collections.abc import Sequence
from typing import Any

from dash import html
from dash.development.base_component import Component

from models.basics.figures import exact, in_full
from models.decisions import LONGEST_REASON, Kind
from models.evaluation.record import HEADINGS, Column, Row, text_in
from models.fishery import Fishery

from ..layout.markup import action, attributes, card, fold, slot, text_box
from ..words import record as words

_RECENT = 4  # years, which are not folded away


def agree_button(fishery: Fishery, year: int, kind: Kind, limit: float, **about: str) -> Component:
    """It makes that plain number the limit for the year."""
    option = f"{year}:agreed:{kind}={limit!r}"
    return action("Adopt", "agree", fishery.id, "plain", data_option=option, **about)


def box(year: int, column: Column, kind: Kind, text: str = "") -> Component:
    about = attributes(
        data_cell=f"{year}:{column}:{kind}", aria_label=f"{HEADINGS[column]}, {year}"
    )
    if column == "reason":
        return text_box(
            text, maxlength=LONGEST_REASON, title=text or None, placeholder="Reason", **about
        )
    return text_box(text, inputmode="decimal", **about)


def record_card(rows: Sequence[Row], fishery: Fishery, may_edit: bool, by_rule: bool) -> Component:
    """The last row is the advice year's. Its advice cannot be typed if it is `by_rule`."""
    newest, kind = rows[::-1], rows[-1].kind

    def table(some: Sequence[Row]) -> Component:
        unit = getattr(fishery.units, kind)
        titles = (HEADINGS["advised"], HEADINGS["agreed"], kind.capitalize())
        head: list[Any] = [
            "Year",
            *([title, html.Small(unit)] for title in titles),
            HEADINGS["reason"],
        ]
        body = [_row(row, fishery, kind, may_edit, by_rule and row is newest[0]) for row in some]
        heading = html.Thead(html.Tr([html.Th(each, scope="col") for each in head]))
        return html.Table([heading, html.Tbody(body)], className="figures record")

    said = words.notes(rows, fishery)
    if may_edit and not fishery.saved:
        said.append("Saving makes your own copy of this case study.")
    return card(
        "The record",
        table(newest[:_RECENT]),
        fold("Earlier years", table(newest[_RECENT:])) if newest[_RECENT:] else None,
        html.Div(**slot("record-problem")),
        action("Save the record", "record", fishery.id, "button chief") if may_edit else None,
        html.P(" ".join(said), className="caption"),
    )


def _row(row: Row, fishery: Fishery, kind: Kind, may_edit: bool, by_rule: bool) -> Component:
    def cell(column: Column) -> Any:
        text = text_in(row, column)
        if may_edit and not (by_rule and column == "advised"):
            return box(row.year, column, row.kind, text)
        return text if column == "reason" or not text else exact(float(text))

    unit = html.Small(getattr(fishery.units, row.kind)) if row.kind != kind else None
    source = html.Small(words.source(row), className="source") if words.source(row) else None
    cells = [
        html.Td([cell("advised"), unit]),
        html.Td([cell("agreed"), unit, source]),
        html.Td(["" if row.taken is None else in_full(row.taken), unit]),
        html.Td(cell("reason"), className="reason"),
    ]
    return html.Tr([html.Th(row.year, scope="row"), *cells])
