"""The catch options and the interim assumptions. assets/advice.js adds their boxes."""

import json
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from dash import html
from dash.development.base_component import Component

from models.basics.figures import in_full
from models.errors import InputError
from models.evaluation.advice_round import INTERIM_LEVERS, AdviceRound
from models.evaluation.catch_options import CatchOption, label_of
from models.projection.side_by_side import LEVER_OF

from ..layout.markup import attributes, button, scrolling, table
from ..words import catch_options as words


def assumption_boxes(this: AdviceRound, preset: str) -> Component:
    """What each box holds. `preset` is one that the address must turn to first, if any."""
    options, scenario, unit = this.options, this.scenario, this.fishery.units.catch
    between = in_full(options.interim[0].catch) if options.interim else "no year between"
    recruits = this.expected.recruits
    shown = {
        "data_lag_years": (scenario.levers()["data_lag_years"].label, ""),
        "interim_catch": (f"Catch until then, {unit}", between),
        "recruitment": ("Recruits each year", "" if recruits is None else in_full(recruits)),
        "last_limit": (f"Limit in force, {words.limit_unit(this)}", in_full(options.in_force)),
    }
    if not options.has_limit and options.kind == "catch":
        shown["last_limit"] = (shown["last_limit"][0], "none")
    boxes = [
        {
            "name": name,
            "label": shown[name][0],
            "placeholder": shown[name][1],
            "value": getattr(scenario, name),
            "disabled": name == "interim_catch" and not options.interim,
            **{key: getattr(lever, key) for key in ("help", "limits", "optional", "whole")},
        }
        for name, lever in scenario.levers().items()
        if name in INTERIM_LEVERS and name in this.model.levers
    ]
    boxes.sort(key=lambda box: INTERIM_LEVERS.index(box["name"]))
    return html.Div(hidden=True, **attributes(data_assumed=json.dumps(boxes), data_preset=preset))


def what_follows(this: AdviceRound) -> Component:
    pairs = [html.Div([html.Dt(name), html.Dd(text)]) for name, text in words.what_follows(this)]
    return html.Dl(pairs, className="assumed")


def typing_boxes(this: AdviceRound) -> Component:
    """The ways to add a row: each one's label, lever and example, and whether it is a change."""
    units, kind = this.fishery.units, this.options.kind
    boxes = [(f"Catch, {units.catch}", "catch_cap", False)]
    if kind == "effort" or not this.fishery.by_catch:
        boxes.append((f"Effort, {units.effort}", "effort_cap", False))
    boxes += [("F", "fishing_mortality", False), (f"Change in {kind}, %", LEVER_OF[kind], True)]
    return html.Div(hidden=True, **attributes(data_typing=json.dumps(boxes)))


def options_table(this: AdviceRound, deeds: Callable[[CatchOption], list[Any]]) -> Component:
    """`deeds` gives the buttons of a row that can be reached."""
    columns = words.columns(this)

    def line(label: str, figures: list[str] | str, tools: list[Any], kind: str) -> Component:
        """In place of its figures, a row may say why it has none."""
        cells = [html.Td(html.Div(tools), className="deeds")] if tools else []
        if isinstance(figures, str):
            across = len(columns) + 1 - len(cells)
            cells = [html.Td(html.Div(figures), colSpan=across, className="why"), *cells]
        else:
            cells = [*map(html.Td, figures), *cells]
        return html.Tr([html.Th(label, scope="row"), *cells], className=kind)

    rows = []
    for at, row in enumerate(this.options.rows):
        cells = [each.cells[at] for each in columns] if row.during else words.out_of_reach(row)
        tools = deeds(row) if row.during else []
        kind = "advised" if row.basis == "rule" else ""
        if row.basis in this.typed:
            tools, kind = [*tools, _remove(row.basis, row.label)], "typed"
        rows.append(line(row.label, cells, tools, kind))
    for text, why in this.refused.items():
        label = text[:60]
        with suppress(InputError):
            label = label_of(text, this.fishery.units)[:60]
        for lever in LEVER_OF.values():  # which the label has named
            why = why.removeprefix(f"{lever}: ")
        rows.append(line(label, f"Not used: {why}", [_remove(text, label)], "refused"))
    headings = [html.Th([each.title, html.Small(each.unit)], scope="col") for each in columns]
    head = html.Thead(html.Tr([html.Th("Basis", scope="col"), *headings, html.Td()]))
    return html.Table([head, html.Tbody(rows)], className="figures catch-options held")


def _remove(text: str, label: str) -> Component:
    return button("Remove", "plain", data_remove_option=text, aria_label=f"Remove: {label}")


def fleets_table(this: AdviceRound) -> Component | None:
    headings, rows = words.by_fleet(this)
    return scrolling(table(headings, rows, "figures by-fleet held")) if rows else None
