"""The table of catch options, and the interim year's assumptions."""

from dash import html
from dash.development.base_component import Component

from models.evaluation.advice_round import AdviceRound

from ..layout.markup import scrolling
from ..words import catch_options as words


def assumed(this: AdviceRound) -> Component:
    pairs = [html.Div([html.Dt(name), html.Dd(text)]) for name, text in words.assumptions(this)]
    return html.Dl(pairs, className="assumed")


def options_table(this: AdviceRound) -> Component:
    columns = words.columns(this)
    headings = [html.Th([each.title, html.Small(each.unit)], scope="col") for each in columns]
    rows = []
    for at, row in enumerate(this.options.rows):
        cells = [html.Td(each.cells[at]) for each in columns]
        if not row.during:
            cells = [html.Td(words.out_of_reach(row), colSpan=len(columns), className="why")]
        rows.append(html.Tr([html.Th(row.label, scope="row"), *cells]))
    head = html.Thead(html.Tr([html.Th("Basis", scope="col"), *headings]))
    return scrolling(html.Table([head, html.Tbody(rows)], className="figures catch-options"))
