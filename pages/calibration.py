"""`/data?from=calibration`: the length-and-region model, fitted to a user's monthly tables."""

from typing import Any

from dash import ClientsideFunction, Dash, Input, Output, ctx, dcc, get_relative_path, html
from dash.development.base_component import Component

from components.data.calibration import charts, verdict, what_to_give
from components.data.data_form import file_buttons
from components.layout.header import header
from components.layout.markup import card, notice, slot
from components.layout.progress import progress
from components.stock.calibration_panels import parameters_table
from models.errors import InputError
from services.server import access
from services.sources import calibration
from services.storage import fisheries

from .forms import Reply, files_in, reply

_STORE: Any = "calibration"


def layout() -> list[Component]:
    access.must_edit()
    save = [
        html.P("The draws are saved with the fishery, so it is not fitted again."),
        html.Div(html.Button("Save and explore", id="calibration-save", className="button chief")),
        html.Div(**slot("save-problem")),
    ]
    parts = [
        html.H1("Calibrate a model of lengths and regions"),
        card("Give your files", *what_to_give(), file_buttons(_STORE)),
        html.Div(className="stack", **slot("verdict")),
        card("Start a fishery from this", *save, class_name="needs-fit"),
        html.Div(className="stack", **slot("calibrated")),
    ]
    stores = [dcc.Store(id=f"{_STORE}{end}", data={}) for end in ("", "-ended", "-reply")]
    return [header(), html.Main(parts, className="adding stack"), *stores]


def show(given: Reply, ended: Reply, clicks: int | None) -> Reply:
    if not given:
        return {}
    is_saving, cleared = ctx.triggered_id == "calibration-save", {"calibrated": None}
    try:
        access.must_edit()
        files = calibration.example_files() if "example" in given else files_in(given)
        job = calibration.in_background(files)
        if job.state != "done":
            return reply({"verdict": progress(job.id, job.state, job.doing, _STORE), **cleared})
        if is_saving:
            return {"go": get_relative_path(f"/explore?fishery={fisheries.add(job.result.folder)}")}
    except InputError as error:
        fault = notice(str(error), [], "failure")
        return reply({"save-problem": fault} if is_saving else {"verdict": fault, **cleared})
    made: calibration.Calibration = job.result
    panels = charts(made.evidence, made.scenario)
    slots = {
        "verdict": verdict(made.fishery, made.status, made.scenario),
        "calibrated": [
            html.Div(panels.cards, className="panels pairs has-fit"),
            parameters_table(made.evidence),
        ],
        "save-problem": None,
    }
    return reply(slots, panels.figures)


def register(app: Dash) -> None:
    app.callback(
        Output("calibration-reply", "data"),
        Input("calibration", "data"),
        Input("calibration-ended", "data"),
        Input("calibration-save", "n_clicks"),
        running=[(Output("calibration-save", "disabled"), True, False)],
        prevent_initial_call=True,
    )(show)
    app.clientside_callback(
        ClientsideFunction("navigation", "follow"), Input("calibration-reply", "data")
    )
