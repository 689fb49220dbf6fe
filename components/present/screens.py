"""One screen, and the screens that have a row for each option."""

from collections.abc import Callable, Iterator
from typing import Any

from dash import html
from dash.development.base_component import Component

from models.basics.language import listed, noted, say, translated
from models.evaluation.comparison import Comparison, Entry

from ..words.comparison_words import name_of
from ..words.option import decision_in_words

# Translators: the name of the option that the hall makes by moving the slider.
YOUR_TURN = noted("Your turn")
_ROWS = 5  # options on one screen, besides the one that the lever moves
_LARGE_WORDS = 200  # characters
Row = Callable[[Entry], list[Any]]


def slide(title: str, *contents: Any) -> Component:
    """assets/present.js hides all but one."""
    return html.Section([html.H1(title), *contents], className="slide")


def key_line(*sentences: str) -> Component:
    return html.P(" ".join(filter(None, sentences)), className="key")


def own_words(title: str, text: str) -> list[Component]:
    said = html.P(text, className="own-words long" if len(text) > _LARGE_WORDS else "own-words")
    return [slide(title, said)] if text.strip() else []


def pages(comparison: Comparison, live: int, title: str) -> Iterator[tuple[str, list[Entry]]]:
    """Titles and their entries. A live entry that is no option is on every page."""
    fixed = list(comparison.entries)
    extra = [fixed.pop(live)] if _is_live(fixed[live]) else []
    count = -(-len(fixed) // _ROWS)
    size = -(-len(fixed) // count)
    for page in range(count):
        place = say("{place} of {count}", place=page + 1, count=count)
        heading = f"{title} ({place})" if count > 1 else title
        yield heading, fixed[page * size : (page + 1) * size] + extra


def by_option(
    comparison: Comparison, live: int, title: str, row: Row, *key: str
) -> list[Component]:
    def line(entry: Entry) -> Component:
        parts = [html.Strong(row_name(entry, comparison)), html.Div(row(entry))]
        return html.Li(parts, className="live" if _is_live(entry) else "")

    return [
        slide(heading, html.Ul([*map(line, entries)]), key_line(*key))
        for heading, entries in pages(comparison, live, title)
    ]


def row_name(entry: Entry, comparison: Comparison) -> list[Any]:
    """The slider's row says all that it holds, since it starts from the last setting on Explore."""
    fishery, told = comparison.fishery, comparison.yardstick
    if not _is_live(entry):
        return [name_of(entry.option, fishery, told)]
    parts = decision_in_words(entry.option.scenario, fishery, plainly=True, yardstick=told)
    return [translated(YOUR_TURN), html.Span(listed(parts), className="holds")]


def _is_live(entry: Entry) -> bool:
    return entry.option.name is YOUR_TURN  # and not a name that somebody typed
