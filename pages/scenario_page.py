"""What the pages that follow a scenario share: one callback, from an address to its answer."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from dash import ALL, ClientsideFunction, Dash, Input, Output, State, dcc
from dash.development.base_component import Component

from components.lever_panel import lever_state
from components.markup import notice, to_html
from components.plotting import Figure
from models.address import Request, from_query, to_query
from models.stock_model import StockModel
from services import fisheries

_MOST_PROBLEMS = 8


@dataclass(frozen=True)
class Answer:
    """Contents for a page's slots and charts, by name."""

    slots: dict[str, Any]
    figures: dict[str, Figure]


@dataclass(frozen=True)
class ScenarioPage:
    title: str
    layout: Callable[[StockModel, Request], list[Component]]
    answer: Callable[[StockModel, Request], Answer]
    can_fill: Callable[[StockModel], bool] = lambda model: True


def stores(
    model: StockModel, request: Request, path: str, query: str, visit: int
) -> list[Component]:
    """`wanted` is the address that the browser asks about, and `answer` the latest reply."""
    return [
        lever_state(model, request, visit),
        dcc.Store(id="wanted", data={"path": path, "fishery": model.fishery.id, "query": query}),
        dcc.Store(id="answer", data={}),
        dcc.Store(id="listening"),
    ]


def respond(page: ScenarioPage, fishery_id: str, query: str) -> dict[str, Any]:
    """What assets/painter.js puts on the page, with the address tidied."""
    model = fisheries.open_fishery(fishery_id)
    request = from_query(model, query)
    answer = page.answer(model, request)
    slots = {**answer.slots, "problems": _problems(request)}
    return {
        "query": query,
        # An address with a mistake in it stays as it was typed, so that it can be corrected.
        "address": query if request.problems else to_query(model, request.preset, request.scenario),
        "slots": {name: to_html(content) for name, content in slots.items()},
        "figures": answer.figures,
    }


def _problems(request: Request) -> Component | None:
    if not request.problems:
        return None
    what = "This setting was" if len(request.problems) == 1 else "These settings were"
    levers = request.scenario.levers()

    def labelled(problem: str) -> str:
        name, _, rest = problem.partition(":")
        return f"{levers[name].label} ({name}):{rest}" if name in levers else problem

    title = f"{what} not used. The page shows the option's own instead."
    return notice(title, [labelled(problem) for problem in request.problems[:_MOST_PROBLEMS]])


def register(app: Dash, pages: Mapping[str, ScenarioPage]) -> None:
    @app.callback(Output("answer", "data"), Input("wanted", "data"))
    def show(wanted: dict[str, str]) -> dict[str, Any]:
        return respond(pages[wanted["path"]], wanted["fishery"], wanted["query"])

    app.clientside_callback(
        ClientsideFunction("levers", "moved"),
        Output("listening", "data"),  # without an output, a new page would not call this
        Input({"lever": ALL, "part": ALL}, "value"),
        Input("lever-state", "data"),
        State("wanted", "data"),
    )
    app.clientside_callback(ClientsideFunction("requests", "answered"), Input("answer", "data"))
