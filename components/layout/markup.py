"""Small pieces that every screen uses."""

import re
from collections.abc import Callable, Hashable, Sequence
from html import escape
from typing import Any

from dash import get_relative_path, html
from dash.development.base_component import Component

from models.basics.language import (
    ENGLISH,
    kept_by_language,
    spoken,
    translated,
)

from ..words.glossary import TERMS

_HTML_NAMES = {"className": "class", "htmlFor": "for"}
# A browser would break the line after its minus. Some languages put a fixed space after the sign.
_NEGATIVE_MONEY = re.compile(r"−[$€£¥]\u00a0?\S+")
_KEPT_WHOLE = r'<span class="whole">\g<0></span>'
_NOT_ATTRIBUTES = frozenset(vars(html.Div([])))
_VOID_TAGS = ("br", "hr", "img", "input")


def attributes(**values: str) -> dict[str, Any]:
    """aria_label="x" as {"aria-label": "x"}."""
    return {name.replace("_", "-"): value for name, value in values.items()}


def slot(name: str) -> dict[str, Any]:
    """Marks an empty element, which assets/painter.js fills whenever the levers move."""
    return {"data-slot": name}


class _Written(str):
    """Markup that is escaped already."""


@kept_by_language(256)
def written_once(build: Callable[..., Component | None], contents: Hashable) -> str:
    """For a large part of a slot that few levers change."""
    return _Written(to_html(build(contents)))


def to_html(content: Any) -> str:
    """`dash.html` components, text, or lists of them, as markup. All text is escaped."""
    if content is None:
        return ""
    if isinstance(content, _Written):
        return content
    if isinstance(content, list | tuple):
        return "".join(map(to_html, content))
    if not hasattr(content, "to_plotly_json"):
        text = escape(str(content), quote=False)
        return _NEGATIVE_MONEY.sub(_KEPT_WHOLE, text) if "−" in text else text
    assert content._namespace == "dash_html_components", "a slot holds plain HTML only"
    tag, stated = type(content).__name__.lower(), ""
    for name in sorted(vars(content).keys() - _NOT_ATTRIBUTES):  # Dash's order differs by process
        if (value := vars(content)[name]) is None:
            continue
        if name == "style":
            value = ";".join(f"{key}:{setting}" for key, setting in value.items())
        if value is not False:
            stated += f' {_HTML_NAMES.get(name, name)}="{escape(str(value))}"'
    inside = "" if tag in _VOID_TAGS else f"{to_html(vars(content).get('children'))}</{tag}>"
    return f"<{tag}{stated}>{inside}"


def link(children: Any, address: str, class_name: str = "", **extra: Any) -> Component:
    """A link within the dashboard, which assets/navigation.js follows without a reload."""
    return html.A(children, href=get_relative_path(address), className=f"go {class_name}", **extra)


def download(children: Any, name: str, class_name: str = "") -> Component:
    return html.A(
        children, href=get_relative_path(f"/download/{name}"), className=class_name, download=""
    )


def card(title: str, *contents: Any, class_name: str = "") -> Component:
    return html.Section([html.H2(title), *contents], className=f"card prose {class_name}")


def notice(title: str, lines: Sequence[Any], kind: str = "problem") -> Component:
    return html.Div(
        [html.Strong(title), *(html.P(line) for line in lines)],
        className=f"notice notice-{kind}",
        role="alert",
    )


def failure(why: object) -> Component:
    return notice(str(why), [], "failure")


def remarks(notes: Sequence[str]) -> Component | None:
    return html.Ul([html.Li(note) for note in notes], className="guesses") if notes else None


def fold(title: str, *contents: Any, class_name: str = "") -> Component:
    return html.Details([html.Summary(title), *contents], className=f"fold {class_name}".strip())


def button(text: Any, kind: str = "button", **about: str) -> Component:
    """`about` are attributes, which tell a script in assets/ what it does."""
    return html.Button(text, className=kind, **attributes(**about))


class Input(html.Span):
    """Dash has none that is plain HTML, which is all that a slot may hold."""


def text_box(value: str, **about: Any) -> Component:
    box = Input()
    vars(box).update(value=value, autocomplete="off", **about)
    return box


def action(text: str, what: str, fishery_id: str, kind: str = "button", **more: str) -> Component:
    """A button that changes a saved fishery. assets/data.js passes it to pages/data.py."""
    return button(text, kind, data_action=what, data_fishery=fishery_id, **more)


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


def scrolling(wide: Component, class_name: str = "") -> Component:
    """It can be scrolled sideways, from the keyboard too."""
    return html.Div(wide, className=f"scrolls {class_name}".strip(), tabIndex=0)


def figures_table(
    headings: Sequence[Any], rows: Sequence[Sequence[Any]], class_name: str = ""
) -> Component:
    return scrolling(table(headings, rows, "figures"), class_name)


def in_english() -> dict[str, Any]:
    """Marks what is not translated, so that a screen reader says it as English."""
    return {} if spoken() is ENGLISH else {"lang": "en"}


def help_button(term: str, sentence: str | None = None, is_english: bool = False) -> Component:
    """assets/help.js shows its sentence. The `term` is an English key, so only English names it."""
    sentence = translated(sentence or TERMS[term])
    label = f"{term}: {sentence}" if spoken() is ENGLISH else sentence
    about = attributes(aria_label=label, data_help=sentence) | (in_english() if is_english else {})
    return html.Button("?", className="help", type="button", **about)
