"""`/`: which fishery?"""

from typing import Any

from dash import html
from dash.development.base_component import Component

from components.layout.gauge import gauge
from components.layout.header import header
from components.layout.language import language_choice
from components.layout.markup import attributes, download, link, notice, slot
from components.words.sentences import status_sentence, verdict
from models.basics.figures import percent
from models.basics.language import (
    listed,
    say,
    translated,
)
from models.errors import InputError, Unavailable
from models.evaluation.yardstick import Line, Yardstick
from models.presets import build_scenario
from services import languages
from services.results import long_work
from services.server import access
from services.storage import fisheries
from services.storage.folders import NewerFormat

from .data import deletion


def layout(*notices: Component) -> list[Component]:
    names = fisheries.offered_names(access.is_owner())
    seconds = [
        each for each in fisheries.bundled_ids() if fisheries.open_fishery(each).fishery.opinion_on
    ]
    cards = [
        _card(fishery_id, translated(name))
        for fishery_id, name in names.items()
        if fishery_id not in seconds
    ]
    introduction = [
        html.H1(say("Try a decision before you make it")),
        html.P(
            say(
                "Move an effort cap, a closure or a cost, and see what it does to the stock, to "
                "profit and to the chance of being closed. Pick a fishery to begin."
            ),
            className="lead",
        ),
    ]
    page = [
        *notices,
        html.Div(**slot("action-problem")),
        *introduction,
        html.Div([*cards, _own_card()], className="fisheries"),
    ]
    return [header(language_choice(languages.names())), html.Main(page, className="home")]


def _card(fishery_id: str, name: str) -> Component:
    try:
        model = fisheries.open_fishery(fishery_id)
        address, label = (
            f"/explore?fishery={fishery_id}",
            attributes(aria_label=say("Explore {fishery}", fishery=name)),
        )
        opener = link(say("Explore"), address, "button main", **label)
        job = long_work.preparation_so_far(model.fishery)
        if model.fishery.saved and not (job and job.state == "done"):
            return _plain_card(
                name, html.P(say("Open it to fit it afresh."), className="last"), opener
            )
        scenario = build_scenario(model)
        status = model.status(scenario)
    except Unavailable:
        return _plain_card(name, html.P(className="last"), opener)
    except NewerFormat as error:
        return _plain_card(name, notice("It needs a newer Trynet. Nothing is lost.", [str(error)]))
    except InputError as error:
        rescue = download("Download its files", f"{fishery_id}.zip", "button")
        return _plain_card(
            name,
            notice("It cannot be opened.", [str(error)]),
            rescue,
            deletion(fishery_id) if access.may_edit() else None,
        )
    fishery = model.fishery
    cautions = []
    if not status.reliable:
        cautions.append(html.P(f"{verdict(status)}.", className="verdict verdict-failure"))
    if rivals := [percent(hypothesis.depletion) for hypothesis in status.hypotheses[1:]]:
        caution = say(
            "A stock at {share} of unfished fits the data almost as well.",
            share=listed(rivals, "or"),
        )
        cautions.append(html.P(caution, className="verdict verdict-warning"))
    if not (status.fitted or status.benchmarks):
        cautions.append(
            html.P(say("Not checked against data") + ".", className="verdict verdict-warning")
        )
    told = Yardstick.of(status, scenario)
    ticks = (_tick(told.limit, say("limit")), _tick(told.target, say("target")))
    return html.Article(
        [
            html.H2(name),
            html.P(translated(fishery.place) or say("Your own"), className="place"),
            gauge(status.hypothesis.depletion, told, ticks)
            if status.reliable and status.has_levels
            else None,
            html.P(status_sentence(status, scenario)),
            *cautions,
            *(
                html.P(link(say("A second opinion"), f"/explore?fishery={other.fishery.id}"))
                for other in fisheries.other_opinions(fishery)
            ),
            html.P(fishery.case_study_note(status.year), className="place last"),
            opener,
        ],
        className="card fishery",
    )


def _tick(line: Line, usual: str) -> str:
    return line.label if line.is_point else usual


def _plain_card(title: str, *contents: Any, class_name: str = "") -> Component:
    return html.Article([html.H2(title), *contents], className=f"card fishery {class_name}")


def _own_card() -> Component:
    about = html.P(
        say(
            "Bring the spreadsheet that you already have, with each year's catch and its effort or "
            "catch rate. Trynet fits it, and says plainly whether the fit can be trusted."
        )
    )
    begin = link(say("Add a fishery"), "/data", "button main")
    elsewhere = html.P(
        say("That cannot be done from here. Ask whoever runs this server."), className="place"
    )
    last = [html.P(className="last"), begin if access.may_edit() else elsewhere]
    return _plain_card(say("Add your own"), about, *last, class_name="own-fishery")
