"""The tables and notes of the Compare page."""

import json
from collections.abc import Callable, Mapping
from typing import Any

from dash import html
from dash.development.base_component import Component

from models.address import to_query
from models.basics.figures import percent
from models.evaluation.comparison import Comparison
from models.evaluation.options import MOST_OPTIONS, Option, to_pin
from models.evaluation.search import RULE_SETTINGS, Found, Objective
from models.operating_model import OperatingModel

from ..charts.plotting import series_style
from ..layout.markup import attributes, link, notice, table
from ..words import comparison_words as words
from ..words.option import decision_in_words, listed
from ..words.parts import PARTS_KEY, gains_and_losses, parts_title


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
    """`pins` are the options as an address holds them, and `deeds` what can be done with one."""
    rows = []
    for place, entry in enumerate(comparison.entries):
        option = entry.option
        name = words.name_of(option, comparison.fishery)
        address = f"/explore?{to_query(model, option.preset, option.scenario, extras)}"
        rest = pins[:place] + pins[place + 1 :]
        remove = changes_address("Remove", "plain", f"Remove {name}", pin=rest)
        about = html.Span(words.description(entry, comparison))
        rows.append(
            html.Li(
                [
                    _tag(place),
                    html.Div(
                        [link(name, address), about, html.Div(deeds(option), className="deeds")]
                    ),
                    remove,
                ]
            )
        )
    return html.Ul(rows, className="options")


def decision_table(comparison: Comparison) -> Component:
    rows = []
    for measure in comparison.measures:
        best = words.leaders(measure, comparison)
        cells = [
            [
                (html.Mark if place in best else html.Span)(words.cell(measure, entry, comparison)),
                html.Small(words.spread(measure, entry, comparison)),
            ]
            for place, entry in enumerate(comparison.entries)
        ]
        rows.append([words.label(measure, comparison), *cells])
    return by_option("Measure", comparison, rows, "decision")


def parts_table(comparison: Comparison) -> list[Component]:
    rows = [
        [name, *([html.Div(line) for line in cell.split("\n")] for cell in cells)]
        for name, cells in gains_and_losses(comparison)
    ]
    made = by_option(parts_title(comparison.fishery), comparison, rows, "parts")
    return [html.P(PARTS_KEY, className="caption"), made] if rows else []


def by_option(first: str, comparison: Comparison, rows: list[Any], name: str) -> Component:
    headings: list[Any] = [
        [_tag(place), html.Span(words.name_of(entry.option, comparison.fishery))]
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


def best_found(
    found: Found,
    objective: Objective,
    comparison: Comparison,
    model: OperatingModel,
    preset: str,
    pins: list[str],
    extras: Any,
) -> list[Any]:
    decision = listed(decision_in_words(found.scenario, comparison.fishery, in_full=True))
    limited = list(objective.limits)
    doubts = [name for name in ("over", "pressure_if_mixed") if name in comparison.measures]
    rows = [
        [
            words.label(m, comparison),
            *(words.shown(m, s[m], comparison) for s in (found.scores, found.fresh_scores)),
        ]
        for m in dict.fromkeys([objective.aim, *limited, *doubts, "stock"])
    ]
    if not found.qualifies:
        lines = [f"The nearest is {decision}. Loosen a limit, or let more levers move."]
        verdict = notice(
            f"Nothing qualifies: none of {found.tried:,} options meets your limits.",
            lines,
            "failure",
        )
    elif not found.confirmed:
        lines = ["It broke a limit on fresh futures, so do not rely on it. Ask for more futures."]
        verdict = notice(f"The best of {found.tried:,} options is {decision}.", lines)
    else:
        held = " It keeps to your limits on fresh futures too, to within sampling error." * bool(
            limited
        )
        verdict = html.P([html.Strong(f"The best of {found.tried:,} options is {decision}."), held])
    if found.at_highest_cap:
        edge = (
            "That is about the highest cap that Trynet takes, and a higher one might score better."
        )
        verdict = html.Div([verdict, html.P(edge)])
    option = Option("Best found" if found.qualifies else "Nearest found", preset, found.scenario)
    tools = [
        link(
            "Open it on Explore",
            f"/explore?{to_query(model, preset, found.scenario, extras)}",
            "button",
        )
    ]
    if len(pins) < MOST_OPTIONS and (pin := to_pin(model, option)) not in pins:
        tools.append(changes_address("Add it to the comparison", pin=[*pins, pin]))
    results = table(["Measure", "In the search", "On fresh futures"], rows, "figures found")
    mixing = html.P(
        "Only assessed areas were moved. Fish are taken to mix freely among them, so heavy fishing "
        "in one is not shown to wear that ground down.",
        className="caption",
    )
    tuned = "It is tuned to the fit alone. Add it to the comparison to try it in the other models."
    return [
        verdict,
        mixing if "effort_by_area" in objective.move else None,
        html.P(tuned, className="caption") if RULE_SETTINGS in objective.move else None,
        results,
        html.Div(tools, className="tools"),
    ]
