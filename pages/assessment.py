"""On `/data`: the fields that follow from a group's own assessment, and the verdict on it."""

from contextlib import suppress
from typing import Any

from dash import ALL, Dash, Input, Output, State, html, set_props
from dash.development.base_component import Component

from components.data import assessment, data_form, later_steps
from components.layout.markup import attributes, notice
from models.errors import InputError
from services.reading import Question
from services.server import access
from services.sources import assessments, drafts
from services.sources.assessments import Accepted
from services.sources.drafts import Draft
from services.storage import divisions, fisheries

from . import parts, steps
from .forms import Reply, files_in
from .source import Form

STORES = ("draws", "draws-answer")


def given_in(draws: Reply | None) -> dict[str, Any]:
    """What a Draft takes from the store of the assessment's files."""
    if not draws:
        return {}
    return {"draws": tuple(files_in(draws)), "stock": draws["options"].get("stock")}


def explain(error: InputError) -> Component:
    if isinstance(error, Question) and all("stock" in each for each in error.answers.values()):
        asked = data_form.question(error.question, error.answers)
        return html.Div(asked, **attributes(data_answers_to="draws-answer"))
    return steps.fault(drafts.NUMBERS, error)


def show(draft: Draft, form: Form) -> None:
    """At once, since nothing is fitted."""
    if not (accepted := draft.accepted):
        return
    if accepted.is_by_age:
        form.stages.append("ages")
    if len(draft.table.columns) > 1:  # otherwise a new file brings its own catches
        form.stages.append("own-table")
    try:
        made = accepted.parts(draft.fields)
        if accepted.is_by_age:
            model = fisheries.with_model(draft.fishery())
            slots, figures = assessment.verdict(model, assessments.left_out(model.fishery))
            form.slots |= slots
            form.figures |= figures
        elif made and made.notes:
            said = notice("It is not projected by age.", made.notes, "question")
            form.slots |= {"agreement": said, "stand-in": said}
    except InputError as error:
        form.slots["agreement"] = explain(error)


def fields(draws: Reply, editing: str) -> tuple[list[Component], list[Reply]]:
    """Filled afresh for each file, so that one stock's points are never taken for another's."""
    with suppress(InputError):  # the form shows it
        access.must_edit()
        given = given_in(draws)
        saved = fisheries.locate(editing).settings() if editing else {}
        accepted = Accepted(given.get("draws", ()), given.get("stock"), saved, has_zones=False)
        if accepted.is_by_age:
            return _fields_of(accepted)
    return [], []


def _fields_of(accepted: Accepted) -> tuple[list[Component], list[Reply]]:
    try:
        values, model = accepted.fields(), accepted.model({})
    except InputError:  # other ages or years may mend it
        return assessment.averaging_fields({}) if accepted.is_averaged else [], []
    measure, own = model.get("measure", "spawning biomass"), assessments.own_points(model)
    shown = assessment.reference_fields(values, own, measure)
    if accepted.is_averaged:
        shown += assessment.averaging_fields(values)
    if len(states := model["states"]) > 1:
        names = {
            assessments.weight_path(place): each.get("name", f"state {place + 1}")
            for place, each in enumerate(states)
        }
        shown += assessment.weight_fields(values, names)
    return shown, accepted.fleets({})


def fleet_costs(fleets: list[Reply], sectors: str, recorded: Reply, typed: list[Any]) -> Any:
    values, made = recorded.get("saved", {}) | parts.typed_fields(), recorded.get("made", {})
    are_sectors = divisions.with_fleets(made, values, fleets) != made
    return later_steps.fleet_costs(fleets if are_sectors else [], values)


def answer(chosen: Reply, draws: Reply) -> None:
    set_props("draws", {"data": draws | {"options": {"stock": chosen["stock"]}}})


def register(app: Dash) -> None:
    app.callback(
        Output("assessment-fields", "children"),
        Output("fleets", "data"),
        Input("draws", "data"),
        State("editing", "data"),
    )(fields)
    app.callback(
        Output("fleet-costs", "children"),
        Input("fleets", "data"),
        Input(data_form.field_id(divisions.SECTORS, "later"), "value"),
        Input("recorded", "data"),
        State({"field": ALL, "part": "later"}, "value"),
    )(fleet_costs)
    asked = (Input("draws-answer", "data"), State("draws", "data"))
    app.callback(*asked, prevent_initial_call=True)(answer)
