"""The stages of a Source whose form is a path of steps: its fit, its last check, and saving it."""

from functools import partial
from typing import Any

from dash import ALL, Dash, Input, State, ctx, dcc, no_update
from dash.development.base_component import Component

from components.data import data_form, later_steps, path, records
from components.data.fit_step import fit_verdict
from components.layout.progress import progress
from components.stock import stock_panels
from models.errors import InputError
from models.fishery import Units
from models.history import History
from models.presets import build_scenario
from services.jobs import Job
from services.results import long_work
from services.server import access
from services.sources.saving import Unsaved, pointed
from services.storage import fisheries

from .forms import Reply, replies_to, reply
from .source import Form, Source

FIT_CONTROLS = {
    "fit": Input("fit", "n_clicks"),
    "fit_fields": Input({"field": ALL, "part": "fit"}, "value"),
}
LATER_CONTROLS = {
    "map": State("map", "data"),
    "later_fields": State({"field": ALL, "part": "later"}, "value"),
}
_READY = Job("", "done")


def stores(recorded: Reply, *own: str) -> list[Component]:
    empty = (dcc.Store(id=name, data={}) for name in ("map", "review", *own))
    return [dcc.Store(id="recorded", data=recorded), dcc.Store(id="fleets", data=[]), *empty]


def show_record(form: Form, history: History, units: Units, kind: str) -> None:
    charts = records.record_charts(history, units)
    form.slots |= {"record-charts": charts.cards, **data_form.per_unit(units)}
    form.figures |= charts.figures
    form.stages += ["history", kind]
    if history.has_effort:
        form.stages.append("effort")


def fit(draft: Unsaved, form: Form) -> Job | None:
    """It starts only when it is asked for."""
    fishery = draft.fishery()
    fisheries.with_model(fishery)  # so that what cannot be fitted is told at once, without a job
    if draft.is_ready:
        return _READY
    has_ended = ctx.triggered_id == f"{form.source.name}-ended"
    if ctx.triggered_id == "fit" or (has_ended and form.sent["ended"]["restart"]):
        return long_work.preparation(fishery)
    return long_work.preparation_so_far(fishery)


def check(draft: Unsaved, prepared: object, form: Form) -> list[Component]:
    if draft.is_ready:  # its verdict stands beside its file
        form.stages.append("fit")
        return []
    model = fisheries.with_model(draft.fishery())
    scenario = build_scenario(model)
    charts = stock_panels.first_sight(model, scenario)
    form.figures |= charts.figures
    form.stages.append("fit")
    return fit_verdict(model.status(scenario), scenario, charts.cards)


def save(draft: Unsaved, prepared: object, form: Form) -> str:
    saved = draft.save()
    if not draft.editing:
        return f"/explore?fishery={saved}"
    original = fisheries.locate(draft.editing).id
    if saved == original:
        return f"/data?fishery={saved}"
    return f"/data?fishery={saved}&copy_of={original}"


def fault(numbers: tuple[str, ...], error: InputError) -> Component:
    """`numbers` are the form's own numeric fields."""
    at_field = pointed(error, *numbers)
    return path.fault(str(at_field), at_field.path)


def review(source: Source[Any], **sent: Any) -> Any:
    """Once the last step has been opened, and again when its fit has ended."""
    try:
        access.must_edit()
        draft = source.read(Form(source, sent)) if sent["asked"] else None
        if draft is None:
            return no_update
        fishery = draft.whole()
        job = _READY if draft.is_ready else long_work.preparation_so_far(draft.fishery())
        if job is None:
            shown: Any = "Starting the fit…"
        elif job.state == "done":
            shown = later_steps.review(fisheries.with_model(fishery))
        else:
            shown = progress(job.id, job.state, job.doing, source.name)
    except InputError as error:
        shown = source.explain(error)
    return reply({"review": shown, "save-problem": None})


def register(app: Dash, source: Source[Any]) -> None:
    """The form has the store NAME-reviewed."""
    inputs = {"asked": Input("review", "data"), "shown": Input(f"{source.name}-shown", "data")}
    replies_to(
        app,
        f"{source.name}-reviewed",
        partial(review, source),
        {**inputs, **source.whole_form},
        prevent_initial_call=True,
    )
