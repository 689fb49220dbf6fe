"""The decision table: catch streams down the side, and states of nature across."""

from collections.abc import Sequence
from typing import Any

from dash import html
from dash.development.base_component import Component

from models.basics.figures import exact_percent, in_full, percent
from models.evaluation.advice_round import AdviceRound
from models.evaluation.decision_table import Cell, DecisionTable, State

from ..layout.markup import fold, scrolling
from ..words.catch_options import stock_name, stock_unit

_MARKS = {"under-limit": "▼", "under-target": "▽", "": ""}


def decision_tables(this: AdviceRound, table: DecisionTable) -> list[Component | None]:
    """A few years, which fit a screen, and then all of them."""
    count = len(table.years)
    few = sorted({0, min(1, count - 1), (count - 1) // 2, count - 1})
    whole = fold("Every year", _table(this, table, range(count))) if len(few) < count else None
    return [_table(this, table, few), html.P(_key(this, table), className="caption"), whole]


def _table(this: AdviceRound, table: DecisionTable, shown: Sequence[int]) -> Component:
    headings: list[Any] = [
        "Year",
        ["Catch", html.Small(this.fishery.units.catch)],
        *([state.name, html.Small(_about(state))] for state in table.states),
    ]
    head = html.Tr([html.Th(each, scope="col") for each in headings])
    bodies = []
    for stream in table.streams:
        title = html.Th(html.Div(stream.label), scope="rowgroup", colSpan=len(headings))
        rows = [
            html.Tr(
                [
                    html.Th(str(table.years[at]), scope="row"),
                    html.Td(in_full(stream.catch[at])),
                    *(_cell(this, cell, at) for cell in stream.cells),
                ]
            )
            for at in shown
        ]
        bodies.append(html.Tbody([html.Tr(title, className="stream"), *rows]))
    return scrolling(html.Table([html.Thead(head), *bodies], className="figures decisions"))


def _about(state: State) -> str:
    weight = f"weight {percent(state.weight)}"
    if state.percentile is None:
        return weight
    return f"{exact_percent(state.percentile)[:-1]}th percentile, {weight}"


def _cell(this: AdviceRound, cell: Cell, at: int) -> Component:
    told, level = this.yardstick, cell.depletion[at]
    standing = "under-target" if level < told.target.level else ""
    if level < told.limit.level:
        standing = "under-limit"
    figure = in_full(cell.biomass[at]) + ("*" if cell.is_short[at] else "")
    share = None if told.in_amounts else html.Small(percent(level))
    return html.Td([figure, share, html.I(_MARKS[standing])], className=standing or None)


def _key(this: AdviceRound, table: DecisionTable) -> str:
    told = this.yardstick
    share = "" if told.in_amounts else ", and as a share of unfished"
    said = [
        f"Each cell is the {stock_name(this).lower()}, in {stock_unit(this)}{share}.",
        f"▽ is under {told.target.name} ({told.target.figure}), and ▼ is under "
        f"{told.limit.name} ({told.limit.figure}).",
    ]
    if any(cell.is_short.any() for stream in table.streams for cell in stream.cells):
        said.append("* marks a year whose catch could not all be taken.")
    if share and any(state.percentile for state in table.states):
        said.append("The percentiles are of today's stock, as a share of unfished.")
    said.append(
        "Each stream is worked out for one state, and then taken whichever state is true. "
        "Every year is an average one, so good and bad years are left out."
    )
    return " ".join(said)
