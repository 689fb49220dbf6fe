"""The form's second step: where the estimates come from, and what the user already knows."""

from collections.abc import Mapping
from typing import Any

from dash import html
from dash.development.base_component import Component

from models.analyses.spr import LengthEstimate
from models.assessments.state_space.options import GROUPS, PRIOR_LABELS, PRIOR_MEDIANS
from models.assessments.status import Status
from models.scenario import Scenario

from ..layout import provenance
from ..layout.markup import attributes, button, card, fold, slot
from ..words import sentences
from .data_form import Values, choice_field, number_field

_CREEPS = {"none": "None", "proportional": "Estimate it", "additive": "Estimate it, in equal steps"}
_RESILIENCES = {
    "high": "High: prawns, sardines",
    "medium": "Medium: cod, most tunas",
    "low": "Low: long-lived reef fish",
    "very-low": "Very low: sharks, deep-sea fish",
}
_SOURCES = {
    "state-space": "Fit this table (state-space)",
    "annual": "Fit it by maximum likelihood",
    "accepted": "Use our accepted assessment",
}
_STARTS = {"estimated": "Not known", "unfished": "Unfished"}
_SHAPES = {"schaefer": "Schaefer", "fox": "Fox", "pella": "Pella-Tomlinson"}
_TIMINGS = {"start": "Start", "mid": "Middle"}
_FIXED = ("process_error", "index_error", "persistence")
_BELIEFS = {
    "0.15": "Very little: about 15%",
    "0.3": "Fished down: about 30%",
    "0.5": "About half",
    "0.75": "Most of it: about 75%",
}


def fit_step(values: Values) -> Component:
    def choice(name: str, label: str, choices: Mapping[str, str], **more: Any) -> Component:
        return choice_field(f"model.{name}", "fit", values, label, choices, **more)

    def number(name: str, label: str, example: str, **more: Any) -> Component:
        return number_field(
            f"model.{name}", "fit", values, label, placeholder=example, debounce=400, **more
        )

    fixed = {str(percent): f"{percent}% a year" for percent in (1, 2, 3, 5)}
    options = [
        choice("start", "In the first year, the stock was", _STARTS),
        choice("creep", "Past rise in fishing power", _CREEPS | fixed),
        choice(
            "resilience",
            "How fast it bounces back (a prior)",
            _RESILIENCES,
            placeholder="Not known",
        ),
        number("start_depletion", "Share of unfished in the first year", "such as 0.8"),
        choice("shape", "Shape of the curve", _SHAPES, placeholder="The usual one"),
        choice("timing", "When in the year the index is taken", _TIMINGS),
        number("q_break", "Gear or rules changed in", "a year, if they did"),
    ]
    animal = choice("group", "What kind of animal is it?", GROUPS, placeholder="Not known")
    left = "How much do you believe is left?"
    belief = choice_field("belief", "fit", values, left, _BELIEFS, placeholder="Choose one")
    questions = [
        choice("kind", "Where the estimates come from", _SOURCES),
        html.Div(animal, className="for-state-space"),
        html.Div(belief, className="for-state-space for-catches-alone"),
    ]
    choosing = button("Choose the assessment", data_pick_files="draws")
    accepted = [
        html.P(
            "Give a Stock Synthesis Report.sso, an FLStock .RData, a table at age, a JABBA .rdata "
            "or an ICES XML. Several by age are states of nature."
        ),
        html.P(
            "Or give a table of draws, with the columns r, K, p and biomass. p is 1 for Schaefer "
            "and 0 for Fox; or give m, as SPiCT does. The biomass is that at the start of "
            "the last year with a catch, in the unit of the catch."
        ),
        html.Div([choosing, html.Span(**slot("draws-name"))], className="tools"),
        html.Div(**slot("stand-in")),
    ]
    more = html.Div(options, className="fields")
    return card(
        "The animal, and its fit",
        html.Div(questions, className="fields"),
        fold("Tell it what you know (optional)", more, class_name="for-fitting"),
        _priors(values),
        html.Div(accepted, className="for-accepted"),
        *fit_button(),
    )


def fit_button() -> list[Component]:
    start = html.Button("Fit", id="fit", className="button chief")
    fit = html.Div(start, className="tools until-fit")
    return [fit, html.Div(className="stack", **slot("fit-result"))]


def fit_verdict(
    status: Status,
    scenario: Scenario,
    charts: list[Component],
    lengths: LengthEstimate | None = None,
) -> list[Component]:
    outcome = "failure" if not status.reliable else "pass" if status.is_borne_out else "warning"
    stock = sentences.status_sentence(status, scenario, True)
    if lengths:  # the stock level follows from it
        stock = f"{sentences.spr_sentence(lengths)} {stock}"
    return [
        html.H3(sentences.verdict(status), className=f"verdict verdict-{outcome}"),
        html.P(f"{stock} {sentences.fit_assumptions(status)}"),
        provenance.checklist([each for each in status.findings if each.verdict != "pass"]),
        html.Div(charts, className="panels"),
    ]


def _priors(values: Values) -> Component:
    def box(path: str, label: str, **more: Any) -> Component:
        return number_field(path, "fit", values, label, debounce=600, **more)

    def pair(name: str) -> Component:
        median = box(f"prior.{name}.median", f"Median of {PRIOR_LABELS[name]}")
        sd = box(f"prior.{name}.sd", "SD", **attributes(aria_label=f"SD of {PRIOR_LABELS[name]}"))
        return html.Div([median, sd], className="prior")

    pairs = [pair(name) for name in PRIOR_MEDIANS]
    fixed = [box(f"model.{n}", f"Fix the {n.replace('_', ' ')} at") for n in _FIXED]
    about = (
        "Each prior is lognormal, with its SD on the log scale: r of 0.3 with an SD of 0.5 is "
        "from 0.11 to 0.8. Creep's is normal. Leave a pair blank for the usual one."
    )
    return fold(
        "Set the priors yourself (for the scientist)",
        html.P(about),
        html.Div(pairs, className="priors"),
        html.Div(fixed, className="fields"),
        class_name="for-state-space",
    )
