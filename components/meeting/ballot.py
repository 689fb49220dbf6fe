"""A ballot as a phone ranks it, as its chair works it, and as it is counted."""

import json
from collections.abc import Sequence
from typing import Any, NamedTuple

from dash import html
from dash.development.base_component import Component

from models.ballot import CODE_SIGNS, Tally
from models.basics.figures import exact
from models.basics.language import say, translated

from ..charts.colours import SERIES
from ..layout.markup import attributes, button, fold, slot, text_box
from ..words.comparison_words import letter
from ..words.meeting import grid


class Choice(NamedTuple):
    name: str
    description: str


def lettered(place: int, name: Any) -> list[Any]:
    colour = {"background": SERIES[place % len(SERIES)]}
    return [html.Span(letter(place), className="tag", style=colour), " ", name]


def ranking_form(choices: Sequence[Choice], sectors: Sequence[str], **facts: object) -> Component:
    """assets/ranking.js works it. With an `agenda` among the `facts` it gives a code to pass on,
    and otherwise it sends the answer.
    """
    options = [
        html.Button(
            [
                html.Span(className="place"),
                html.Span([html.Strong(lettered(at, each.name)), html.Small(each.description)]),
            ],
            type="button",
            **attributes(data_letter=letter(at), aria_pressed="false"),
        )
        for at, each in enumerate(choices)
    ]
    send = say("Get my code") if "agenda" in facts else say("Send my answer")
    parts = [
        html.P(say("Tap the options in order, your first choice first. Tap one again to undo.")),
        html.Div(options, className="ranked"),
        html.Label([say("My sector, if I wish to say"), _sector_choice(sectors, say("Not said"))]),
        button(send, "button main", data_send="ranking"),
        html.P(role="status"),
    ]
    stated = json.dumps({"signs": CODE_SIGNS, **facts})
    return html.Div(parts, className="ranking own-boxes", **attributes(data_ranking=stated))


def _sector_choice(sectors: Sequence[str], none: str) -> Component:
    names = [none, *map(translated, sectors)]
    return html.Select([html.Option(name, value=str(at)) for at, name in enumerate(names)])


def deed(text: str, what: str, kind: str = "button", **more: str) -> Component:
    """A button that changes a meeting. assets/meetings.js passes it to pages/chairing.py."""
    return button(text, kind, data_meeting_deed=what, **more)


def closing() -> Component:
    sure = deed(say("Yes, close it and show the result"), "close", "button chief")
    return fold(say("Close the ballot…"), html.P(say("No phone can answer after that.")), sure)


def by_hand(names: Sequence[str], sectors: Sequence[str], so_far: int) -> Component:
    """For those who have no phone, or who took the file home."""
    counts = [
        html.Label([html.Span(lettered(at, name)), text_box("", inputmode="numeric")])
        for at, name in enumerate(names)
    ]
    whose = html.Label([say("Whose hands"), _sector_choice(sectors, say("Any sector"))])
    hands = [
        html.P(say("Count first choices. A new count of a sector replaces its last.")),
        html.Div([*counts, whose], className="own-boxes hand-counts"),
        deed(say("Save the count"), "hands"),
    ]
    box = html.Textarea(rows=2, placeholder="CAB-2-K7M2QX")
    codes = [
        html.Label([say("Codes from the take-home file, one on each line"), box]),
        deed(say("Add the codes"), "codes"),
    ]
    title = say("Count hands, or type codes…")
    if so_far:
        title = say("Count hands, or type codes ({count} so far)…", count=exact(so_far))
    return fold(
        title,
        html.Div(hands, className="by-hand", **attributes(data_hands="")),
        html.Div(codes, className="by-hand own-boxes", **attributes(data_codes="")),
    )


def problem_place() -> Component:
    return html.Div(**slot("meeting-problem"))


def grid_table(tally: Tally, names: Sequence[str]) -> Component:
    headings, rows = grid(tally)
    head = html.Tr([html.Th(each, scope="col") for each in [say("Option"), *headings]])

    def row(a: int) -> Component:
        wins = [False, *(tally.prefer[a][b] > tally.prefer[b][a] for b in range(len(names)))]
        cells = [html.Td(html.Mark(x) if won else x) for x, won in zip(rows[a], wins, strict=True)]
        return html.Tr([html.Th(lettered(a, names[a]), scope="row"), *cells])

    body = html.Tbody([row(a) for a in range(len(names))])
    table = html.Table([html.Thead(head), body], className="head-to-head")
    return html.Div(table, className="scrolls", tabIndex=0)
