"""`/data?from=logbook`: from raw records to an index. assets/logbook.js sends the file."""

import json
from typing import Any

import dash_mantine_components as dmc
from dash import ClientsideFunction, Dash, Input, Output, State, ctx, dcc, get_relative_path, html
from dash.development.base_component import Component

from components.data import logbook
from components.layout.header import header
from components.layout.markup import attributes, card, download, notice, slot
from components.layout.progress import progress
from models.basics.months import FULL_NAMES
from models.errors import InputError
from services import jobs
from services.reading.logbook import ROLES
from services.server import access
from services.sources import logbooks

from .forms import Reply, reply

_BOXES = {
    "terms": ("Terms, in order", "as the columns say"),
    "most_catch": ("Largest possible catch in a row", "no limit"),
    "most_effort": ("Most possible effort in a row", "no limit"),
    "areas": ("Area codes allowed", "any"),
    "grids": ("Grid codes allowed", "any"),
    "latitude": ("Latitude bounds", "such as -17,-11"),
    "longitude": ("Longitude bounds", "such as 135,142"),
    "area_weights": ("Areas' sizes", "such as North:120,South:80"),
    "target_share": ("Least share of a row's catch, %", "such as 60"),
    "targets": ("Target codes that count", "any"),
    "fewest_years": ("Drop boats with fewer years than", "keep them all"),
    "fewest_boats": ("Show nothing on fewer boats than", "5"),
}
_LISTS = {
    "first_month": ("The fishing year starts in", FULL_NAMES),
    "rows": (
        "One row is",
        {"": "As the file suggests", "boat-day": "A boat-day", "shot": "A shot"},
    ),
    "missing_gear": (
        "Where gear is not recorded",
        {
            "carry": "Use the boat's last record",
            "present": "That, or take it to be fitted",
            "omit": "Leave the row out",
        },
    ),
    "nil_catches": ("A nil catch", {"count": "Counts in the index", "drop": "Is a day not fished"}),
    "interaction": (
        "Each year has its own pattern",
        {"": "No", "year-area": "By area", "year-month-area": "By month and area"},
    ),
    "lunar": ("The moon's phase", {"": "Is left out", "true": "Is a term"}),
}


def _button(text: str, action: str, kind: str = "button chief") -> Component:
    return html.Button(text, className=kind, **attributes(data_logbook=action))


def layout() -> list[Component]:
    access.must_edit()
    about: list[Any] = [
        "Give CSV, xlsx or Parquet, with a row for each boat-day or shot, up to "
        "5 million. The server "
        "deletes the file as soon as it has been worked through, and shows no figure that rests on "
        "too few boats. ",
        download("Download a simulated example.", "simulated-logbook.zip"),
    ]
    rules = [
        dmc.TextInput(name=key, label=label, placeholder=hint)
        for key, (label, hint) in _BOXES.items()
    ]
    rules += [
        logbook.plain_choice(*each, **attributes(data_option=key)) for key, each in _LISTS.items()
    ]
    fields = html.Div(rules, className="fields", **attributes(data_options=""))
    buttons = [
        _button("Choose the logbook", "choose"),
        _button("Try the simulated example", "example", "button"),
    ]
    saving = [
        html.Div(
            dmc.TextInput(
                id="logbook-name", label="Name of the fishery", placeholder="as the file is called"
            ),
            className="fields",
        ),
        html.Div(**slot("save-problem")),
        html.Div(html.Button("Make it a fishery", id="logbook-save", className="button chief")),
    ]
    parts = [
        html.H1("Start from a logbook"),
        card("1. Give your logbook", html.P(about), html.Div(buttons, className="tools")),
        card(
            "2. Check what each column holds",
            html.Div(id="roles", className="fields", **slot("logbook-roles")),
            html.Details([html.Summary("Terms and cleaning rules"), fields], className="fold"),
            html.Div(_button("Run it with these", "run", "button")),
            class_name="needs-table",
        ),
        html.Div(className="stack", **slot("logbook-result")),
        card("Use this index", *saving, class_name="needs-fit"),
        html.Div(hidden=True, **slot("stage")),
    ]
    stores = [dcc.Store(id=name, data={}) for name in ("logbook", "logbook-ended", "logbook-reply")]
    return [header(), html.Main(parts, className="adding stack"), *stores]


def show(sent: Reply, ended: Reply, clicks: int | None, name: str | None) -> Reply:
    if not sent:
        return {}
    place = "save-problem" if ctx.triggered_id == "logbook-save" else "logbook-result"
    try:
        access.must_edit()
        if "fault" in sent:
            raise InputError(sent["fault"])
        if (job := jobs.find(sent["job"])) and job.state != "done":
            return reply({"logbook-result": progress(job.id, job.state, job.doing, "logbook")})
        made = logbooks.finished(sent["job"])
        if place == "save-problem" and made.result:
            saved = logbooks.save_as_fishery(
                made, name or made.name.rpartition(".")[0] or made.name
            )
            return {"go": get_relative_path(f"/explore?fishery={saved}")}
    except InputError as error:
        return reply({place: notice(str(error), [], "failure")})
    roles = [
        logbook.plain_choice(column, ROLES, role, **attributes(data_column_role=column))
        for column, role in made.roles.items()
    ]
    slots: dict[str, Any] = {
        "logbook-roles": roles,
        "stage": html.I(className="has-table"),
        "save-problem": None,
    }
    if not (result := made.result):
        answers = [
            html.Button(
                label, className="button", **attributes(data_logbook_answer=json.dumps(change))
            )
            for label, change in made.answers.items()
        ]
        return reply(
            slots
            | {
                "logbook-result": notice(
                    made.fault,
                    [html.Span(answers, className="tools")],
                    "problem" if answers else "failure",
                )
            }
        )
    charts = logbook.charts(result)
    parts = [
        card(
            f"The index from {made.name}",
            html.Ul([html.Li(note) for note in made.notes], className="guesses"),
            html.Div(charts.cards, className="panels pairs"),
            html.P(download("Download the yearly table", f"logbook/{sent['job']}/yearly.csv")),
        ),
        html.Div(
            [logbook.cleaning_card(result, sent["job"]), logbook.steps_card(result)],
            className="beside",
        ),
        logbook.gear_card(result.power) if result.power else None,
        html.I(className="has-fit", hidden=True),
    ]
    return reply(slots | {"logbook-result": parts}, charts.figures)


def register(app: Dash) -> None:
    app.callback(
        Output("logbook-reply", "data"),
        Input("logbook", "data"),
        Input("logbook-ended", "data"),
        Input("logbook-save", "n_clicks"),
        State("logbook-name", "value"),
        running=[(Output("logbook-save", "disabled"), True, False)],
        prevent_initial_call=True,
    )(show)
    app.clientside_callback(
        ClientsideFunction("navigation", "follow"), Input("logbook-reply", "data")
    )
