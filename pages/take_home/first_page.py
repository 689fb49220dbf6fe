"""A paper's words and tables as HTML, as services/reports/ sets them for PDF and Word."""

from collections.abc import Iterable
from typing import Any

from dash import html
from dash.development.base_component import Component

from components.layout.markup import attributes
from services.reports.paper import Block, Cell, Table, Text


def laid_out(blocks: Iterable[Block]) -> list[Component]:
    """The first page has no charts."""
    return [
        _text(block) if isinstance(block, Text) else _table(block)
        for block in blocks
        if isinstance(block, Text | Table)
    ]


def _text(block: Text) -> Component:
    if block.kind in ("title", "heading"):
        return html.H3(block.text, className=f"paper-{block.kind}")
    fill = {"background": block.fill} if block.fill else None
    return html.P(
        [html.Strong(block.label), block.text], className=f"paper-{block.kind}", style=fill
    )


def _table(block: Table) -> Component:
    """On a phone each row is a list, so every cell carries its column's heading."""
    labels = [each.text for each in block.headings]

    def row(cells: list[Cell]) -> Component:
        first, *rest = cells
        others = [
            html.Td(_cell(cell), **attributes(data_label=labels[at] if labels else ""))
            for at, cell in enumerate(rest, start=1)
        ]
        return html.Tr([html.Th(_cell(first), scope="row"), *others])

    head = html.Thead(html.Tr([html.Th(_cell(each), scope="col") for each in block.headings]))
    parts = [head if labels else None, html.Tbody([*map(row, block.rows)])]
    return html.Table(parts, className="paper-figures" if block.figures else "paper-words")


def _cell(cell: Cell) -> Component:
    text: Any = html.Mark(cell.text) if cell.best else cell.text
    parts = [html.B(text) if cell.is_bold else text, cell.small and html.Small(cell.small)]
    return html.Div(parts, style={"color": cell.colour} if cell.colour else None)
