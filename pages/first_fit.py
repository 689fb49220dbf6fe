"""A fit that a form has asked for: its progress, and then its verdict."""

from dash import html

from components.layout import provenance
from components.layout.progress import Then, progress
from components.stock import stock_panels
from components.words import sentences
from models.fishery import Fishery
from models.presets import build_scenario
from services.results import long_work
from services.storage import fisheries

from .scenario_page import Answer


def first_fit(fishery: Fishery, start: bool, then: Then = "job") -> tuple[str, Answer]:
    """The stage that the fit has reached, and what to show of it."""
    model = fisheries.with_model(fishery)
    job = (long_work.preparation if start else long_work.preparation_so_far)(fishery)
    if job is None or job.state != "done":
        news = progress(job.id, job.state, job.doing, then) if job else None
        return "job" if job else "", Answer({"fit-result": news}, {})
    scenario = build_scenario(model)
    status, charts = model.status(scenario), stock_panels.first_sight(model, scenario)
    raised = [finding for finding in status.findings if finding.verdict != "pass"]
    tested = status.fitted and not status.rests_on_belief
    outcome = "failure" if not status.reliable else "pass" if tested else "warning"
    result = [
        html.H3(sentences.verdict(status), className=f"verdict verdict-{outcome}"),
        html.P(
            " ".join(
                [
                    sentences.status_sentence(status, scenario, True),
                    sentences.fit_assumptions(status),
                ]
            )
        ),
        provenance.checklist(raised),
        html.Div(charts.cards, className="panels"),
    ]
    return "fit", Answer({"fit-result": result}, charts.figures)
