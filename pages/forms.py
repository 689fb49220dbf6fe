"""What the callbacks of forms share: files from the browser, and replies to it."""

import base64
from collections.abc import Callable, Mapping
from typing import Any

from dash import ClientsideFunction, Dash, Input, Output
from dash.development.base_component import Component

from components.data.data_form import question
from components.layout.markup import failure, to_html
from models.errors import InputError
from services.reading import File, Question
from services.reading.lengths import file_of
from services.server import access

Reply = dict[str, Any]


def reply(slots: dict[str, Any], figures: dict[str, Any] | None = None) -> Reply:
    return {
        "slots": {name: to_html(each) for name, each in slots.items()},
        "figures": figures or {},
    }


def replies_to(
    app: Dash, store: str, callback: Callable[..., Any], inputs: Mapping[str, Any], **options: Any
) -> None:
    """The callback takes its inputs by name. The browser paints its reply, or follows it."""
    app.callback(output=Output(store, "data"), inputs=dict(inputs), **options)(callback)
    follows(app, store)


def follows(app: Dash, store: str) -> None:
    app.clientside_callback(ClientsideFunction("navigation", "follow"), Input(store, "data"))


def refusal(error: InputError) -> Component:
    if isinstance(error, Question):
        return question(error.question, error.answers)
    return failure(error)


def content_of(file: dict[str, str]) -> bytes:
    if file["content"] is None and file["name"].casefold().endswith(".sso"):
        raise InputError(
            f"{file['name']} is too large to send: the limit is 20 MB in all. Pack each report as "
            ".zip or .gz, which makes it a tenth of the size, and give that."
        )
    if file["content"] is None:  # the browser did not send it
        raise InputError(
            f"{file['name']} is over the limit: 5 MB for a table, and 20 MB in all. "
            "Keep only the rows and columns that Trynet needs."
        )
    return base64.b64decode(file["content"])


def files_in(given: Reply) -> list[File]:
    access.must_edit()
    return [file_of(each["name"], content_of(each)) for each in given["files"]]


def as_sent(file: File) -> dict[str, str]:
    """As if the browser had sent it."""
    return {"name": file.name, "content": base64.b64encode(file.content).decode()}


def side_file(given: Reply | None) -> File | None:
    """Such as a map, which may not have been given."""
    return files_in(given)[0] if given else None
