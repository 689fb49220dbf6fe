"""What the pages that follow a scenario share: one callback, from an address to its answer."""

from collections.abc import Callable, Mapping
from copy import copy
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, Literal
from urllib.parse import parse_qsl, urlencode

from dash import ALL, ClientsideFunction, Dash, Input, Output, State, dcc, html
from dash.development.base_component import Component

from components.charts.plotting import Figure
from components.controls.lever_panel import lever_state
from components.layout.markup import attributes, in_english, link, notice, slot, to_html
from components.layout.progress import progress
from models.address import Request, split_query, to_query
from models.basics.figures import exact
from models.basics.giving_way import giving_way
from models.basics.language import (
    ENGLISH,
    Language,
    say,
    say_count,
    speaking,
)
from models.errors import InputError, Unavailable
from models.operating_model import OperatingModel
from services import languages
from services.jobs import Job
from services.results import links, long_work, warm_up
from services.server import access, load
from services.server.assistants import Assistants
from services.storage import fisheries, versions

_MOST_PROBLEMS = 8
_TWO_LINES = 185  # characters; a longer headline is set smaller, so that the charts stay put
_QUEUE_FOR_ASSISTANTS = 2  # one person does not make it, however they drag a lever
_assistants = Assistants(f"{__package__}.assistant")


@dataclass(frozen=True)
class Answer:
    """Contents for a page's slots and charts, by name."""

    slots: dict[str, Any]
    figures: dict[str, Figure]
    complete: bool = True  # if not, the browser asks again, with no hurry
    has_more: bool = True  # if not, the results under the first screen wait for that

    def __or__(self, other: "Answer") -> "Answer":
        complete = self.complete and other.complete
        has_more = self.has_more and other.has_more
        return Answer(self.slots | other.slots, self.figures | other.figures, complete, has_more)


@dataclass(frozen=True)
class ScenarioPage:
    title: str
    layout: Callable[[OperatingModel, Request], list[Component]]
    answer: Callable[[OperatingModel, Request, bool], Answer]  # the last argument is `hurry`
    lacks: Callable[[OperatingModel], str] = lambda model: ""  # what a fishery needs to fill it
    frame: Literal["with-levers", "full-page", "no-menu"] = "with-levers"
    is_in_menu: bool = True
    is_assisted: bool = False  # its answer asks nothing of the visitor but their language
    is_translated: bool = False  # fishers see it; the analyst's pages are in English

    def language(self, query: str) -> Language:
        if not self.is_translated:
            return ENGLISH
        return languages.for_visitor(split_query(query).get("lang", ""))


def workbench(
    levers: Component, notes: list[Any], first: list[Any], more: list[Any]
) -> list[Component]:
    """Levers beside a headline and its `notes`, what fills the `first` screen, and `more` below."""
    to_levers = html.Button(
        say("Move the levers"),
        className="button chief to-levers",
        **attributes(data_scroll_to=".levers"),
    )
    return [
        levers,
        to_levers,
        html.Div(
            [
                summary(notes),
                html.Div(first, className="first-results result"),
            ],
            className="first-screen",
        ),
        html.Div(className="glance", **slot("glance"), **attributes(aria_hidden="true")),
        html.Div(className="first-look", **slot("first-look")),
        html.Div(more, className="more-results result"),
    ]


def summary(notes: list[Any]) -> Component:
    """Any problem with the address, the verdict, the headline, and then `notes`."""
    opening = [
        html.Div(className="problems", **slot("problems")),
        html.Div(**slot("reliability")),
        html.H1(
            className="headline",
            **slot("headline"),
            **attributes(aria_live="polite", data_waiting=say("Working out the futures…")),
        ),
    ]
    return html.Div([*opening, *notes], className="summary result")


def when_done(start: Callable[[], Job], show: Callable[[Any], Answer], name: str) -> Answer:
    """The answer for a background job's result or, in the slot `name`, how the job is going."""
    try:
        job = start()
    except InputError as error:
        return Answer({name: notice(str(error), [])}, {})
    if job.state == "done":
        return show(job.result)
    return Answer({name: progress(job.id, job.state, job.doing, "answer")}, {})


def first_look(futures: int, wanted: int) -> str:
    if futures >= wanted:
        return ""
    return say("First look: {done} of {all} futures…", done=exact(futures), all=exact(wanted))


def fitted_headline(text: str) -> Component:
    return html.Span(text, className="long" if len(text) > _TWO_LINES else "")


def stores(
    model: OperatingModel, request: Request, path: str, query: str, visit: int
) -> list[Component]:
    """`wanted` is the address that the browser asks about, and `answer` the latest reply."""
    return [
        lever_state(model, request, visit),
        dcc.Store(id="wanted", data={"path": path, "fishery": model.fishery.id, "query": query}),
        dcc.Store(id="answer", data={}),
        dcc.Store(id="listening"),
    ]


def respond(
    page: ScenarioPage,
    path: str,
    fishery_id: str,
    query: str,
    hurry: bool,
    sees_more: bool = True,
    runs_jobs: bool = True,
) -> dict[str, Any]:
    """What assets/painter.js puts on the page, with the address tidied.

    Unless this process `runs_jobs`, an answer that may need one is left empty.
    """
    try:
        model = fisheries.open_fishery(fishery_id)
    except InputError:  # deleted or damaged since the page was opened, which a fresh page will say
        return {"query": query, "gone": True}
    request = replace(links.request_in(model, query), sees_more=sees_more)
    if not runs_jobs and _may_refit(request):
        return {}
    if page.frame == "with-levers":
        warm_up.load_kernels(model)
    with speaking(page.language(query)):
        stand_in, refitting = _until_refitted(model, request)
        answer = page.answer(stand_in, request, hurry)
        problems = [_changed_data(model, request, path, query), _problems(request), refitting]
    slots = {**answer.slots, "problems": problems}
    return {
        "query": query,
        # An address with a mistake in it stays as it was typed, so that it can be corrected.
        "address": query
        if request.problems or request.old_stamp
        else to_query(model, request.preset, request.scenario, request.extras(model)),
        "slots": {name: to_html(content) for name, content in slots.items()},
        "figures": answer.figures,
        "complete": answer.complete,
        "hasMore": answer.has_more,
    }


def _may_refit(request: Request) -> bool:
    asked = [request.scenario, *(pin.scenario for pin in request.pins)]
    return any(each.assessment == "refit" for each in asked)


def _until_refitted(model: OperatingModel, request: Request) -> tuple[OperatingModel, Any]:
    """Refits run in the background. Until they end, the page shows the short cut, and says so."""
    if not _may_refit(request):
        return model, None
    asked = [request.scenario, *(pin.scenario for pin in request.pins)]
    asked += [option.scenario for option in request.options(model)]
    if not (slow := [each for each in dict.fromkeys(asked) if each.needs_refits]):
        return model, None
    waiting = when_done(
        lambda: long_work.refits(model.fishery, slow), lambda done: Answer({}, {}), "job"
    )
    if not waiting.slots:
        return model, None
    stand_in = copy(model)
    stand_in.refits = False
    said = say("Until the refits end, these figures use an estimate with error in their place.")
    return stand_in, notice(said, [waiting.slots["job"]])


def _changed_data(
    model: OperatingModel, request: Request, path: str, query: str
) -> Component | None:
    fishery_id = model.fishery.id
    place = fisheries.locate(fishery_id)
    if place.is_earlier_version:
        latest = link(say("Open the latest."), f"{path}?fishery={place.id}")
        return notice(say("This is an earlier version of the data."), [latest])
    if not request.old_stamp:
        return None
    lines: list[Any] = [say("The numbers here may differ from those that its sender saw."), " "]
    if earlier := versions.with_stamp(fishery_id, request.old_stamp):
        pairs = [(key, earlier if key == "fishery" else value) for key, value in parse_qsl(query)]
        query = urlencode(pairs, safe=":,")
        lines.append(link(say("Open it with the data as they were."), f"{path}?{query}"))
    return notice(say("The data have changed since this link was made."), [lines])


def _problems(request: Request) -> Component | None:
    if not request.problems:
        return None
    title = say_count(
        len(request.problems),
        "This setting was not used. The page shows the option's own instead.",
        "These settings were not used. The page shows the option's own instead.",
    )
    return notice(
        title, [html.Span(each, **in_english()) for each in request.problems[:_MOST_PROBLEMS]]
    )


def note_arrival(page: ScenarioPage, path: str, fishery_id: str, query: str) -> None:
    if page.is_assisted:
        _assistants.note_arrival(page.language(query).code, path, fishery_id, query, True, False)


def _first_look(page: ScenarioPage, language: str, *asked: Any) -> dict[str, Any]:
    if page.is_assisted and load.quick.queue >= _QUEUE_FOR_ASSISTANTS:
        _assistants.call_up(language, *asked)
    with load.quick.turn():
        assisted = _assistants.answer(language, *asked) if page.is_assisted else None
        found: dict[str, Any] = assisted or respond(page, *asked)
    # The rest would be refused, and even refusals take a tenth of a full room's processor time.
    return found | {"hasQueue": True} if load.quick.has_queue else found


def _full_answer(page: ScenarioPage, language: str, *asked: Any) -> dict[str, Any]:
    """Everyone's first look comes before it."""
    if load.quick.has_queue:
        raise Unavailable(load.BUSY)
    with load.full.turn(), giving_way(load.quick.until_idle):
        return respond(page, *asked)


def register(app: Dash, pages: Mapping[str, ScenarioPage]) -> None:
    @app.callback(Output("answer", "data"), Input("wanted", "data"))
    def show(wanted: dict[str, str]) -> dict[str, Any]:
        path, hurry = wanted["path"], "whole" not in wanted
        asked = (path, wanted["fishery"], wanted["query"], hurry, "more" in wanted)
        try:
            language = pages[path].language(wanted["query"]).code
            in_turn = partial(_first_look if hurry else _full_answer, pages[path], language, *asked)
            return load.once((*asked, language, access.is_owner(), access.origin()), in_turn)
        except Unavailable:
            return {"query": wanted["query"], "busy": True, "whole": not hurry}

    app.clientside_callback(
        ClientsideFunction("levers", "moved"),
        Output("listening", "data"),  # without an output, a new page would not call this
        Input({"lever": ALL, "part": ALL}, "value"),
        Input("lever-state", "data"),
        State("wanted", "data"),
    )
    app.clientside_callback(
        ClientsideFunction("levers", "view"),
        Input({"view": ALL}, "value"),
        prevent_initial_call=True,
    )
    app.clientside_callback(ClientsideFunction("requests", "answered"), Input("answer", "data"))
