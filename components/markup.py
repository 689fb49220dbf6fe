"""Small pieces that every screen uses."""

from collections.abc import Sequence
from typing import Any

from dash import get_relative_path, html
from dash.development.base_component import Component


def attributes(**values: str) -> dict[str, Any]:
    """aria_label="x" as {"aria-label": "x"}."""
    return {name.replace("_", "-"): value for name, value in values.items()}


def slot(name: str) -> dict[str, str]:
    """The id of an element whose contents follow the levers."""
    return {"slot": name}


def link(children: Any, address: str, class_name: str = "", **extra: Any) -> Component:
    """A link within the dashboard, which assets/navigation.js follows without a reload."""
    return html.A(children, href=get_relative_path(address), className=f"go {class_name}", **extra)


def notice(title: str, lines: Sequence[Any], kind: str = "problem") -> Component:
    return html.Div(
        [html.Strong(title), *(html.P(line) for line in lines)],
        className=f"notice notice-{kind}",
        role="alert",
    )


def table(
    headings: Sequence[Any], rows: Sequence[Sequence[Any]], class_name: str = ""
) -> Component:
    """The first cell of each row is its heading."""
    body = [
        html.Tr([html.Th(first, scope="row"), *(html.Td(cell) for cell in rest)])
        for first, *rest in rows
    ]
    head = [html.Thead(html.Tr([html.Th(text, scope="col") for text in headings]))]
    return html.Table([*(head if headings else []), html.Tbody(body)], className=class_name)
