"""`/data?fishery=…`: what went in, and looking after a saved fishery."""

from typing import Any

import dash_mantine_components as dmc
from dash import Dash, Input, Output, get_relative_path, html
from dash.development.base_component import Component

from components.data import biology_form, mixed_form, records
from components.data.two_assessments import side_by_side
from components.layout import provenance
from components.layout.markup import (
    action,
    attributes,
    card,
    download,
    fold,
    link,
    notice,
    slot,
    table,
    to_html,
)
from components.layout.progress import progress
from components.stock.stock_panels import Panels
from components.words import sentences
from models import features
from models.address import Request, carried_to, from_query, to_query
from models.basics.figures import number, percent
from models.basics.language import (
    noted,
)
from models.errors import InputError
from models.evaluation.advice_round import on_the_table
from models.evaluation.options import SHARED_LEVERS, from_pin
from models.fishery import ADOPTED, STATUS_QUO
from models.history import years_listed
from models.operating_model import OperatingModel
from models.presets import build_scenario
from services.results import adoption, agreeing, links, long_work
from services.server import access, load
from services.sources import drafts, mixed, periodic
from services.storage import ballots, biology, fisheries, store, versions

from . import advice_record, chairing
from .scenario_page import Answer, ScenarioPage, summary


def deletion(fishery_id: str) -> Component:
    warning = html.P("This removes it and all its earlier versions and meetings, for good.")
    sure = action("Yes, delete it", "delete", fishery_id, "button danger")
    return fold("Delete…", warning, sure)


def layout(model: OperatingModel, request: Request) -> list[Component]:
    parts = [
        summary([_saved_apart(request)]),
        html.Div(_tools(model), className="tools"),
        html.Div(**slot("action-problem")),
        html.Div(**slot("versions")),
        html.Div(className="panels", **slot("record-charts")),
        html.Div(className="beside", **slot("record")),
    ]
    return [html.Div(parts, className="full-width stack result")]


def _saved_apart(request: Request) -> Component | None:
    if not (first := request.view.get("copy_of", "")).isalnum():
        return None
    theirs = link("See theirs, and what they changed.", f"/data?fishery={first}")
    lines = [["Nothing is lost: yours is saved here as a second copy. ", theirs]]
    return notice("Somebody else saved this fishery while you were changing it.", lines)


def _tools(model: OperatingModel) -> list[Any]:
    fishery = model.fishery
    place = fisheries.locate(fishery.id)
    as_zip = download("Download as a zip", f"{place.id}.zip", "button")
    if not access.may_edit():
        return [as_zip] if access.is_owner() or not fishery.saved else []
    tools = [as_zip, link("Add your own fishery", "/data", "button")]
    if biology.can_take_biology(fishery) and not place.is_earlier_version:
        tools.insert(0, _to_biology(model))
    if fishery.saved and not place.is_earlier_version:
        if mixed.can_be_edited(fishery):
            form = f"/data?from=stocks&edit={fishery.id}"
            tools.insert(0, link("Add a year, or change it", form, "button chief"))
        elif drafts.can_be_edited(fishery) or periodic.can_be_edited(fishery):
            form = periodic.form_for(fishery)
            new = "Give a new assessment" if model.has(features.AGES) else "Add a year"
            tools.insert(0, link(f"{new}, or change it", form, "button chief"))
        name = dmc.TextInput(id="new-name", value=fishery.name, **attributes(aria_label="New name"))
        renaming = fold("Rename…", name, action("Save the name", "rename", place.id))
        tools += [renaming, deletion(place.id)]
    return tools


def _to_biology(model: OperatingModel) -> Component:
    fishery = model.fishery
    address = biology_form.address(fishery.id, with_lengths=bool(fishery.lengths))
    if fishery.lengths and fishery.saved:
        return link("Add a year, or change its biology", address, "button chief")
    return link("Change its biology" if fishery.biology else "Add its biology", address, "button")


def answer(model: OperatingModel, request: Request, hurry: bool) -> Answer:
    fishery, history = model.fishery, model.fishery.history
    charts = records.record_charts(history, fishery.units) if history else Panels()
    if fishery.fleets:
        charts = mixed_form.record_charts(fishery.fleets, fishery.units)
    inputs = [provenance.badge_key(fishery), provenance.inputs_table(model, request.scenario)]
    record = [records.record_table(history, fishery.units)] if history else []
    span = f"{history.years[0]} to {history.years[-1]}" if history else "given figures"
    if fishery.fleets:
        span, record = mixed_form.in_words(fishery.fleets), [mixed_form.stocks_table(fishery)]
    if lengths := fishery.lengths:
        measured = biology_form.length_charts(lengths, fishery.units.length)
        charts.cards += measured.cards
        charts.figures |= measured.figures
        record.append(html.P(biology_form.lengths_in_words(lengths)))
        span = span if history else f"the lengths of {years_listed(lengths.years)}"
    record += records.other_tables(fishery.tables)
    figures = dict(charts.figures)
    source = card(
        "The record" if history or lengths else "About it", *record, *provenance.sources(fishery)
    )
    return Answer(
        slots={
            "reliability": provenance.reliability_notice(model.status(request.scenario)),
            "headline": f"What went into {fishery.name}: {span}",
            "versions": _versions(model, figures),
            "record-charts": charts.cards,
            "record": [source, card("Every input", *inputs)],
        },
        figures=figures,
    )


def _versions(model: OperatingModel, figures: dict[str, Any]) -> Component | None:
    """It adds any chart of its own to the `figures`."""
    fishery, earlier = model.fishery, fisheries.earlier_ids(model.fishery.id)
    if not earlier or fisheries.locate(fishery.id).is_earlier_version or not access.is_owner():
        return None
    try:
        before = fisheries.open_fishery(earlier[max(earlier)])
        changes = html.Ul([html.Li(each) for each in versions.changes(before.fishery, fishery)])
        job = None if before.has(features.AGES) else long_work.preparation(before.fishery)
        if job and job.state != "done":
            waiting = progress(job.id, job.state, job.doing, "answer")
            compared = html.Div([changes, waiting], className="columns")
        elif fishery.fleets:
            compared = html.Div(
                [changes, mixed_form.levels_table(before.outset.stocks, model.outset.stocks)],
                className="columns",
            )
        elif before.has(features.AGES) or model.has(features.AGES):
            both, drawn = side_by_side(before, model)
            compared = html.Div([changes, both], className="stack changes")
            figures |= drawn
        else:
            compared = html.Div([changes, _effect(before, model)], className="columns")
    except InputError as error:
        lost = notice("The last version cannot be opened.", [str(error)])
        compared = html.Div([lost], className="columns")
    kept = [
        html.Li(
            [
                link(f"Version {number}", f"/stock?fishery={version_id}"),
                f", replaced on {store.replaced_on(fishery.id, number)}.",
                action("Go back to it", "restore", fishery.id, "plain", data_version=str(number))
                if access.may_edit()
                else None,
            ]
        )
        for number, version_id in reversed(earlier.items())
    ]
    return card(
        "What changed since the last version",
        compared,
        html.H3("Earlier versions"),
        html.Ul(kept, className="versions"),
    )


def _effect(before: OperatingModel, now: OperatingModel) -> Component:
    def column(model: OperatingModel) -> list[str]:
        scenario = build_scenario(model)
        status, msy = model.status(scenario), model.reference_points(scenario).msy.catch
        return [
            f"{percent(status.hypothesis.depletion)} in {status.year}",
            f"{number(msy)} {model.fishery.units.catch}".replace(" %", "%")
            if status.reliable and status.has_msy
            else "Not known",
            sentences.verdict(status),
        ]

    labels = ["Stock level", "Largest lasting catch (MSY)", "Verdict"]
    return table(
        ["Result", "Before", "Now"], list(zip(labels, column(before), column(now), strict=True))
    )


def _replacing(error: adoption.WouldReplace, order: dict[str, str]) -> Component:
    fishery_id, terms = (
        order["fishery"],
        {"data_version": error.stamp, "data_option": order["option"]},
    )
    lines = [
        "Nothing has been changed. If you replace it, the earlier one is kept on the Data page.",
        [
            action("Yes, replace it", "adopt", fishery_id, "button danger", **terms),
            " ",
            link("See the one in force", f"/advice?fishery={fishery_id}", "button"),
        ],
    ]
    return notice(str(error), lines)


def _adopt(order: dict[str, Any]) -> dict[str, Any]:
    fishery_id, query = str(order["fishery"]), str(order.get("query") or "")
    before = links.as_linked(fisheries.open_fishery(fishery_id), query)
    request = from_query(before, query)
    with load.heavy.turn():
        option = from_pin(before, str(order["option"]), build_scenario(before))
        saved = adoption.adopt(fishery_id, option, order.get("version") or "")
    model = fisheries.open_fishery(saved)
    request = from_query(model, carried_to(model, request, before))
    preset = STATUS_QUO if option.scenario.rule == "fixed" else ADOPTED
    shared = {name: getattr(request.scenario, name) for name in SHARED_LEVERS}
    shown = to_query(model, preset, build_scenario(model, preset, shared), request.extras(model))
    return {"go": get_relative_path(f"/advice?{shown}")}


def _write_in_the_record(order: dict[str, Any]) -> dict[str, Any]:
    fishery_id, asked = str(order["fishery"]), None
    before = fisheries.open_fishery(fishery_id)
    request = links.request_in(before, str(order.get("query") or ""))
    try:
        _, scenario = on_the_table(before, request.preset, request.scenario)
        cells = advice_record.cells_in(order)
        asked = cells[-1] if order["action"] == "agree" else None
        with load.heavy.turn():
            model = fisheries.open_fishery(agreeing.write(fishery_id, cells, scenario))
    except InputError as error:
        return advice_record.refusal(error, order, asked)
    return {"go": get_relative_path(f"/advice?{carried_to(model, request, before)}")}


def act(order: dict[str, Any]) -> dict[str, Any]:
    fishery_id = str(order["fishery"])
    try:
        access.must_edit()
        match order["action"]:
            case "delete":
                if store.folder_of(fishery_id):
                    ballots.abandon(fishery_id)
                store.delete(fishery_id)
                return {"go": get_relative_path("/")}
            case "adopt":
                return _adopt(order)
            case "agree" | "record":
                return _write_in_the_record(order)
            case "meeting":
                return chairing.act(order)
            case "rename":
                store.rename(fishery_id, order["name"])
            case "restore":
                store.restore(fishery_id, int(order["version"]))
    except adoption.WouldReplace as error:
        return {"slots": {"action-problem": to_html(_replacing(error, order))}}
    except InputError as error:
        beside = "meeting-problem" if order["action"] == "meeting" else "action-problem"
        return {"slots": {beside: to_html(notice(str(error), []))}}
    return {"go": get_relative_path(f"/data?fishery={fishery_id}")}


def register(app: Dash) -> None:
    app.callback(Output("acted", "data"), Input("action", "data"), prevent_initial_call=True)(act)


PAGE = ScenarioPage(noted("Data"), layout, answer, frame="full-page")
