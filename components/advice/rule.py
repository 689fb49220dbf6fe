"""The rule's arithmetic, its checks and its settings."""

from typing import Any

from dash import html
from dash.development.base_component import Component

from models.evaluation.advice import Advice

from ..charts.plotting import chart_card
from ..layout import provenance
from ..layout.markup import card, table
from ..words.advice import RuleInWords


def rule_cards(advice: Advice, rule: RuleInWords) -> list[Component | None]:
    chart = chart_card("rule", "The rule", "", "Harvest rule", footnote="The dot is the advice.")
    steps = card("How it is worked out", table([], rule.steps, "figures steps"))
    checks = card(
        "Are the new data what was expected?",
        provenance.checklist(advice.checks) if advice.checks else None,
        html.P(rule.untried) if rule.untried else None,
    )
    strategy = card(
        "The strategy",
        html.P(rule.about),
        table([], rule.settings, "figures narrow"),
    )
    return [
        html.Div([html.Div([steps, checks], className="stack"), chart], className="side-by-side"),
        html.Div([strategy, _index(rule.index_read)], className="side-by-side"),
    ]


def _index(index: dict[str, Any] | None) -> Component | None:
    if not index:
        return None
    figures = table(index["headings"], index["rows"], "figures narrow")
    return card("The index that it read", html.P(index["about"]), figures)
