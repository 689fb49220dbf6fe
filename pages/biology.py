"""`/data?from=lengths` starts a fishery from its lengths. `from=biology&edit=…` gives one sizes."""

from dataclasses import replace
from functools import partial
from typing import Any

from dash import ALL, Dash, Input, State, ctx, dcc, html, set_props
from dash.development.base_component import Component

from components.data import biology_form, data_form, path
from components.data.fit_step import fit_verdict
from components.layout.markup import card, link, remarks, slot
from components.stock import stock_panels
from models.address import to_query
from models.errors import InputError, SettingError
from models.evaluation.options import options_named, to_pin
from models.fishery import STATUS_QUO
from models.levers import as_text
from models.presets import build_scenario
from models.projection.retaining import TRIPS_TABLE
from services.jobs import Job
from services.reading import ReadOptions, roles_in_words
from services.reading.history import history_of
from services.reading.trips import read_trips
from services.results import long_work
from services.server import access, load
from services.sources import life_histories
from services.sources.life_histories import FIGURES, MARKS, RULES, UNIT, Given, LifeDraft
from services.storage import biology, fisheries
from services.storage.fields import FieldError, Fields

from . import parts, steps
from .forms import Reply, files_in, refusal, replies_to, reply, side_file
from .source import Form, Source

_TYPED = State({"field": ALL, "part": ALL}, "value")


def layout(name: str, editing: str) -> list[Any]:
    if name == "biology" and not editing:
        raise InputError("Open a fishery, and choose Add its biology on its Data page.")
    before = fisheries.open_fishery(editing).fishery if editing else None
    values = life_histories.fields_of(editing) if editing else {}
    has_lengths = bool(before and before.lengths)
    title, saving = "Start from lengths", "Save, and compare the first options"
    if before:
        title = f"Change {before.name}" if before.biology else f"The biology of {before.name}"
        saving = "Save" if before.saved else "Save as a copy"
    first = biology_form.lengths_card(has_lengths, not editing)
    if name == "biology":
        lengths = link("Add them too.", biology_form.address(editing, with_lengths=True))
        first = html.P(
            ["With its biology, you can try size limits, bag limits and a reserve. "]
            + (
                ["Have you measured lengths? ", lengths]
                if before and biology.can_take_lengths(before)
                else []
            )
        )
    kept = (
        "The present version is kept, and you can go back to it."
        if before and before.saved
        else None
    )
    about = html.Div([biology_form.name_field(values), html.P(kept, className="hint")])
    stores = ("trips", *(f"{name}-{end}" for end in ("kept", "read", "filled")))
    return [
        html.H1(title),
        first,
        biology_form.biology_card(
            values, has_lengths or name == "lengths", bool(before and before.biology)
        ),
        biology_form.rules_card(values),
        card(
            "How it stands",
            html.Div(className="stack", **slot("fit-result")),
            class_name="needs-table",
        ),
        data_form.saving_card(name, about, "Save it", saving),
        *(dcc.Store(id=each, data={}) for each in stores),
    ]


def _fill(fields: Fields) -> None:
    """Those of the form's boxes that the running callback was sent."""
    for box in ctx.states_list[-1]:
        if (name := data_form.path_of(box["id"])) in fields:
            value = fields[name]
            if not (isinstance(value, list) or (value is None and name in MARKS)):
                value = "" if value is None else as_text(value)
            set_props(box["id"], {"value": value if value is not None else "assumed"})


def take(given: Reply, kept: Reply, editing: str, typed: list[Any]) -> Reply:
    """A file that cannot be read leaves the form as it was. The example brings its own biology."""
    before, typed_now = (
        fisheries.open_fishery(editing).fishery if editing else None,
        parts.typed_fields(),
    )
    try:
        access.must_edit()
        options = ReadOptions.model_validate(given["options"])
        files = [*life_histories.example_files()]
        if "example" not in given:
            files = files_in(given)
        with load.heavy.turn():
            earlier = Given.of_json(kept)
            read, notes = earlier.with_files(files, options, bool(before and before.lengths))
        has_new_lengths = read.lengths is not earlier.lengths
        fields: Fields = {}
        if "example" in given:
            read, fields = Given(read.lengths, is_simulated=True), life_histories.example_fields()
        elif read.lengths and has_new_lengths and not (before and before.biology):
            if earlier.is_simulated:  # so that a real fishery is not given the example's biology
                fields = dict.fromkeys([*FIGURES, *MARKS]) | {life_histories.MONTHS: []}
                typed_now = {}
            if not typed_now.get("name"):
                fields["name"] = read.lengths.name
            if not LifeDraft(read, typed_now).is_begun:
                fields[UNIT] = read.lengths.unit
        draft = LifeDraft(read, typed_now | fields, editing)
        if draft.samples and draft.catches:
            last = int(draft.samples.years[-1])
            found = history_of(draft.catches, [file.name for file in files], options, last)
            notes += [roles_in_words(found.table), *found.notes]
    except InputError as error:
        return reply({"reading": refusal(error)})
    _fill(fields)
    set_props("lengths-kept", {"data": read.as_json()})
    said, choices = f"✓ Read {', '.join(file.name for file in files)}.", []
    if read.lengths and has_new_lengths:
        said += f" It has {biology_form.lengths_in_words(read.lengths.samples)}"
        choices = biology_form.choices_of(read.lengths.choices, vars(options))
    return reply({"reading": [html.P(said), remarks(notes), *choices]})


def fill_from_address(asked: dict[str, str], typed: list[Any]) -> None:
    """As the page on tags links here: `linf`, `k`, `m` and `unit`, all marked as `source` says."""
    given = [name for name in ("linf", "k", "m") if name in asked]
    mark = asked["source"] if asked.get("source") in ("fitted", "simulated") else "assumed"
    fields: Fields = {f"biology.{name}": asked[name][:20] for name in given}
    fields |= {f"basis.{name}": mark for name in given}
    _fill(fields | ({UNIT: asked["unit"]} if asked.get("unit") in ("cm", "mm", "in") else {}))


def read(form: Form) -> LifeDraft | None:
    given = Given.of_json(form.sent["given"])
    form.slots |= dict.fromkeys(("life", "trips"))
    try:
        if file := side_file(form.sent["trips"]):
            given = replace(given, trips=read_trips(file))
    except InputError as error:
        form.slots["trips"] = refusal(error)
    draft = LifeDraft(given, parts.typed_fields(), form.sent["editing"])
    if form.source.name == "lengths" and not (draft.samples or draft.before):
        return None
    form.stages.append("table")
    form.slots["length-unit"] = draft.unit
    _show_tables(draft, form)
    if not (draft.is_begun or form.sent.get("save")):
        form.slots["fit-result"] = html.P(
            "Give L∞ or the length at maturity, above.", className="hint"
        )
        return None
    form.slots["life"] = biology_form.life_in_use(draft.life)
    return draft


def _show_tables(draft: LifeDraft, form: Form) -> None:
    if draft.samples and form.source.name == "lengths":
        charts = biology_form.length_charts(draft.samples, draft.unit)
        form.slots["record-charts"] = charts.cards
        form.figures |= charts.figures
    saved = draft.before.tables.get(TRIPS_TABLE) if draft.before else None
    if trips := draft.given.trips:
        saved = {"fish": tuple(fish for _, fish in trips), "trips": tuple(trips.values())}
    if saved and not form.slots["trips"]:
        form.slots["trips"] = html.P(biology_form.trips_in_words(saved["fish"], saved["trips"]))


def estimate(draft: LifeDraft, form: Form) -> Job:
    """Lengths and an assessment by age are quick. Catches need their fit."""
    fishery = draft.fishery()
    return Job("", "done") if draft.is_ready else long_work.preparation(fishery)


def check(draft: LifeDraft, prepared: object, form: Form) -> list[Component | None]:
    with load.heavy.turn():
        model = fisheries.with_model(draft.fishery())
        scenario = build_scenario(model)
        charts = stock_panels.first_sight(model, scenario)
        evidence = model.assessment.evidence(scenario.optimum)
        lengths = evidence.by_length if evidence else None
        verdict = fit_verdict(model.status(scenario), scenario, charts.cards, lengths)
    form.figures |= charts.figures
    form.stages.append("fit")
    return [*verdict, remarks(draft.notes)]


def save(draft: LifeDraft, prepared: object, form: Form) -> str:
    if draft.editing and draft.before and draft.before.biology:
        return steps.save(draft, prepared, form)
    model = fisheries.open_fishery(draft.save())
    ours = [name for name in biology.OPTIONS if name in model.fishery.presets]
    pins = [("pin", to_pin(model, option)) for option in options_named(model, ours, {})[1:]]
    return f"/compare?{to_query(model, STATUS_QUO, build_scenario(model), pins)}"


def explain(error: InputError) -> Component:
    if isinstance(error, FieldError):
        return path.fault(str(error), error.path)
    if isinstance(error, SettingError) and f"levers.{error.key}" in RULES:
        return path.fault(str(error), f"levers.{error.key}")
    return refusal(error)


def _source(name: str, offer: str) -> Source[LifeDraft]:
    return Source(
        name,
        offer,
        partial(layout, name),
        read,
        estimate,
        check,
        save,
        verdict_slot="fit-result",
        example=life_histories.example_files,
        controls={
            "given": Input(f"{name}-kept", "data"),
            "trips": Input("trips", "data"),
            "fields": Input({"field": ALL, "part": "fit"}, "value"),
        },
        for_saving={"later_fields": State({"field": ALL, "part": "later"}, "value")},
        explain=explain,
    )


SOURCE = _source("lengths", "the lengths of the fish caught")
FOR_ANY_FISHERY = _source("biology", "")


def register(app: Dash) -> None:
    inputs = {
        "given": Input("lengths", "data"),
        "kept": State("lengths-kept", "data"),
        "editing": State("editing", "data"),
        "typed": _TYPED,
    }
    replies_to(app, "lengths-read", take, inputs, prevent_initial_call=True)
    for each in (SOURCE, FOR_ANY_FISHERY):
        inputs = {"asked": Input(f"{each.name}-asked", "data"), "typed": _TYPED}
        replies_to(app, f"{each.name}-filled", fill_from_address, inputs)
