"""`/data?from=periods`: a short-lived fishery, from its catch and effort by month or by week."""

from functools import partial
from typing import Any

from dash import ALL, Dash, Input, State, ctx, html, set_props

from components.data import data_form, later_steps, path, periods_form
from components.layout.markup import failure
from models.errors import InputError
from models.levers import as_text
from services.jobs import Job
from services.server import access
from services.sources import periodic
from services.sources.periodic import PeriodsDraft

from . import parts, steps
from .forms import Reply, files_in, replies_to, reply, side_file
from .source import Form, Source


def layout(editing: str) -> list[Any]:
    values = periodic.fields_of_saved(editing) if editing else {}
    kinds = (periodic.CARRIES_OVER, periodic.NEW_EACH_SEASON)
    titled = {
        "Data": periods_form.data_step(values, bool(editing)),
        "The animal": [periods_form.animal_step(values, kinds)],
        "Zones and sectors": periods_form.parts_step(values),
        "Money": [periods_form.money_step(values)],
        "The aims": [periods_form.aims_step(values)],
        "Check": [later_steps.check_step(bool(editing), "periods")],
    }
    made = PeriodsDraft(None, values, editing=editing).made() if editing else {}
    stores = ("periods-read", "periods-kept", "periods-reviewed")
    return [
        html.H1(f"Change {values['name']}" if editing else "Start from months or weeks"),
        *path.path(titled),
        *steps.stores({"made": made, "saved": values}, *stores),
    ]


def _draft(given: Reply, editing: str, drawing: Reply | None = None) -> PeriodsDraft:
    access.must_edit()
    file = None
    if given:
        file = periodic.example(given["which"]) if "example" in given else files_in(given)[0]
    return PeriodsDraft(file, parts.typed_fields(), editing=editing, map=side_file(drawing))


def take(given: Reply, recorded: Reply, editing: str, typed: list[Any]) -> Reply:
    """A file that cannot be read leaves the form as it was. An example brings its own figures."""
    try:
        draft = _draft(given, editing)
        made, years = draft.made(), periods_form.yearly_totals(draft.rows).years
    except InputError as error:
        return reply({"reading": failure(error)})
    fields = {} if editing else draft.suggested()
    fields |= periodic.EXAMPLE_FIELDS.get(given.get("which", ""), {})
    for box in ctx.states_list[-1]:
        if (name := data_form.path_of(box["id"])) in fields:
            set_props(box["id"], {"value": as_text(fields[name])})
    set_props("recorded", {"data": recorded | {"made": made}})
    set_props("periods-kept", {"data": given})
    assert draft.file
    said = [f"✓ Read {draft.file.name}.", *draft.notes, f"It runs from {years[0]} to {years[-1]}."]
    return reply({"reading": html.P(" ".join(said))})


def read(form: Form) -> PeriodsDraft:
    draft = _draft(form.sent["given"], form.sent["editing"], form.sent.get("map"))
    totals = periods_form.yearly_totals(draft.rows)
    steps.show_record(form, totals, draft.units, draft.fields["model.kind"])
    return draft


def fit(draft: PeriodsDraft, form: Form) -> Job | None:
    """The animal's boxes start blank, which is no fault until a fit or a save is asked for."""
    try:
        return steps.fit(draft, form)
    except InputError:
        if form.sent["fit"] or form.sent.get("save"):
            raise
        return None


SOURCE = Source(
    "periods",
    "a short-lived stock's months or weeks",
    layout,
    read,
    estimate=fit,
    check=steps.check,
    save=steps.save,
    verdict_slot="fit-result",
    example=periodic.example_files,
    controls={"given": Input("periods-kept", "data"), **steps.FIT_CONTROLS},
    for_saving=steps.LATER_CONTROLS,
    explain=partial(steps.fault, periodic.NUMBERS),
)


def register(app: Dash) -> None:
    steps.register(app, SOURCE)
    inputs = {
        "given": Input("periods", "data"),
        "recorded": State("recorded", "data"),
        "editing": State("editing", "data"),
        "typed": State({"field": ALL, "part": ALL}, "value"),
    }
    replies_to(app, "periods-read", take, inputs, prevent_initial_call=True)
