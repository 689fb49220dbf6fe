"""What assets/rule.js needs to draw the chosen rule, and to offer its own levers."""

import json
from typing import Any

from dash import html
from dash.development.base_component import Component

from models.evaluation.advice import advise
from models.evaluation.yardstick import Yardstick
from models.features import MEASURED_LENGTHS
from models.levers import LeverValue
from models.operating_model import OperatingModel
from models.projection.strategies import managers_of
from models.scenario import Scenario

from ..charts.plotting import values
from ..layout.markup import attributes, in_english, slot
from ..words import advice as words

_SHARED = ("max_change_percent", "min_change_percent", "last_limit", "review_every_years")


def rule_editor() -> Component:
    return html.Div(
        [html.Div(className="timeline rule"), html.Div(hidden=True, **slot("rule"))], **in_english()
    )


def rule_facts(model: OperatingModel, scenario: Scenario) -> Component | None:
    if scenario.rule == "fixed":
        return None
    managers, advice, fishery = managers_of(model, scenario), advise(model, scenario), model.fishery
    rule, levers = managers.rule, scenario.levers()
    usual: dict[str, LeverValue] = {
        name: each.usual(managers.start) for name, each in rule.levers.items()
    }
    usual["rule_reads"], usual["last_limit"] = rule.reads, advice.last_limit
    usual["min_change_percent"] = rule.least_change or None
    usual["max_change_percent"] = rule.most_change and "−{:g}, +{:g}".format(*rule.most_change)
    names = [*["rule_reads"] * rule.reads_either, *rule.levers, *_SHARED]
    if model.has(MEASURED_LENGTHS) and vars(scenario)["rfb_length_ratio"] is None:
        names = [name for name in names if name != "rfb_length_ratio"]  # the lengths give it
    told = Yardstick.of(model.status(scenario), scenario)
    if told.own and told.own.has_ices_points and scenario.rule == "ices-msy":
        points = {"ices_limit": told.own.blim, "ices_trigger": told.own.btrigger}
        usual |= {name: at and at / told.own.msy_level for name, at in points.items()}

    def field(name: str) -> dict[str, Any]:
        lever, choices = levers[name], dict(levers[name].choices)
        if name == "assessment" and not (advice.reads_stock and model.assessment.refit(scenario)):
            choices = {key: text for key, text in choices.items() if key != "refit"}
        unit = f"{{{advice.kind}}}" if name == "last_limit" else lever.unit
        scale, unit = told.scale_of(words.unit_of(unit, fishery, advice.index_unit))
        value = usual.get(name)
        return {
            "name": name,
            "label": lever.label,
            "help": lever.help,
            "unit": unit,
            "scale": scale,
            "usual": words.value_in_words(value * scale if isinstance(value, float) else value),
            "limits": lever.limits,
            "whole": lever.whole,
            "optional": lever.optional,
            "choices": list(choices.items()),
        }

    facts = {
        "rule": scenario.rule,
        "about": rule.about + f" Source: {rule.source}." * bool(rule.source),
        "fields": [field(n) for n in (*names, "assessment") if levers[n].control != "points"],
        "table": usual.get("rule_table"),
        "line": [*map(values, advice.line)],
        "today": [advice.indicator, advice.before_change_limit],
        "axes": words.axes(advice, fishery, told),
        "scale": words.indicator_scale(advice, told),
        "now": f"For {advice.year} it gives {words.limits_in_words(advice, fishery)}.",
    }
    return html.Span(**attributes(data_rule=json.dumps(facts)))
