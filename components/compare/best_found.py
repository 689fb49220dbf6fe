"""What "Find the best" found."""

from typing import Any

from dash import html

from models.address import to_query
from models.evaluation.comparison import Comparison
from models.evaluation.options import MOST_OPTIONS, Option, to_pin
from models.evaluation.search import LIMITS, RULE_SETTINGS, Found, Objective
from models.operating_model import OperatingModel

from ..layout.markup import link, notice, scrolling, table
from ..words import comparison_words as words
from ..words.option import decision_in_words, listed
from .comparison_tables import changes_address


def _what_binds(found: Found, objective: Objective) -> str:
    limits = [
        f"{LIMITS[name]} ({objective.limits[name]:,g}{'%' * (name != 'catch')})"
        for name in found.binding
    ]
    if not limits:
        return "None of your limits binds." * bool(objective.limits)
    verb = "limits that bind are" if len(limits) > 1 else "limit that binds is"
    return f"The {verb} {listed(limits)}."


def best_found(
    found: Found,
    objective: Objective,
    comparison: Comparison,
    model: OperatingModel,
    preset: str,
    pins: list[str],
    extras: Any,
) -> list[Any]:
    decision = listed(
        decision_in_words(
            found.scenario, comparison.fishery, in_full=True, yardstick=comparison.yardstick
        )
    )
    limited = list(objective.limits)
    usual = next((each for each in comparison.entries if each.is_status_quo), comparison.entries[0])
    also = ("over", "pressure_if_mixed", "catch", "effort", "boats", "profit", "stock")
    also_shown, binds = [m for m in also if m in comparison.measures], _what_binds(found, objective)
    rows = [
        [
            words.label(m, comparison),
            *(words.shown(m, s[m], comparison) for s in (found.scores, found.fresh_scores)),
            words.cell(m, usual, comparison) if m in comparison.measures else "",
        ]
        for m in dict.fromkeys([objective.aim, *limited, *also_shown])
    ]
    if not found.qualifies:
        lines = [f"The nearest is {decision}. {binds} Loosen a limit, or let more levers move."]
        verdict = notice(
            f"Nothing qualifies: none of {found.tried:,} options meets your limits.",
            lines,
            "failure",
        )
    elif objective.aim in ("npv", "profit") and found.scores[objective.aim] <= 0:
        least = f"The smallest loss is with {decision}"
        least = least if found.scores["effort"] else "Each loses more than not fishing at all"
        remedy = "Loosen it, or let" if found.binding else "The costs are what stop it. Let"
        lines = [f"{least}. {binds} {remedy} more levers move."]
        verdict = notice(f"Nothing pays within your limits, in {found.tried:,} options.", lines)
    elif not found.confirmed:
        lines = ["It broke a limit on fresh futures, so do not rely on it. Ask for more futures."]
        verdict = notice(f"The best of {found.tried:,} options is {decision}.", lines)
    else:
        held = " It keeps to your limits on fresh futures too, to within sampling error." * bool(
            limited
        )
        verdict = html.P(
            [html.Strong(f"The best of {found.tried:,} options is {decision}."), held, f" {binds}"]
        )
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
    results = table(
        ["Measure", "In the search", "On fresh futures", "Status quo"], rows, "figures found"
    )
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
        scrolling(results),
        html.Div(tools, className="tools"),
    ]
