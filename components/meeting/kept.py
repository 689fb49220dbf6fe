"""A meeting's figures as they are kept, and as they are shown again."""

from collections.abc import Mapping, Sequence
from typing import Any

from dash import html
from dash.development.base_component import Component

from models.basics.figures import exact
from models.decisions import LONGEST_REASON
from models.evaluation.briefing import Briefing
from models.fishery import Units
from models.meeting import LONGEST_QUESTION, LONGEST_RECOMMENDATION, Considered, Meeting

from ..layout.markup import attributes, card, figures_table, text_box
from ..words.comparison_words import letter
from ..words.meeting import names_in
from .ballot import lettered

FIELD_NAMES = {
    "date": "Date",
    "question": "The question before the group",
    "recommendation": "What the group recommends",
    "option": "The option decided",
    "words": "The decision, and why",
    "limit": "Limit agreed",
}


def considered(
    briefing: Briefing, pins: Sequence[str], limits: Sequence[float | None]
) -> tuple[Considered, ...]:
    return tuple(
        Considered(
            pin=pin,
            name=names_in(briefing)[at],
            description=briefing.descriptions[at],
            figures=tuple(row.texts[at] for row in briefing.table),
            ranges=tuple(row.ranges[at] for row in briefing.table),
            limit=limits[at],
        )
        for at, pin in enumerate(pins)
    )


def figures_card(meeting: Meeting) -> Component:
    seen = meeting.seen
    headings = ["", *(lettered(at, each.name) for at, each in enumerate(seen.options))]
    rows = [
        [label, *([each.figures[at], html.Small(each.ranges[at])] for each in seen.options)]
        for at, label in enumerate(seen.measures)
    ]
    options = [
        html.Li(lettered(at, html.Div([html.Strong(each.name), html.P(each.description)])))
        for at, each in enumerate(seen.options)
    ]
    return card(
        "What the meeting saw",
        html.P(seen.standing),
        html.P(seen.headline),
        html.P(seen.verdict),
        html.Ul(options, className="options"),
        figures_table(headings, rows, "by-option kept-figures"),
        html.P(f"{seen.key} Made by {seen.made_by}.", className="caption"),
    )


def minutes_form(
    meeting: Meeting, saved: Mapping[str, str], typed: Mapping[str, str], units: Units
) -> list[Component]:
    """Each box holds what was `typed` elsewhere, or else what is `saved`."""
    seen = meeting.seen

    def about(name: str) -> dict[str, Any]:
        return attributes(data_meeting_field=name, data_was=saved[name])

    def area(name: str, most: int) -> Component:
        text = typed.get(name) or saved[name]
        unsaved = html.Small(f"Not yet saved. It was: {saved[name]}")
        box = html.Textarea(text, maxLength=most, rows=2, **about(name))
        return html.Label([FIELD_NAMES[name], box, None if text == saved[name] else unsaved])

    choices = [html.Option("None of them, or not yet", value="")]
    choices += [
        html.Option(
            f"{letter(at)}: {each.name}",
            value=str(at),
            selected=at == meeting.decision.option,
            **attributes(data_limit="" if each.limit is None else exact(each.limit)),
        )
        for at, each in enumerate(seen.options)
    ]
    short = [
        html.Label(["Date", text_box(saved["date"], type="date", **about("date"))]),
        html.Label([FIELD_NAMES["option"], html.Select(choices, **about("option"))]),
    ]
    if seen.advice_year:
        label = f"Limit agreed for {seen.advice_year}, {getattr(units, seen.kind)}"
        box = text_box(saved["limit"], inputmode="decimal", **about("limit"))
        short.append(html.Label([label, box]))
    areas = [
        area("question", LONGEST_QUESTION),
        area("recommendation", LONGEST_RECOMMENDATION),
        area("words", LONGEST_REASON),
    ]
    return [html.Div([*areas[:2], *short, areas[2]], className="own-boxes minutes")]
