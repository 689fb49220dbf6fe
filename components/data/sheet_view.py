"""The user's sheet as it is, with a control over each column. assets/uploads.js listens to them."""

import json
from collections.abc import Collection, Mapping, Sequence
from typing import Any

from dash import html
from dash.development.base_component import Component

from ..layout.markup import attributes, button, scrolling

_LONGEST_CELL = 40


def sheet_view(
    title: str,
    sheet: str,
    rows: Sequence[tuple[int, Sequence[str]]],
    header: int,
    columns: Mapping[int, tuple[str, str]],
    used_lines: Collection[int],
    markings: Mapping[Any, str],
) -> Component:
    """`sheet` is its name in a workbook. `columns` has each one's name and marking, by place."""
    width = max(len(cells) for _, cells in rows)

    def control(place: int) -> Component:
        if place not in columns:
            return html.Td()
        name, chosen = columns[place]
        options = [
            html.Option(text, value=key, selected=key == chosen) for key, text in markings.items()
        ]
        about = attributes(data_marks=name, aria_label=f"What '{name}' holds")
        return html.Td(html.Select(options, disabled=not name, **about))

    def row(line: int, cells: Sequence[str]) -> Component:
        choice = {"header": line, "sheet": sheet or None, "roles": None, "stock": None}
        about = {"data_answer": json.dumps(choice), "aria_label": f"The names are in line {line}"}
        shown = [
            html.Td(cell[:_LONGEST_CELL], className="" if is_used(line, at) else "unused")
            for at, cell in enumerate([*cells, *[""] * (width - len(cells))])
        ]
        number = html.Th(button(line, "plain", **about), scope="row")
        return html.Tr([number, *shown], className="names" if line == header else "")

    def is_used(line: int, place: int) -> bool:
        if not columns:  # its years run across, or its format is a tool's own
            return bool(used_lines)
        _, marking = columns.get(place, ("", "ignore"))
        return (line == header or line in used_lines) and marking != "ignore"

    head = html.Thead(html.Tr([html.Th("Line", scope="col"), *map(control, range(width))]))
    table = html.Table([html.Caption(title), head, html.Tbody([row(*each) for each in rows])])
    return scrolling(table, "sheet")


def folded(views: list[Component], is_open: bool) -> Component | None:
    about = (
        "Grey cells are not used. Say what a column holds with the list over it. If the names are "
        "in another line, or you want another table, click that line's number. Either reads the "
        "file afresh, so correct its cells afterwards."
    )
    contents = [html.Summary("Your file, as it is"), html.P(about), *views]
    return html.Details(contents, className="fold", open=is_open) if views else None
