"""The ballot's screens in the hall."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from dash import html
from dash.development.base_component import Component

from models.ballot import Answer, Tally
from models.basics.figures import exact
from models.basics.language import say

from ..layout.markup import attributes
from ..present.phones import PhoneLink, code_and_address
from ..present.screens import key_line, slide
from ..words import meeting as words
from . import ballot

_MOST_PAIRS = 6  # on one screen; with more, they are a table
_MOST_BARS = 6


class Open(NamedTuple):
    address: str  # for phones
    count_at: str  # for this page's script
    reaches_phones: bool


def chairs_slide(
    names: Sequence[str], sectors: Sequence[str], now: Open | None, by_hand: int
) -> Component:
    """Before the ballot is opened, and while it is open."""
    tools = [ballot.by_hand(names, sectors, by_hand), ballot.problem_place()]
    if not now:
        about = say("Each person ranks the options on their own phone. No name is kept.")
        opening = ballot.deed(say("Open the ballot"), "open", "button chief opening")
        chair = html.Div(tools, className="chair")
        options = [html.Li(html.Strong(ballot.lettered(at, name))) for at, name in enumerate(names)]
        listing = html.Ul(options, className="on-the-paper" + _crowding(names))
        return slide(say("Have your say"), html.P(about), listing, opening, chair)
    counting = attributes(data_answers=now.count_at, data_by_hand=str(by_hand))
    code, address = code_and_address(PhoneLink(now.address, now.address.partition("://")[2]))
    beside = [address, html.P(**counting)]
    if not now.reaches_phones:
        beside.append(
            html.Small(say("For phones to join, start Trynet again with --host 0.0.0.0."))
        )
    voting = html.Div([code, html.Div(beside)], className="voting-now")
    chair = html.Div([ballot.closing(), *tools], className="chair")
    return slide(say("Rank the options on your phone"), voting, chair)


def result_slides(
    names: Sequence[str], sectors: Sequence[str], answers: Sequence[Answer], chair: Any = None
) -> list[Component]:
    """`chair` is what goes under the first, for one who may still add to the count."""
    tally = Tally.of(answers, len(names))
    key = key_line(f"{words.answered(tally.answered)}.", words.caution())
    pairs_key = key_line(words.verdict(tally, names), words.pairs_key())
    pairs = _pairs(tally, names) if len(tally.pairs) <= _MOST_PAIRS else None
    found = [
        slide(say("First choices"), _first_choices(tally, names), key, chair),
        slide(say("Head to head"), pairs or ballot.grid_table(tally, names), pairs_key),
    ]
    for title, own in words.of_sectors(answers, len(names), sectors):
        about = key_line(words.pairs_key(), words.sectors_key())
        found.append(slide(title, ballot.grid_table(own, names), about))
    return found


def _first_choices(tally: Tally, names: Sequence[str]) -> Component:
    def line(at: int, count: int) -> Component:
        bar = html.Span(className="likely", style={"width": f"{count / max(tally.first):.1%}"})
        figures = html.Div([html.Div(bar, className="big-bar"), html.B(exact(count))])
        return html.Li([html.Strong(ballot.lettered(at, names[at])), figures])

    lines = [line(at, count) for at, count in enumerate(tally.first)]
    return html.Ul(lines, className=_crowding(names))


def _crowding(names: Sequence[str]) -> str:
    return " many" if len(names) > _MOST_BARS else ""


def _pairs(tally: Tally, names: Sequence[str]) -> Component:
    def line(a: int, b: int) -> Component:
        ours, theirs = tally.prefer[a][b], tally.prefer[b][a]
        shares = [
            html.Span(
                exact(ours),
                className="wins" if ours > theirs else "",
                style={"flex": 100 * ours + 1},
            ),
            html.Span(exact(theirs), style={"flex": 100 * theirs + 1}),
        ]
        one, other = (html.Strong(ballot.lettered(at, names[at])) for at in (a, b))
        return html.Li([one, html.Div(shares), other], className="pair")

    return html.Ul([line(a, b) for a, b in tally.pairs], className="pairs")
