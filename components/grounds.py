"""What the numbers rest on: every input with its badge, the checks on the fit, the credit."""

from dash import html
from dash.development.base_component import Component

from models.appraisal import Appraisal
from models.figures import exact
from models.fishery import Fishery
from models.status import Input, Status

from .costs import amounts
from .glossary import TERMS, help_button
from .markup import notice, table
from .sentences import listed

_VERDICTS = {"pass": "✓ Passed", "warning": "! Warning", "failure": "✕ Failed"}
_LISTED_LEVERS = (
    "creep_percent",
    "process_error",
    "cap_used_percent",
    "displaced_percent",
    "target_percent",
    "limit_percent",
    "crew_share_percent",
    "price_flexibility",
    "cost_growth_percent",
    "discount_percent",
)


def badge(text: str) -> Component:
    kind = text.lower().replace(" ", "-")
    return html.Span(text, className=f"badge badge-{kind}", title=TERMS[text])


def reliability_notice(status: Status) -> Component | None:
    if status.reliable:
        return None
    reasons = " ".join(each.sentence for each in status.findings if each.verdict == "failure")
    return notice("Not reliable: do not base a decision on this.", [reasons], "failure")


def caution(fishery: Fishery) -> Component | None:
    return html.P(fishery.caution, className="story caution") if fishery.caution else None


def grounds(fishery: Fishery, status: Status) -> Component:
    """The parts that no lever but the story changes."""
    order = list(_VERDICTS)
    checks = [
        [
            html.Span(_VERDICTS[finding.verdict], className=f"verdict verdict-{finding.verdict}"),
            [finding.sentence, html.Em(f" {finding.remedy}")],
        ]
        for finding in sorted(status.findings, key=lambda each: -order.index(each.verdict))
    ]
    verdict = "The fit is reliable" if status.reliable else "The fit is not reliable"
    if status.reliable and any(finding.verdict == "warning" for finding in status.findings):
        verdict += ", with warnings"
    if not status.fitted:
        verdict = "Not checked against data"
    return html.Div(
        [
            *([html.H3(verdict), table([], checks, "checks")] if checks else []),
            *([html.H3("Bear in mind")] if fishery.caveats else []),
            html.Ul([html.Li(caveat) for caveat in fishery.caveats]),
            *([html.H3("Source"), html.P(fishery.credit)] if fishery.credit else []),
        ]
    )


def badge_key() -> Component:
    terms = ("Published", "Fitted", "Assumed", "Your setting")
    return html.Ul(
        [html.Li([badge(term), help_button(term)]) for term in terms], className="legend"
    )


def inputs_table(appraisal: Appraisal, levers: tuple[str, ...]) -> Component:
    today, scenario = appraisal.today, appraisal.scenario

    def basis(entry: Input) -> str:
        moved = entry.lever and getattr(scenario, entry.lever) != getattr(today, entry.lever)
        return "Your setting" if moved else entry.basis.title()

    entries = [
        *appraisal.status.inputs,
        *_season_inputs(appraisal),
        *_cost_inputs(appraisal),
        *(_lever_input(name, appraisal) for name in _LISTED_LEVERS if name in levers),
    ]
    return table([], [[each.label, each.value, badge(basis(each))] for each in entries], "inputs")


def _lever_input(name: str, appraisal: Appraisal) -> Input:
    lever, fishery = appraisal.scenario.levers()[name], appraisal.fishery
    value = f"{exact(getattr(appraisal.scenario, name))} {lever.unit}".replace(" %", "%")
    return Input(lever.label, value, fishery.basis_of(name), name)


def _season_inputs(appraisal: Appraisal) -> list[Input]:
    fishery: Fishery = appraisal.fishery
    fished = appraisal.in_season.sum(axis=1)
    shut = [
        month.title() for month, on in zip(fishery.season.months, fished, strict=True) if not on
    ]
    season = f"No fishing in {listed(shut)}" if shut else "All year"
    review = fishery.season.review_month.title()
    return [Input("Season", f"{season}; triggers judged from {review}", fishery.basis_of("season"))]


def _cost_inputs(appraisal: Appraisal) -> list[Input]:
    fishery = appraisal.fishery
    return [
        Input(amount.label, str(amount), fishery.basis_of(amount.cost), lever)
        for lever, amount in amounts(
            fishery, appraisal.scenario, appraisal.reference.effort_share
        ).items()
    ]
