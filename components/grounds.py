"""What the numbers rest on: every input with its badge, the checks on the fit, the credit."""

from collections.abc import Iterable

from dash import html
from dash.development.base_component import Component

from models.figures import exact
from models.fishery import Fishery
from models.presets import build_scenario
from models.scenario import Scenario
from models.status import Finding, Input, Status
from models.stock_model import StockModel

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


def verdict(status: Status) -> str:
    if not status.reliable:
        return "The fit is not reliable"
    if not status.fitted:
        return "Not checked against data"
    warned = any(finding.verdict == "warning" for finding in status.findings)
    return "The fit is reliable" + ", with warnings" * warned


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


def provenance(fishery: Fishery) -> list[Component]:
    return [
        *([html.H3("Bear in mind")] if fishery.caveats else []),
        html.Ul([html.Li(caveat) for caveat in fishery.caveats]),
        *([html.H3("Source"), html.P(fishery.credit)] if fishery.credit else []),
    ]


def grounds(fishery: Fishery, status: Status) -> Component:
    """The parts that no lever but the story changes."""
    return html.Div([html.H3(verdict(status)), checklist(status.findings), *provenance(fishery)])


def badge_key(fishery: Fishery) -> Component:
    terms = ("Your data" if fishery.saved else "Published", "Fitted", "Assumed", "Your setting")
    return html.Ul(
        [html.Li([badge(term), help_button(term)]) for term in terms], className="legend"
    )


def inputs_table(model: StockModel, scenario: Scenario) -> Component:
    fishery, today = model.fishery, build_scenario(model)

    def basis(entry: Input) -> str:
        moved = entry.lever and getattr(scenario, entry.lever) != getattr(today, entry.lever)
        return (
            "Your setting"
            if moved
            else "Your data"
            if entry.basis == "yours"
            else entry.basis.title()
        )

    costs = amounts(fishery, scenario, model.reference_points(scenario).effort_share)
    entries = [
        *model.status(scenario).inputs,
        _season_input(model),
        *(Input(a.label, str(a), fishery.basis_of(a.cost), lever) for lever, a in costs.items()),
        *(_lever_input(name, fishery, scenario) for name in _LISTED_LEVERS if name in model.levers),
    ]
    return table([], [[each.label, each.value, badge(basis(each))] for each in entries], "inputs")


def _lever_input(name: str, fishery: Fishery, scenario: Scenario) -> Input:
    lever = scenario.levers()[name]
    value = f"{exact(getattr(scenario, name))} {lever.unit}".replace(" %", "%")
    return Input(lever.label, value, fishery.basis_of(name), name)


def _season_input(model: StockModel) -> Input:
    season, fished = model.fishery.season, model.in_season.sum(axis=1)
    shut = [month.title() for month, on in zip(season.months, fished, strict=True) if not on]
    words = f"No fishing in {listed(shut)}" if shut else "All year"
    words += f"; triggers judged from {season.review_month.title()}"
    if season.open_until:
        words += f", and always open to the end of {season.open_until.title()}"
    return Input("Season", words, model.fishery.basis_of("season"))
