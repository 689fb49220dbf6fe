"""`/data?from=periods`: a short-lived fishery, from its catch and effort by month or by week."""

from typing import Any

from dash import (
    ALL,
    ClientsideFunction,
    Dash,
    Input,
    Output,
    State,
    ctx,
    dcc,
    html,
    no_update,
    set_props,
)
from dash.development.base_component import Component

from components.data import data_form, later_steps, path, periods_form, records
from components.data.periods_form import PART
from components.layout.header import header
from components.layout.markup import notice, slot
from models.errors import InputError
from models.levers import as_text
from services.server import access
from services.sources import periodic
from services.sources.periodic import PeriodsDraft

from . import finishing, parts
from .first_fit import first_fit
from .forms import Reply, files_in, reply

_REPLIES = ("periods-read", "periods-checked", "periods-reviewed", "periods-saved")
_EMPTY_STORES = ("periods", "periods-kept", "periods-ended", "map", "review", *_REPLIES)


def layout(editing: str = "") -> list[Component]:
    access.must_edit()
    values = periodic.fields_of_saved(editing) if editing else {}
    kinds = (periodic.CARRIES_OVER, periodic.NEW_EACH_SEASON)
    steps = {
        "Data": periods_form.data_step(values, bool(editing)),
        "The animal": [periods_form.animal_step(values, kinds)],
        "Zones and sectors": periods_form.parts_step(values),
        "Money": [periods_form.money_step(values)],
        "The aims": [periods_form.aims_step(values)],
        "Check": [later_steps.check_step(bool(editing), "periods-save")],
    }
    contents = [
        html.H1(f"Change {values['name']}" if editing else "Start from months or weeks"),
        *path.path(steps),
        html.Div(hidden=True, **slot("stage")),
    ]
    made = PeriodsDraft(None, values, editing=editing).made() if editing else {}
    stores: dict[str, Any] = {"editing": editing, "recorded": {"made": made, "saved": values}}
    stores |= {name: {} for name in _EMPTY_STORES}
    return [
        header(),
        html.Main(contents, className="adding stack"),
        *(dcc.Store(id=name, data=data) for name, data in stores.items()),
    ]


def _draft(given: Reply, editing: str, drawing: Reply | None = None) -> PeriodsDraft:
    access.must_edit()
    file = None
    if given:
        file = periodic.example(given["which"]) if "example" in given else files_in(given)[0]
    return PeriodsDraft(file, parts.typed_fields(), editing=editing, map=parts.map_in(drawing))


def read(given: Reply, recorded: Reply, editing: str, typed: list[Any]) -> list[Any]:
    """A file that cannot be read leaves the form as it was. An example brings its own figures."""
    try:
        draft = _draft(given, editing)
        made, years = draft.made(), periods_form.yearly_totals(draft.rows).years
    except InputError as error:
        return [reply({"reading": notice(str(error), [], "failure")}), no_update]
    fields = {} if editing else draft.suggested()
    fields |= periodic.EXAMPLE_FIELDS.get(given.get("which", ""), {})
    for box in ctx.states_list[-1]:
        if (name := data_form.path_of(box["id"])) in fields:
            set_props(box["id"], {"value": as_text(fields[name])})
    set_props("recorded", {"data": recorded | {"made": made}})
    assert draft.file
    said = [f"✓ Read {draft.file.name}.", *draft.notes, f"It runs from {years[0]} to {years[-1]}."]
    return [reply({"reading": html.P(" ".join(said))}), given]


def check(given: Reply, ended: Reply, clicks: int, typed: list[Any], editing: str) -> Any:
    """Shows the form as far as it is sound: the table's charts, and then the fit."""
    if not (given or editing):
        return no_update
    slots: dict[str, Any] = dict.fromkeys(["fit-result", "save-problem"])
    stages, figures = ["history", parts.typed_fields()["model.kind"]], {}
    asked = ctx.triggered_id == "periods-fit" or (
        ctx.triggered_id == "periods-ended" and ended["restart"]
    )
    try:
        draft = _draft(given, editing)
        charts = records.record_charts(periods_form.yearly_totals(draft.rows), draft.units)
        slots |= {"record-charts": charts.cards, **data_form.per_unit(draft.units)}
        figures = charts.figures
        stage, fit = first_fit(draft.fishery(), asked, "periods")
        stages, slots, figures = [*stages, stage], slots | fit.slots, figures | fit.figures
    except InputError as error:
        slots["fit-result"] = finishing.fault(error, periodic.NUMBERS) if clicks else None
    return reply(slots | {"stage": [html.I(className=f"has-{each}") for each in stages]}, figures)


def review(asked: Reply, checked: Reply, *form: Any) -> Any:
    if not asked:
        return no_update
    return finishing.review(lambda: _draft(*form[:3]), periodic.NUMBERS, "periods")


def save(clicks: int, *form: Any) -> Reply:
    return finishing.save(lambda: _draft(*form[:3]), periodic.NUMBERS)


def register(app: Dash) -> None:
    editing, fields = State("editing", "data"), State({"field": ALL, "part": ALL}, "value")
    form = [State("periods-kept", "data"), editing, State("map", "data"), fields]
    app.callback(
        Output("periods-read", "data"),
        Output("periods-kept", "data"),
        Input("periods", "data"),
        State("recorded", "data"),
        editing,
        fields,
        prevent_initial_call=True,
    )(read)
    app.callback(
        Output("periods-checked", "data"),
        Input("periods-kept", "data"),
        Input("periods-ended", "data"),
        Input("periods-fit", "n_clicks"),
        Input({"field": ALL, "part": PART}, "value"),
        editing,
    )(check)
    finishing.register(app, "periods", "periods-save", form, review, save)
    for store in _REPLIES:
        app.clientside_callback(ClientsideFunction("navigation", "follow"), Input(store, "data"))
