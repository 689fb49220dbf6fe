"""A form as a short path of steps, one on screen at a time. assets/steps.js walks it."""

from collections.abc import Mapping
from typing import Any

from dash import html
from dash.development.base_component import Component

from ..layout.markup import attributes, button, notice
from .data_form import field_id


def _to(place: int, text: Any, kind: str) -> Component:
    return button(text, kind, data_to_step=str(place))


def path(
    steps: Mapping[str, list[Any]], by_age: Mapping[str, str] | None = None
) -> list[Component]:
    """The later steps open once the first is sound.

    For an assessment by age, a step has its title in `by_age`, and is passed over if that is blank.
    """
    titles, last = list(steps), len(steps) - 1

    def moves(place: int) -> Component:
        buttons = [
            _to(place + 1, f"Next: {titles[place + 1].lower()}", "button chief next")
            if place < last
            else None,
            _to(last, "Skip the rest", "button") if place < last - 1 else None,
            _to(place - 1, "Back", "plain back") if place else None,
        ]
        return html.Div(buttons, className="tools needs-history")

    marks = [
        html.Li(
            _to(at, [html.B(at + 1), html.Span(title)], ""),
            **attributes(data_title=title, data_by_age=(by_age or {}).get(title, title)),
        )
        for at, title in enumerate(titles)
    ]
    return [
        html.Ol(marks, className="path", **attributes(aria_label="Steps")),
        *(
            html.Div([*contents, moves(at)], className="step stack")
            for at, contents in enumerate(steps.values())
        ),
    ]


def fault(message: str, path: str) -> Component:
    """With a way to the field that is at fault, if there is one."""
    way = button("Go to that field", "plain", data_to_field=field_id(path, "")["field"])
    return notice(message, [way] if path else [], "failure")
