"""`/data?from=logbook`: from raw records to an index. assets/logbook.js sends the file."""

from typing import Any

import dash_mantine_components as dmc
from dash import State, html

from components.data import logbook
from components.data.data_form import file_buttons, name_box, plain_choice, question, saving_card
from components.layout.markup import (
    attributes,
    button,
    card,
    download,
    failure,
    fold,
    remarks,
    slot,
)
from models.basics.months import FULL_NAMES
from models.errors import InputError
from services.reading.logbook import ROLES
from services.sources import logbooks

from .source import Form, Source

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
    "part_years": (
        "A part year, first or last",
        {"drop": "Is left out", "keep": "Is kept: the season was short"},
    ),
    "interaction": (
        "Each year has its own pattern",
        {"": "No", "year-area": "By area", "year-month-area": "By month and area"},
    ),
    "lunar": ("The moon's phase", {"": "Is left out", "true": "Is a term"}),
}


def layout(editing: str) -> list[Any]:
    about: list[Any] = [
        "Give CSV, xlsx or Parquet, with a row for each boat-day or shot, up to 5 million. The "
        "server deletes the file as soon as it has been worked through, and shows no figure that "
        "rests on too few boats. ",
        download("Download a simulated example.", "simulated-logbook.zip"),
    ]
    rules = [
        dmc.TextInput(name=key, label=label, placeholder=hint)
        for key, (label, hint) in _BOXES.items()
    ]
    rules += [plain_choice(label, choices, name=key) for key, (label, choices) in _LISTS.items()]
    fields = html.Div(rules, className="fields", **attributes(data_options=""))
    name = name_box("logbook", placeholder="as the file is called")
    return [
        html.H1("Start from a logbook"),
        card("1. Give your logbook", html.P(about), file_buttons("logbook", "Choose the logbook")),
        card(
            "2. Check what each column holds",
            html.Div(id="roles", className="fields", **slot("logbook-roles")),
            fold("Terms and cleaning rules", fields),
            html.Div(button("Run it with these", data_answer="{}")),
            class_name="needs-table",
        ),
        html.Div(className="stack", **slot("logbook-result")),
        saving_card("logbook", name, "Use this index", "Make it a fishery"),
    ]


def read(form: Form) -> str:
    """The file went by a route of its own, which gave the id of the job that reads it."""
    if "fault" in form.sent["given"]:
        raise InputError(form.sent["given"]["fault"])
    return str(form.sent["given"]["job"])


def check(job_id: str, made: logbooks.Attempt, form: Form) -> Any:
    roles = [plain_choice(name, ROLES, role, data_marks=name) for name, role in made.roles.items()]
    # The mark stands with them, so that they stay in sight while the logbook is run again.
    form.slots["logbook-roles"] = [*roles, html.I(className="has-table", hidden=True)]
    if not (result := made.result):
        return question(made.fault, made.answers) if made.answers else failure(made.fault)
    charts = logbook.charts(result)
    form.figures |= charts.figures
    form.stages.append("fit")
    tables = [logbook.cleaning_card(result, job_id), logbook.steps_card(result)]
    return [
        card(
            f"The index from {made.name}",
            remarks(made.notes),
            html.Div(charts.cards, className="panels pairs"),
            html.P(download("Download the yearly table", f"logbook/{job_id}/yearly.csv")),
        ),
        html.Div(tables, className="beside"),
        logbook.gear_card(result.power) if result.power else None,
    ]


def save(job_id: str, made: logbooks.Attempt, form: Form) -> str:
    if not made.result:
        raise InputError(made.fault)
    name = form.sent["name"] or made.name.rpartition(".")[0] or made.name
    return f"/explore?fishery={logbooks.save_as_fishery(made, name)}"


SOURCE = Source(
    "logbook",
    "a raw logbook",
    layout,
    read,
    estimate=lambda job_id, form: logbooks.job(job_id),
    check=check,
    save=save,
    verdict_slot="logbook-result",
    example=logbooks.example_files,
    for_saving={"name": State("logbook-name", "value")},
)
