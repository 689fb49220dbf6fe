"""The last step of a form that adds a fishery. `numbers` are that form's own numeric fields."""

from collections.abc import Callable, Sequence
from typing import Any

from dash import Dash, Input, Output, get_relative_path
from dash.development.base_component import Component

from components.data import later_steps, path
from components.layout.progress import Then, progress
from models.errors import InputError
from services.results import long_work
from services.sources.saving import Unsaved, pointed
from services.storage import fisheries

from .forms import Reply, reply


def fault(error: InputError, numbers: Sequence[str]) -> Component:
    at_field = pointed(error, *numbers)
    return path.fault(str(at_field), at_field.path)


def review(form: Callable[[], Unsaved], numbers: Sequence[str], then: Then) -> Reply:
    """Once the last step has been opened, and again when its fit has ended."""
    try:
        draft = form()
        fishery, job = draft.whole(), long_work.preparation_so_far(draft.fishery())
        if job and job.state == "done":
            shown: Any = later_steps.review(fisheries.with_model(fishery))
        else:
            shown = progress(job.id, job.state, job.doing, then) if job else "Starting the fit…"
    except InputError as error:
        shown = fault(error, numbers)
    return reply({"review": shown, "save-problem": None})


def save(form: Callable[[], Unsaved], numbers: Sequence[str]) -> Reply:
    try:
        draft = form()
        saved = draft.save()
    except InputError as error:
        return reply({"review": None, "save-problem": fault(error, numbers)})
    address = f"/{'data' if draft.editing else 'explore'}?fishery={saved}"
    if draft.editing and (first := fisheries.locate(draft.editing).id) != saved:
        address += f"&copy_of={first}"
    return {"go": get_relative_path(address)}


def register(
    app: Dash,
    name: str,
    button: str,
    form: Sequence[Any],
    reviews: Callable[..., Reply],
    saves: Callable[..., Reply],
) -> None:
    """The form has the stores NAME-checked, NAME-reviewed and NAME-saved."""
    app.callback(
        Output(f"{name}-reviewed", "data"),
        Input("review", "data"),
        Input(f"{name}-checked", "data"),
        *form,
        prevent_initial_call=True,
    )(reviews)
    app.callback(
        Output(f"{name}-saved", "data"),
        Input(button, "n_clicks"),
        *form,
        running=[(Output(button, "disabled"), True, False)],
        prevent_initial_call=True,
    )(saves)
