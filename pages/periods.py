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
    get_relative_path,
    html,
)
from dash.development.base_component import Component

from components.data import data_form
from components.data.data_form import choice_field, number_field, text_field
from components.layout.header import header
from components.layout.markup import card, download, notice, slot
from models.basics.months import FULL_NAMES
from models.errors import InputError
from services import access, drafts, fisheries, periodic

from .first_fit import first_fit
from .forms import Reply, files_in, reply

_CREEPS = {"0": "None", "estimated": "Estimate it"} | {str(n): f"{n}% a year" for n in (1, 2, 3, 5)}


def layout() -> list[Component]:
    access.must_edit()
    about: list[Any] = [
        "For prawns and other short-lived stocks, this gives closures and triggers month by month. "
        "The table needs year, month (or week), catch and effort. ",
        download("Download a simulated example.", "simulated-months.zip"),
    ]
    life = [
        text_field("name", "later", {}, "Name of the fishery"),
        text_field("units.catch", "later", {}, "Unit of catch", placeholder="as in the file"),
        text_field("units.effort", "later", {}, "Unit of effort", placeholder="as in the file"),
        choice_field("season.first_month", "later", {}, "The fishing year starts in", FULL_NAMES),
        number_field(
            "life.mortality",
            "later",
            {},
            "Natural mortality (M), a year",
            placeholder="such as 2.4",
        ),
        number_field("life.k", "later", {}, "Growth rate (K), a year", placeholder="such as 2"),
        number_field(
            "life.age", "later", {}, "Age at recruitment, months", placeholder="such as 4"
        ),
        number_field("model.steepness", "later", {}, "Steepness (a prior)", placeholder="0.6"),
        choice_field("model.creep", "later", {}, "Past rise in fishing power", _CREEPS),
        choice_field(
            "model.availability",
            "later",
            {},
            "Catchability through the year",
            {"constant": "Constant", "estimated": "Seasonal"},
        ),
        choice_field(
            "model.start",
            "later",
            {},
            "Before the first year, the stock was",
            {"estimated": "Fished", "unfished": "Unfished"},
        ),
    ]
    review = choice_field(
        "season.review_month",
        "later",
        {},
        "Triggers are judged from",
        FULL_NAMES,
        placeholder="June",
    )
    parts = [
        html.H1("Start from months or weeks"),
        card(
            "1. Give your table",
            html.P(about),
            data_form.file_buttons("periods"),
            html.Div(**slot("reading")),
        ),
        card(
            "2. Describe the stock, and fit it",
            html.Div(life, className="fields"),
            html.Div(html.Button("Fit", id="periods-fit", className="button chief")),
            html.Div(className="stack", **slot("fit-result")),
        ),
        card(
            "3. Add costs, if you have them, and save",
            data_form.cost_fields({}),
            html.Div(review, className="fields"),
            html.Div(**slot("save-problem")),
            html.Div(html.Button("Save and explore", id="periods-save", className="button chief")),
            class_name="needs-fit",
        ),
        html.Div(hidden=True, **slot("stage")),
    ]
    stores = [dcc.Store(id=name, data={}) for name in ("periods", "periods-ended", "periods-reply")]
    return [header(), html.Main(parts, className="adding stack"), *stores]


def show(given: Reply, ended: Reply, *rest: Any) -> Reply:
    """The example brings its own figures for any box that is blank."""
    asked = ctx.triggered_id
    slots: dict[str, Any] = dict.fromkeys(["fit-result", "save-problem", "stage"])
    try:
        access.must_edit()
        if not given:
            raise InputError("Choose your table first.")
        is_example = "example" in given
        file = (periodic.example_files() if is_example else files_in(given))[0]
        typed = {
            data_form.path_of(e["id"]): e["value"] for e in ctx.states_list[0] if e.get("value")
        }
        fields = (periodic.EXAMPLE_FIELDS if is_example else {}) | typed
        slots["reading"] = html.P(f"✓ Chosen: {file.name}.")
        if asked == "periods" and not is_example:
            return reply(slots)
        fishery = periodic.to_fit(file, fields)
        stage, fit = first_fit(fishery, asked != "periods-ended" or ended["restart"], "periods")
        if asked == "periods-save" and stage == "fit":
            saved = fisheries.add(periodic.to_save(file, fields))
            return {"go": get_relative_path(f"/explore?fishery={saved}")}
    except InputError as error:
        fault = notice(drafts.in_form_words(error), [], "failure")
        return reply(
            {"save-problem": fault} if asked == "periods-save" else slots | {"fit-result": fault}
        )
    slots |= {"stage": html.I(className=f"has-{stage}"), **data_form.per_unit(fishery.units)}
    return reply(slots | fit.slots, fit.figures)


def register(app: Dash) -> None:
    app.callback(
        Output("periods-reply", "data"),
        Input("periods", "data"),
        Input("periods-ended", "data"),
        Input("periods-fit", "n_clicks"),
        Input("periods-save", "n_clicks"),
        State({"field": ALL, "part": "later"}, "value"),
        running=[(Output("periods-save", "disabled"), True, False)],
        prevent_initial_call=True,
    )(show)
    app.clientside_callback(
        ClientsideFunction("navigation", "follow"), Input("periods-reply", "data")
    )
