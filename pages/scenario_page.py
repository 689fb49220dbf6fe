"""What the pages that follow a scenario share: one callback, from an address to its answer."""

import hashlib
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from dash import ALL, ClientsideFunction, Dash, Input, Output, State, ctx, dcc, no_update
from dash.development.base_component import Component
from plotly.io.json import to_json_plotly

from components.lever_panel import lever_state
from components.markup import notice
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
    """`wanted` is the address that the browser asks about, and `shown` the one last answered."""
    return [
        lever_state(model, request, visit),
        dcc.Store(id="wanted", data={"path": path, "fishery": model.fishery.id, "query": query}),
        dcc.Store(id="shown", data={}),
        dcc.Store(id="listening"),
    ]


def respond(page: ScenarioPage, fishery_id: str, query: str) -> tuple[Answer, dict[str, Any]]:
    """The answer, and a receipt with the tidied address and a digest of each part."""
    model = fisheries.open_fishery(fishery_id)
    request = from_query(model, query)
    answer = page.answer(model, request)
    answer.slots["problems"] = _problems(request)
    parts = {**answer.slots, **answer.figures}
    return answer, {
        "query": query,
        "tidy": to_query(model, request.preset, request.scenario),
        "whole": not request.problems,
        "digests": {name: _digest(part) for name, part in parts.items()},
    }


def _digest(part: Any) -> str:
    return hashlib.sha256(to_json_plotly(part).encode()).hexdigest()[:16]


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
    @app.callback(
        Output({"slot": ALL}, "children"),
        Output({"chart": ALL}, "figure"),
        Output("shown", "data"),
        Input("wanted", "data"),
        State("shown", "data"),
    )
    def show(wanted: dict[str, str], shown: dict[str, Any]) -> tuple[Any, ...]:
        answer, receipt = respond(pages[wanted["path"]], wanted["fishery"], wanted["query"])
        # Redrawing is the slow part, so whatever the browser already has is left alone.
        same = {name for name, _ in receipt["digests"].items() & shown.get("digests", {}).items()}

        def fill(outputs: list[dict[str, Any]], key: str, parts: dict[str, Any]) -> list[Any]:
            names = (output["id"][key] for output in outputs)
            return [no_update if name in same else parts[name] for name in names]

        slots, charts, _ = ctx.outputs_list
        return fill(slots, "slot", answer.slots), fill(charts, "chart", answer.figures), receipt

    app.clientside_callback(
        ClientsideFunction("levers", "moved"),
        Output("listening", "data"),  # without an output, a new page would not call this
        Input({"lever": ALL, "part": ALL}, "value"),
        Input("lever-state", "data"),
        State("wanted", "data"),
    )
    app.clientside_callback(ClientsideFunction("requests", "answered"), Input("shown", "data"))
