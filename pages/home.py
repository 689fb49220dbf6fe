"""`/`: what do you have, or which fishery?"""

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
                "profit and to the chance of being closed."
            ),
            className="lead",
        ),
    ]
    ready = html.Div(cards, className="fisheries")
    if access.may_edit():
        choices = [*_ways_in(), html.H2(say("Or open a fishery")), ready]
    else:
        elsewhere = say("A fishery cannot be added from here. Ask whoever runs this server.")
        choices = [ready, html.P(elsewhere, className="place more-ways")]
    page = [*notices, html.Div(**slot("action-problem")), *introduction, *choices]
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


def _plain_card(title: str, *contents: Any) -> Component:
    return html.Article([html.H2(title), *contents], className="card fishery")


def _ways_in() -> list[Component]:
    """The README and the tutorials lead the same four ways."""
    ways = {
        "/data?from=assessment": (
            say("An accepted assessment"),
            say("Get next year's catch options, and an advice sheet."),
        ),
        "/data": (
            say("Catch and an index"),
            say("Fit the stock, compare options, and write a decision paper."),
        ),
        "/data?from=lengths": (
            say("Lengths alone"),
            say("See how the stock stands, and try a size limit."),
        ),
        "/data?from=stocks": (
            say("Several stocks"),
            say("Find which quota stops each fleet, and what would help."),
        ),
    }
    cards = [
        link([html.Strong(title), html.Span(about)], address, "card way-in")
        for address, (title, about) in ways.items()
    ]
    others = say(
        "Each has a simulated example. You can also start from a logbook, surveys or tags."
    )
    return [
        html.H2(say("Start from what you have")),
        html.Div(cards, className="ways-in"),
        html.P([others, " ", link(say("Add a fishery"), "/data")], className="place more-ways"),
    ]
