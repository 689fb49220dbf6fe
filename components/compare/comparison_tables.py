"""The tables and notes of the Compare page."""

import json
from collections.abc import Callable, Mapping
from typing import Any

from dash import html
from dash.development.base_component import Component

from models.address import to_query
from models.basics.figures import percent
from models.evaluation.comparison import Comparison
from models.evaluation.options import Option, to_pin
from models.operating_model import OperatingModel

from ..charts.plotting import series_style
from ..layout.markup import attributes, card, link, table
from ..words import comparison_words as words
from ..words import years
from ..words.mixed import stock_rows, stocks_key
from ..words.parts import gains_and_losses, parts_key, parts_title


def changes_address(text: str, kind: str = "button", label: str = "", **extras: Any) -> Component:
    """A button that sets these parts of the address. assets/levers.js does the rest."""
    about = attributes(data_extras=json.dumps(extras), aria_label=label or text)
    return html.Button(text, className=kind, **about)


def switch(key: str, choices: Mapping[str, str], chosen: str) -> Component:
    buttons = [
        html.Button(
            text,
            **attributes(
                data_extras=json.dumps({key: value}), aria_pressed=str(value == chosen).lower()
            ),
        )
        for value, text in choices.items()
    ]
    return html.Div(buttons, className="switch")


def _tag(place: int) -> Component:
    return html.Span(
        words.letter(place), className="tag", style={"background": series_style(place)[0]}
    )


def options_list(
    comparison: Comparison,
    model: OperatingModel,
    pins: list[str],
    extras: Any,
    deeds: Callable[[Option], list[Any]],
) -> Component:
    """`pins` are the options as an address holds them, and `deeds` what can be done with one.

    On a phone each is a card with its own figures, and the leader comes first.
    """
    rows, hard = [], years.hard_years(comparison, ", ")
    for place, entry in enumerate(comparison.entries):
        option = entry.option
        name = words.name_of(option, comparison.fishery, comparison.yardstick)
        address = f"/explore?{to_query(model, option.preset, option.scenario, extras)}"
        rest = [pin for pin in pins if pin != to_pin(model, option)]
        remove = changes_address("Remove", "plain", f"Remove {name}", pin=rest)
        stays = option.scenario == comparison.scenario and entry.is_status_quo
        about = html.Span(words.description(entry, comparison))
        said = html.Div([link(name, address), about, html.Div(deeds(option), className="deeds")])
        figures = _own_figures(comparison, place, hard)
        kind = "leader" * (place == comparison.ranking[0])
        rows.append(
            html.Li([_tag(place), said, None if stays else remove, figures], className=kind)
        )
    return html.Ul(rows, className="options")


def _own_figures(comparison: Comparison, place: int, hard: dict[str, list[str]]) -> Component:
    def row(measure: str) -> list[Any]:
        return [words.label(measure, comparison), _figure(measure, place, comparison)]

    main = [row(each) for each in comparison.measures if words.is_main(each, comparison)]
    main += [[label, cells[place]] for label, cells in hard.items() if cells[place]]
    rest = [row(each) for each in comparison.measures if not words.is_main(each, comparison)]
    more = html.Details([html.Summary("More figures"), table([], rest)], className="fold")
    return html.Div([table([], main), more], className="own-figures")


def _figure(measure: str, place: int, comparison: Comparison) -> list[Component]:
    entry, is_best = comparison.entries[place], place in words.leaders(measure, comparison)
    return [
        (html.Mark if is_best else html.Span)(words.cell(measure, entry, comparison)),
        html.Small(words.spread(measure, entry, comparison)),
    ]


def _two_lines(cell: str) -> list[Any]:
    figure, _, under = cell.partition("\n")
    return [figure, under and html.Small(under)]


def stocks_table(comparison: Comparison) -> Component | None:
    if not (rows := [[name, *map(_two_lines, cells)] for name, cells in stock_rows(comparison)]):
        return None
    key = html.P(stocks_key(comparison), className="caption")
    return card("Each stock", key, by_option("Stock", comparison, rows, "stocks"))


def years_table(comparison: Comparison) -> list[Component]:
    rows = [
        [label, *map(_two_lines, cells)] for label, cells in years.hard_years(comparison).items()
    ]
    key = html.P(years.pay_key(comparison.fishery), className="caption")
    return [key, by_option("Measure", comparison, rows, "hard-years")]


def decision_table(comparison: Comparison) -> Component:
    places = range(len(comparison.entries))
    rows = [
        [words.label(measure, comparison), *(_figure(measure, at, comparison) for at in places)]
        for measure in comparison.measures
    ]
    return by_option("Measure", comparison, rows, "decision")


def parts_table(comparison: Comparison) -> list[Component]:
    rows = [
        [name, *([html.Div(line) for line in cell.split("\n")] for cell in cells)]
        for name, cells in gains_and_losses(comparison)
    ]
    made = by_option(parts_title(comparison.fishery), comparison, rows, "parts")
    return [html.P(parts_key(comparison), className="caption"), made] if rows else []


def by_option(first: str, comparison: Comparison, rows: list[Any], name: str) -> Component:
    headings: list[Any] = [
        [
            _tag(place),
            html.Span(words.name_of(entry.option, comparison.fishery, comparison.yardstick)),
        ]
        for place, entry in enumerate(comparison.entries)
    ]
    headings.insert(0, first)
    return html.Div(
        table(headings, rows, f"figures by-option {name}"), className="scrolls", tabIndex=0
    )


def contests(comparison: Comparison, measure: str) -> list[Component]:
    entries = comparison.entries
    rows = [
        [
            _tag(place),
            *(
                "" if o is entry else percent(entry.scores.beats(o.scores, measure))
                for o in entries
            ),
        ]
        for place, entry in enumerate(entries)
    ]
    grid = table(["Row beats", *map(_tag, range(len(entries)))], rows, "figures")
    every_pair = html.Details(
        [html.Summary("Every pair"), html.Div(grid, className="scrolls", tabIndex=0)],
        className="fold",
    )
    return [html.Ul([html.Li(line) for line in words.contests(comparison, measure)]), every_pair]
