"""What the numbers rest on: every input with its badge, the checks on the fit, the credit."""

from collections.abc import Iterable

from dash import html
from dash.development.base_component import Component

from models.assessments.status import Finding, Status
from models.basics.language import (
    say,
    translated,
)
from models.fishery import Fishery
from models.operating_model import OperatingModel
from models.scenario import Scenario

from ..words.glossary import TERMS
from ..words.inputs import input_rows
from ..words.sentences import verdict
from .markup import help_button, notice, table, written_once

_VERDICTS = {"pass": "✓ Passed", "warning": "! Warning", "failure": "✕ Failed"}


def badge(text: str) -> Component:
    kind = text.lower().replace(" ", "-")
    return html.Span(text, className=f"badge badge-{kind}", title=TERMS[text])


def reliability_notice(status: Status) -> Component | None:
    if status.reliable:
        return None
    reasons = " ".join(translated(e.sentence) for e in status.findings if e.verdict == "failure")
    return notice(say("Not reliable: do not base a decision on this."), [reasons], "failure")


def caution(fishery: Fishery) -> Component | None:
    said = translated(fishery.caution)
    return html.P(said, className="story caution") if said else None


def checklist(findings: Iterable[Finding]) -> Component:
    """The worst first."""
    order = list(_VERDICTS)
    checks = [
        [
            html.Span(_VERDICTS[finding.verdict], className=f"verdict verdict-{finding.verdict}"),
            [finding.sentence, html.Em(f" {finding.remedy}")],
        ]
        for finding in sorted(findings, key=lambda each: -order.index(each.verdict))
    ]
    return table([], checks, "checks")


def sources(fishery: Fishery) -> list[Component]:
    return [
        *([html.H3("Bear in mind")] if fishery.caveats else []),
        html.Ul([html.Li(caveat) for caveat in fishery.caveats]),
        *([html.H3("Source"), html.P(fishery.credit)] if fishery.credit else []),
    ]


def priors(status: Status) -> Component | None:
    said = [html.H3("Taken as given"), *(html.P(each) for each in status.priors)]
    return html.Div(said, className="priors") if status.priors else None


def checks_and_sources(fishery: Fishery, status: Status) -> Component:
    """The parts that no lever but `optimum` changes."""
    checks = written_once(checklist, tuple(status.findings))
    return html.Div([html.H3(verdict(status)), checks, *sources(fishery)])


def badge_key(fishery: Fishery) -> Component:
    source = "Simulated" if fishery.simulated else "Your data" if fishery.saved else "Published"
    terms = (source, "Fitted", "Assumed", "Your setting")
    return html.Ul(
        [html.Li([badge(term), help_button(term)]) for term in terms], className="legend"
    )


def inputs_table(model: OperatingModel, scenario: Scenario) -> str:
    return written_once(_badged, tuple(input_rows(model, scenario)))


def _badged(rows: Iterable[tuple[str, str, str]]) -> Component:
    return table([], [[label, value, badge(basis)] for label, value, basis in rows], "inputs")
