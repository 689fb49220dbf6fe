"""`/data?from=surveys`: fishing mortality from two surveys, and a fishery started from it."""

from typing import Any

import dash_mantine_components as dmc
from dash import ClientsideFunction, Dash, Input, Output, State, ctx, dcc, get_relative_path, html
from dash.development.base_component import Component

from components.data.data_form import file_buttons
from components.data.surveys import fishing_chart, species_card
from components.layout.header import header
from components.layout.markup import card, download, notice, slot
from components.layout.progress import progress
from models.errors import InputError
from services.server import access
from services.sources import surveys
from services.storage import fisheries

from .forms import Reply, files_in, reply


def layout() -> list[Component]:
    access.must_edit()
    about: list[Any] = [
        "Where two surveys a year apart cover lightly and heavily fished grids, the difference "
        "shows how hard each age is fished. Give three tables: the shots, with counts by age; the "
        "grids, with the hours fished between the surveys; and each species' biology. ",
        download("Download a simulated example.", "simulated-surveys.zip"),
    ]
    start = [
        html.Div(dmc.TextInput(id="surveys-name", label="Name of the fishery"), className="fields"),
        html.Div(html.Button("Save and explore", id="surveys-save", className="button chief")),
        html.Div(**slot("save-problem")),
    ]
    parts = [
        html.H1("Start from two surveys"),
        card("Give your tables", html.P(about), file_buttons("surveys")),
        html.Div(className="stack", **slot("estimates")),
        card("Start a fishery from this", *start, class_name="needs-fit"),
    ]
    stores = [dcc.Store(id=name, data={}) for name in ("surveys", "surveys-ended", "surveys-reply")]
    return [header(), html.Main(parts, className="adding stack"), *stores]


def show(given: Reply, ended: Reply, clicks: int | None, name: str | None) -> Reply:
    if not given:
        return {}
    place = "save-problem" if ctx.triggered_id == "surveys-save" else "estimates"
    try:
        access.must_edit()
        files = surveys.example_files() if "example" in given else files_in(given)
        job = surveys.in_background(files)
        if job.state != "done":
            return reply({"estimates": progress(job.id, job.state, job.doing, "surveys")})
        if place == "save-problem":
            name = (name or "My fishery") + " (simulated)" * ("example" in given)
            saved = fisheries.add(job.result.folder(name))
            return {"go": get_relative_path(f"/explore?fishery={saved}")}
    except InputError as error:
        return reply({place: notice(str(error), [], "failure")})
    found = list(enumerate(job.result.species))
    ready = html.I(className="has-fit", hidden=True) if any(e.logistic for _, e in found) else None
    key = "M* is natural mortality, less any gain in the survey's efficiency. Intervals are 95%."
    return reply(
        {
            "estimates": [html.P(key), *(species_card(*each) for each in found), ready],
            "save-problem": None,
        },
        {f"f-{at}": fishing_chart(each) for at, each in found if each.ages},
    )


def register(app: Dash) -> None:
    app.callback(
        Output("surveys-reply", "data"),
        Input("surveys", "data"),
        Input("surveys-ended", "data"),
        Input("surveys-save", "n_clicks"),
        State("surveys-name", "value"),
        running=[(Output("surveys-save", "disabled"), True, False)],
        prevent_initial_call=True,
    )(show)
    app.clientside_callback(
        ClientsideFunction("navigation", "follow"), Input("surveys-reply", "data")
    )
