"""`/data?from=stocks`: a mixed fishery, from what each fleet catches of each stock."""

from typing import Any

from dash import ALL, Dash, Input, State, ctx, dcc, html, set_props
from dash.development.base_component import Component

from components.data import data_form, mixed_form, path
from components.layout.markup import remarks
from models.errors import InputError
from services.jobs import Job
from services.reading import ReadOptions
from services.reading.fleets import FleetTable, read_fleets
from services.server import access, load
from services.sources import mixed
from services.sources.mixed import MixedDraft
from services.sources.saving import naming, pointed
from services.storage import fisheries
from services.storage.fields import Fields

from . import parts, steps
from .forms import Reply, files_in, refusal, replies_to, reply
from .source import Form, Source


def _rows(table: FleetTable, values: Fields, editing: str) -> tuple[list[Any], list[Any]]:
    stocks, fleets = mixed.keys_of(table)
    sources = mixed.sources_for(table, editing, with_saved=access.is_owner())
    return (
        mixed_form.stock_rows(table.record, table.units, stocks, sources, values),
        mixed_form.fleet_rows(table.record, table.units, fleets, values),
    )


def layout(editing: str) -> list[Any]:
    saved = MixedDraft.of_saved(editing) if editing else None
    values = saved.fields if saved else {}
    stocks, fleets = _rows(saved.table, values, editing) if saved else ([], [])
    name = data_form.text_field("name", "later", values, "Name of the fishery", withAsterisk=True)
    saving = "Save" if saved else "Save and explore"
    return [
        html.H1(f"Change {values['name']}" if saved else "Several stocks, caught together"),
        mixed_form.table_card(bool(saved)),
        mixed_form.stocks_card(values, stocks),
        mixed_form.fleets_card(values, fleets),
        data_form.saving_card("stocks", html.Div(name, className="fields"), "Save it", saving),
        *(dcc.Store(id=each, data={}) for each in ("stocks-kept", "stocks-read")),
    ]


def take(given: Reply, kept: Reply, editing: str, typed: list[Any]) -> Reply:
    """A file that cannot be read leaves the form as it was."""
    is_example, before = "example" in given, parts.typed_fields()
    try:
        access.must_edit()
        files = mixed.example_files() if is_example else files_in(given)
        saved = MixedDraft.of_saved(editing).table if editing else None
        with load.heavy.turn():
            table = read_fleets(files, ReadOptions.model_validate(given["options"]), saved)
    except InputError as error:
        return reply({"reading": refusal(error)})
    if kept.get("is_simulated") and not is_example:
        before = {}
    named = naming(table.name, table.units)
    for field, text in named.items():
        if text and not (field == "name" and before.get(field)):
            set_props(
                data_form.field_id(field, "later" if field == "name" else "fit"), {"value": text}
            )
    stocks, fleets = _rows(table, mixed.suggested(table, before), editing)
    set_props("stock-rows", {"children": stocks})
    set_props("fleet-rows", {"children": fleets})
    set_props("stocks-kept", {"data": {"table": table.model_dump(), "is_simulated": is_example}})
    said = f"✓ Read {', '.join(each.name for each in files)}: {mixed_form.in_words(table.record)}."
    return reply({"reading": [html.P(said), remarks(table.notes)]})


def read(form: Form) -> MixedDraft:
    kept, editing = form.sent["given"], form.sent["editing"]
    table = FleetTable.model_validate(kept["table"]) if kept else MixedDraft.of_saved(editing).table
    is_simulated = bool(kept.get("is_simulated"))
    draft = MixedDraft(table, parts.typed_fields(), is_simulated=is_simulated, editing=editing)
    charts = mixed_form.record_charts(table.record, draft.units)
    form.slots |= {"record-charts": charts.cards, **data_form.per_unit(draft.units)}
    form.figures |= charts.figures
    form.stages.append("table")
    return draft


def fit(draft: MixedDraft, form: Form) -> Job | None:
    """It starts when it is asked for, or at once for a table that was fitted before."""
    is_again = ctx.triggered_id == "stocks-ended" and form.sent["ended"]["restart"]
    return mixed.fitting(
        draft.fishery(), ctx.triggered_id == "fit" or is_again or not form.sent["given"]
    )


def check(draft: MixedDraft, unfitted: dict[str, str], form: Form) -> Component:
    draft.unfitted = unfitted
    fishery = draft.fishery()
    verdicts = mixed_form.verdicts(
        fisheries.with_model(fishery).outset.stocks, mixed.aims_of(fishery), unfitted
    )
    form.stages.append("fit")
    return verdicts


def save(draft: MixedDraft, unfitted: dict[str, str], form: Form) -> str:
    draft.unfitted = unfitted
    return steps.save(draft, unfitted, form)


def explain(error: InputError) -> Component:
    at_field = pointed(error)
    return path.fault(str(at_field), at_field.path)


SOURCE = Source(
    "stocks",
    "several stocks that are caught together",
    layout,
    read,
    estimate=fit,
    check=check,
    save=save,
    verdict_slot="fit-result",
    example=mixed.example_files,
    controls={"given": Input("stocks-kept", "data"), **steps.FIT_CONTROLS},
    for_saving={"later_fields": steps.LATER_CONTROLS["later_fields"]},
    explain=explain,
)


def register(app: Dash) -> None:
    inputs = {
        "given": Input("stocks", "data"),
        "kept": State("stocks-kept", "data"),
        "editing": State("editing", "data"),
        "typed": State({"field": ALL, "part": ALL}, "value"),
    }
    replies_to(app, "stocks-read", take, inputs, prevent_initial_call=True)
