"""`/season`: when will this season close? assets/weeks.js holds the boxes for its weeks."""

import json
from typing import Any

from dash import Dash, Input, State, dcc, html
from dash.development.base_component import Component

from components.charts.plotting import chart_card
from components.compare.comparison_tables import changes_address
from components.controls import lever_panel, undo
from components.layout import provenance, tiles
from components.layout.markup import attributes, button, card, notice, slot
from components.layout.progress import progress
from components.season import rain, season
from models.address import Request
from models.analyses.rainfall.forecast import Choices
from models.assessments.in_season import Forecaster, Replay
from models.basics.language import (
    noted,
)
from models.errors import InputError
from models.levers import as_text
from models.operating_model import OperatingModel
from services.reading import Question
from services.reading.pasted_weeks import pasted_weeks
from services.reading.weeks import TypedWeeks, read_weeks
from services.sources import rain_forecasts
from services.storage import fisheries

from .forms import Reply, files_in, replies_to, reply
from .scenario_page import Answer, ScenarioPage, workbench

_BEYOND_BELIEF = 3  # times a whole past season, in one week
_MOST_PASTED = 20_000  # characters
_STORES = ("rain", "rain-ended", "rain-reply", "pasted", "pasted-reply")
_REPLAY_CAPTIONS = {
    "caption-potential_catch": "A replay uses that year's own forecast.",
    "caption-trigger": "",
}


def layout(model: OperatingModel, request: Request) -> list[Component]:
    units = model.fishery.units
    charts = [
        chart_card("rate", "Catch rate", units.catch_rate, "MEY trigger"),
        chart_card("closing", "Chance of having closed", "", "Closure"),
    ]
    labels = [f"Catch, {units.catch}", f"Effort, {units.effort}"]
    boxes = html.Div(
        id="weeks",
        className="scrolls",
        **attributes(data_labels=json.dumps(labels), data_weeks=str(model.fishery.season.weeks)),
    )
    entry = [
        html.Div(className="tools", **slot("replays")),
        html.Div(**slot("week-paste")),
        boxes,
        html.Div(**slot("week-faults")),
    ]
    first = [
        html.Section(entry, className="card weeks"),
        tiles.tile_row(season.TILES),
        html.Div(charts, className="main-charts two"),
    ]
    stores = [dcc.Store(id=name, data={}) for name in _STORES]
    notes = [html.P(className="creep", **slot("basis"))]
    about = card(
        "What this rests on", html.Div(**slot("inputs")), *provenance.sources(model.fishery)
    )
    return workbench(
        lever_panel.season_panel(model, request), notes, first, [rain.rain_card(), about, *stores]
    )


def answer(model: OperatingModel, request: Request, hurry: bool) -> Answer:
    forecaster, scenario, fishery = model.forecaster, request.scenario, model.fishery
    assert forecaster and fishery.season.weeks
    status = model.status(scenario)
    most = (_BEYOND_BELIEF * status.catch, _BEYOND_BELIEF * status.effort)
    typed = read_weeks(request.view.get("weeks", ""), fishery.season.weeks, *most)
    year, replay = _replay(forecaster, request)
    known = replay.known if replay else typed.weeks
    outlook = replay.outlook if replay else forecaster.outlook(scenario, known)
    readings = season.readings(outlook, fishery, bool(replay or vars(scenario)["potential_catch"]))
    basis = (
        "Type each week's catch and effort, or paste them from a spreadsheet. The link keeps them."
    )
    shown = ";".join(
        f"{c:.0f}:{as_text(float(e))}" for c, e in zip(known.catch, known.effort, strict=True)
    )
    return Answer(
        slots={
            "reliability": provenance.reliability_notice(status),
            "headline": season.headline(outlook, known, fishery),
            "basis": season.replay_note(replay, year, fishery) if replay else basis,
            "replays": _replay_buttons(forecaster, year, replay),
            "week-faults": html.Span(**attributes(data_replayed=shown))
            if replay
            else _faults(typed),
            "footnote-rate": season.track_record_note(forecaster.track_record(scenario)),
            "inputs": provenance.inputs_table(model, scenario),
            "glance": tiles.strip(
                {"Last week": readings["close"].value, "Catch": readings["catch"].value}
            ),
            **tiles.tile_contents(readings),
            **lever_panel.captions(model, request, status, model.reference_points(scenario)),
            **undo.season_captions(model, request),
            **(_REPLAY_CAPTIONS if replay else {}),
        },
        figures={
            "rate": season.rate_chart(outlook, known, replay.actual if replay else None, fishery),
            "closing": season.closing_chart(outlook),
        },
    )


def _replay(forecaster: Forecaster, request: Request) -> tuple[int, Replay | None]:
    asked, upto = request.view.get("replay"), request.view.get("upto", "")
    year = next((each for each in forecaster.past_seasons if str(each) == asked), 0)
    weeks = int(upto) if upto.isdecimal() and len(upto) < 4 else 0
    return year, forecaster.replay(request.scenario, year, weeks) if year else None


def _replay_buttons(forecaster: Forecaster, year: int, replay: Replay | None) -> list[Any]:
    def choice(text: str, chosen: bool, **extras: Any) -> Component:
        return html.Button(
            text, **attributes(data_extras=json.dumps(extras), aria_pressed=str(chosen).lower())
        )

    seasons = [choice("This season", not year, replay=[], upto=[])]
    seasons += [
        choice(f"Replay {each}", each == year, replay=each, upto=0)
        for each in forecaster.past_seasons
    ]
    steps = []
    if replay:
        known = len(replay.known)
        steps.append(changes_address("← A week back", upto=max(known - 1, 0)))
        steps.append(
            changes_address("Next week →", "button chief", upto=min(known + 1, len(replay.actual)))
        )
    return [html.Div(seasons, className="switch"), *steps]


def _faults(typed: TypedWeeks) -> Component | None:
    if not typed.faults:
        return None
    (week, _), fault = min(typed.faults.items())
    cells = " ".join(f"{row}-{column}" for row, column in typed.faults)
    kept = html.Span(
        "It and any later weeks are kept, and will count once it is mended.",
        **attributes(data_bad_weeks=cells),
    )
    return notice(f"Week {week + 1}: {fault}.", [kept])


def read_paste(given: Reply, wanted: Reply) -> Reply:
    """assets/weeks.js puts the cells into their boxes."""
    if not given:
        return {}
    try:
        fishery = fisheries.open_fishery(wanted["fishery"]).fishery
        pasted = pasted_weeks(
            given["text"][:_MOST_PASTED],
            (given["week"], given["box"]),
            fishery.season.weeks or 0,
            fishery.units,
            given.get("decimal"),
        )
    except Question as doubt:
        answers = [
            button(label, data_paste_decimal=answer["decimal"])
            for label, answer in doubt.answers.items()
        ]
        return reply(
            {"week-paste": notice(doubt.question, [html.Span(answers, className="tools")])}
        )
    except InputError as error:
        return reply({"week-paste": notice("Nothing was pasted.", [str(error)])})
    cells = attributes(data_pasted=json.dumps(pasted.cells), data_stamp=str(given["at"]))
    return reply({"week-paste": html.Small(" ".join(pasted.notes), **cells)})


def forecast_from_rain(
    given: Reply, sharing: Any, ticked: list[str], ended: Reply, wanted: Reply
) -> Reply:
    if not given:
        return {}
    try:
        files = list(rain_forecasts.example_files()) if "example" in given else files_in(given)
        choices = Choices(
            None, sharing, *(name in ticked for name in ("effort", "prune", "survey"))
        )
        job = rain_forecasts.in_background(files, choices)
        unit = fisheries.open_fishery(wanted["fishery"]).fishery.units.catch
    except InputError as error:
        return reply({"rain-result": notice(str(error), [], "failure")})
    if job.state != "done":
        return reply({"rain-result": progress(job.id, job.state, job.doing, "rain")})
    is_simulated = rain_forecasts.are_simulated(files)
    return reply(
        {"rain-result": rain.result(job.result, unit, is_simulated)},
        {"rain": rain.weights_chart(job.result)},
    )


def register(app: Dash) -> None:
    inputs = {
        "given": Input("rain", "data"),
        "sharing": Input("rain-sharing", "value"),
        "ticked": Input("rain-choices", "value"),
        "ended": Input("rain-ended", "data"),
        "wanted": State("wanted", "data"),
    }
    replies_to(app, "rain-reply", forecast_from_rain, inputs, prevent_initial_call=True)
    pasted = {"given": Input("pasted", "data"), "wanted": State("wanted", "data")}
    replies_to(app, "pasted-reply", read_paste, pasted, prevent_initial_call=True)


PAGE = ScenarioPage(
    noted("Season"),
    layout,
    answer,
    lambda model: "" if model.forecaster else "a season that runs week by week",
)
