"""The frame of the dashboard, and the choice of page from the address."""

from collections.abc import Mapping
from typing import Any

import dash_mantine_components as dmc
from dash import ClientsideFunction, Dash, Input, Output, dcc, html, strip_relative_path
from dash.development.base_component import Component

from components.charts.plotting import FONT
from components.layout.header import fishery_header, header
from components.layout.language import for_scripts, language_choice
from components.layout.markup import card, link, notice
from components.layout.progress import progress
from models.address import split_query
from models.basics.language import (
    Language,
    noted,
    say,
    speaking,
    spoken,
    translated,
)
from models.errors import InputError, Unavailable
from models.features import AGES
from services import languages
from services.results import links, long_work
from services.server import access
from services.storage import fisheries

from . import (
    adding,
    advice,
    boat,
    compare,
    compare_search,
    data,
    economics,
    explore,
    fleets,
    home,
    meeting,
    present,
    scenario_page,
    season,
    source,
    stock,
)

SCENARIO_PAGES = {
    "/explore": explore.PAGE,
    "/fleets": fleets.PAGE,
    "/compare": compare.PAGE,
    "/boat": boat.PAGE,
    "/stock": stock.PAGE,
    "/economics": economics.PAGE,
    "/season": season.PAGE,
    "/advice": advice.PAGE,
    "/data": data.PAGE,
    "/present": present.PAGE,
    "/meeting": meeting.PAGE,
}

_SEA = ["#e8f1fa", "#d0e2f4", "#a3c5e9", "#73a6dc", "#4a8bd0", "#2673c0"]
_SEA += ["#0a5aa6", "#084c8d", "#063e74", "#04305b"]
_THEME: Any = {"fontFamily": FONT, "primaryColor": "sea", "colors": {"sea": _SEA}}


def _alarms() -> list[Component]:
    """Each is shown while <body data-state> calls for it."""
    trouble = notice(
        say("Trynet got no answer from its server, so any numbers here are for earlier settings."),
        [say("Check that the server is still running, then move a lever or reload this page.")],
        "failure",
    )
    busy = notice(
        say("The server is busy, so any numbers here are for earlier settings."),
        [say("Trynet is trying again.")],
    )
    return [html.Div(trouble, className="trouble"), html.Div(busy, className="busy")]


def install(app: Dash) -> None:
    app.layout = dmc.MantineProvider(
        [
            *(dcc.Store(id=name) for name in ("route", "action", "acted")),
            html.Div([html.P("Loading Trynet…", className="loading"), *_alarms()], id="page"),
        ],
        theme=_THEME,
        forceColorScheme="light",
    )
    app.clientside_callback(
        ClientsideFunction("navigation", "route"), Output("route", "data"), Input("route", "id")
    )
    app.clientside_callback(
        ClientsideFunction("navigation", "changeFishery"),
        Input("fishery", "value"),
        prevent_initial_call=True,
    )
    app.callback(Output("page", "children"), Input("route", "data"), prevent_initial_call=True)(
        page
    )
    app.clientside_callback(ClientsideFunction("navigation", "opened"), Input("page", "children"))
    app.clientside_callback(ClientsideFunction("navigation", "follow"), Input("acted", "data"))
    scenario_page.register(app, SCENARIO_PAGES)
    adding.register(app)
    compare_search.register(app)
    data.register(app)
    season.register(app)


def page(route: dict[str, Any]) -> Component:
    path = "/" + (strip_relative_path(route["path"]) or "")
    with speaking(_language(path, route["query"])):
        contents = [*_contents(path, route), *_alarms(), for_scripts()]
        # A new key makes every control start afresh from this address.
        return html.Div(contents, key=str(route["visit"]), lang=spoken().code)


def _language(path: str, query: str) -> Language:
    if path in SCENARIO_PAGES:
        return SCENARIO_PAGES[path].language(query)
    return languages.for_visitor(split_query(query).get("lang", ""))


def _contents(path: str, route: dict[str, Any]) -> list[Any]:
    settings = split_query(route["query"])
    try:
        if path == "/":
            contents = home.layout()
        elif path == "/data" and "fishery" not in settings:
            contents = _form(settings)
        else:
            contents = _scenario_page(path, route["query"], route["visit"])
    except Unavailable as error:
        again = link(say("Try again"), f"{path}?{route['query']}")
        contents = [header(), html.Main(notice(translated(str(error)), [again]), className="home")]
    except InputError as error:
        contents = home.layout(notice(str(error), [say("Pick a fishery below.")]))
    return contents


def _form(asked: Mapping[str, str]) -> list[Component]:
    editing = asked.get("edit", "") and fisheries.as_it_stands(asked["edit"])
    return source.page(adding.FORMS.get(asked.get("from", ""), adding.SOURCE), editing, asked)


def _scenario_page(path: str, query: str, visit: int) -> list[Any]:
    if path not in SCENARIO_PAGES:
        raise InputError(f"There is no page at {path[:60]}.")
    listed = fisheries.offered_names(access.is_owner())
    model = fisheries.open_fishery(split_query(query).get("fishery", next(iter(listed))))
    fishery = model.fishery
    job = long_work.preparation(fishery) if fishery.saved else None
    if job and job.state != "done":
        doing = noted("Opening {fishery}") if model.has(AGES) else noted("Fitting {fishery}")
        waiting = card(
            translated(doing, fishery=fishery.name), progress(job.id, job.state, job.doing, "page")
        )
        return [header(), html.Main(waiting, className="home")]
    menu = {
        address: each.title
        for address, each in SCENARIO_PAGES.items()
        if each.is_in_menu and not each.lacks(model)
    }
    request = links.request_in(model, query)
    year = model.status(request.scenario).year
    listed.setdefault(fishery.id, fishery.name)
    chosen = SCENARIO_PAGES[path]
    choice = language_choice(languages.names()) if chosen.is_translated else None
    top = fishery_header(fishery, year, listed, menu, path, access.is_owner(), choice)
    if lacking := chosen.lacks(model):
        back = link(say("Explore this fishery instead"), f"/explore?fishery={fishery.id}")
        name, needed = translated(fishery.name), translated(lacking)
        reason = notice(
            say("This page needs {data}, and {fishery} has none.", data=needed, fishery=name),
            [back],
        )
        return [top, html.Main(reason, className="home")]
    if visit == 1:
        scenario_page.note_arrival(chosen, path, model.fishery.id, query)
    return [
        None if chosen.frame == "no-menu" else top,
        html.Main(chosen.layout(model, request), className=f"workbench {chosen.frame}"),
        *scenario_page.stores(model, request, path, query, visit),
    ]
