"""`/stock`: what do we know about the stock, and can the fit be trusted?"""

from dataclasses import replace
from typing import Any

from dash import html
from dash.development.base_component import Component

from components.compare.comparison_tables import switch
from components.controls.fields import hypothesis_switch
from components.layout import provenance
from components.layout.markup import card, link, notice, slot
from components.stock import calibration_panels, per_recruit, posterior_panels, stock_panels
from components.stock.agreement import agreement_card
from components.stock.several import status_table
from components.words import sentences
from models.address import Request
from models.analyses.per_recruit.cohort import PerRecruit
from models.assessments.evidence import Evidence, Study
from models.assessments.status import Status
from models.basics.language import (
    noted,
)
from models.basics.names import within_a_sentence
from models.errors import InputError
from models.levers import Lever
from models.operating_model import OperatingModel
from models.presets import build_scenario
from services.results import long_work, runs
from services.server import access
from services.sources import drafts, periodic
from services.storage import fisheries

from .scenario_page import Answer, ScenarioPage, summary, when_done


def layout(model: OperatingModel, request: Request) -> list[Component]:
    notes = [
        html.P(className="creep", **slot("basis")),
        hypothesis_switch(model.status(request.scenario), request.scenario),
        provenance.caution(model.fishery),
    ]
    parts = [
        summary(notes),
        html.Div(**slot("stocks")) if model.fishery.stocks else None,
        html.Div(**slot("agreement")),
        html.Div(className="panels", **slot("state")),
        per_recruit.closure_card(dict(request.view)) if _per_recruit(model, request) else None,
        html.Div(**slot("opinions")),
        html.Div(**slot("checks")),
        html.Div(className="more-charts", **slot("fit")),
        html.Div(className="more-charts", **slot("learned")),
        html.Div(**slot("parameters")),
        html.Div(className="stack", **slot("study")),
    ]
    return [html.Div(parts, className="full-width stack result")]


def answer(model: OperatingModel, request: Request, hurry: bool) -> Answer:
    if model.fishery.stocks:
        return _of_several(model, request)
    return _of_one(model, request, _study(model))


def _of_several(model: OperatingModel, request: Request) -> Answer:
    """Every stock's status, and then the assessment of the one that is chosen."""
    status, members = model.status(request.scenario), model.assessment.members()
    names = {each.id: each.name for each in status.stocks if each.id in members}
    weakest = next(key for key, name in names.items() if name == status.subject)
    chosen = request.view["stock"] if request.view.get("stock") in names else weakest
    own = replace(request, scenario=build_scenario(members[chosen]))
    shown = _of_one(members[chosen], own, Answer({"study": None}, {}))
    named = replace(members[chosen].status(own.scenario), subject=within_a_sentence(names[chosen]))
    choice = html.Div([html.Span("Show below"), switch("stock", names, chosen)], className="tools")
    slots = {
        "headline": sentences.status_sentence(named, own.scenario, with_interval=True),
        "stocks": card("Each stock", status_table(status, model.fishery), choice),
    }
    return shown | Answer(slots, {})


def _of_one(model: OperatingModel, request: Request, study: Answer) -> Answer:
    scenario, status = request.scenario, model.status(request.scenario)
    state = stock_panels.state_of_stock(model, scenario)
    fit = stock_panels.fit_to_data(model, scenario)
    evidence = model.assessment.evidence(scenario.optimum)
    calibrated = calibration_panels.fits(evidence)
    learned = posterior_panels.what_was_learned(evidence, model.fishery.units)
    return (
        _closure(model, request)
        | _agreement(model, status, evidence)
        | Answer(
            slots={
                "reliability": provenance.reliability_notice(status),
                "headline": sentences.status_sentence(status, scenario, with_interval=True),
                "basis": " ".join(
                    [
                        f"{sentences.verdict(status)}: see the checks below.",
                        *(
                            sentences.cautions(status)
                            if status.benchmarks
                            else [sentences.fit_assumptions(status)]
                        ),
                    ]
                ),
                "state": state.cards,
                "checks": card(sentences.verdict(status), provenance.checklist(status.findings)),
                "opinions": stock_panels.opinions(
                    [model, *fisheries.other_opinions(model.fishery)]
                ),
                "fit": fit.cards + calibrated.cards,
                "parameters": calibration_panels.parameters_table(evidence),
                "learned": learned.cards,
                "study": study.slots["study"],
            },
            figures=state.figures
            | fit.figures
            | calibrated.figures
            | learned.figures
            | study.figures,
        )
    )


def _agreement(model: OperatingModel, status: Status, evidence: Evidence | None) -> Answer:
    """Or, where a curve stands in for an assessment that has ages, the way to have them."""
    if evidence and evidence.by_age and (own := status.benchmarks):
        shown, figures = agreement_card(
            evidence.by_age.agreement, status.findings, own.measure, own.unit, status.left_out
        )
        return Answer({"agreement": shown}, figures)
    offer = None
    for finding in (each for each in status.findings if each.check == "ages"):
        lines: list[Any] = [f"{finding.sentence} {finding.remedy}"]
        if access.may_edit() and drafts.can_be_edited(model.fishery):
            address = periodic.form_for(model.fishery)
            lines.append(link("Import the file again", address, "button chief"))
        offer = notice("Trynet can project this assessment by age.", lines)
    return Answer({"agreement": offer}, {})


def _per_recruit(model: OperatingModel, request: Request) -> PerRecruit | None:
    return model.fishery.per_recruit or model.status(request.scenario).per_recruit


def _closure(model: OperatingModel, request: Request) -> Answer:
    if not (stated := _per_recruit(model, request)):
        return Answer({}, {})
    groups = {"all": stated.cohorts} if stated.together else {}
    groups |= {each.name: (each,) for each in stated.cohorts}
    chosen = request.view["cohort"] if request.view.get("cohort") in groups else next(iter(groups))
    first, faults = groups[chosen][0], []

    def typed(key: str, usual: float, limits: tuple[float, float]) -> float:
        try:
            given = Lever("", "", "main", limits=limits).parse(request.view.get(key) or usual)
        except InputError as error:
            faults.append(notice(f"{per_recruit.BOXES[key]}: {error}", []))
            return usual
        return float(given or 0)

    oldest = min(each.max_age for each in groups[chosen])
    later = min(first.first_capture + 0.2 / first.natural_mortality, oldest)
    usual = stated.proposed_first_capture or round(later, 1)
    age = typed("first_capture", usual, (0, oldest))
    limit = request.scenario.fishing_mortality
    usual_f = limit if isinstance(limit, float) and limit >= 0.001 else first.fishing_mortality
    fishing = typed("cohort_f", usual_f, (0.001, 50))
    verdict = runs.closure_verdict(groups[chosen], age, fishing)
    charts = per_recruit.charts(verdict)
    name = stated.proposal if stated.proposal and age == usual else "Sparing the young"
    rough = (
        f"The spreads of mortality ({first.mortality_cv:.0%}) and growth ({first.growth_cv:.0%}) "
        "are assumed. F is taken to stay the same with the closure."
    )
    slots = {
        "closure-verdict": [
            switch("cohort", {key: key.capitalize() for key in groups}, chosen),
            html.P(per_recruit.in_a_sentence(verdict, name)),
        ],
        "closure-detail": [
            *faults,
            html.Div(charts.cards, className="panels"),
            per_recruit.points_table(verdict),
            html.P(f"{stated.note} {rough}", className="caption"),
        ],
    }
    return Answer(slots, charts.figures)


def _study(model: OperatingModel) -> Answer:
    def show(study: Study) -> Answer:
        units = model.fishery.units
        profiles = stock_panels.profiles(study, units)
        parts = [
            posterior_panels.shifts_table(study.shifts, units),
            posterior_panels.opinions_table(study.opinions, units),
            html.Div(profiles.cards, className="panels") if profiles.cards else None,
            stock_panels.candidates_table(study, units),
        ]
        return Answer({"study": parts}, profiles.figures)

    if not model.assessment.study:
        return Answer({"study": None}, {})
    return when_done(lambda: long_work.study(model.fishery), show, "study")


def _lacks(model: OperatingModel) -> str:
    return "a stock that is assessed" if model.fishery.holds_every_stock else ""


PAGE = ScenarioPage(noted("Stock"), layout, answer, _lacks, frame="full-page")
