"""What the callbacks of forms share: files from the browser, and replies to it."""

import base64
from typing import Any

from components.layout.markup import to_html
from models.errors import InputError
from services.reading import File
from services.server import access

Reply = dict[str, Any]


def reply(slots: dict[str, Any], figures: dict[str, Any] | None = None) -> Reply:
    return {
        "slots": {name: to_html(each) for name, each in slots.items()},
        "figures": figures or {},
    }


def content_of(file: dict[str, str]) -> bytes:
    if file["content"] is None:  # the browser did not send it
        raise InputError(
            f"{file['name']} is over the limit: 5 MB for a table, and 20 MB in all. "
            "Keep only the rows and columns that Trynet needs."
        )
    return base64.b64decode(file["content"])


def files_in(given: Reply) -> list[File]:
    access.must_edit()
    return [File(each["name"], content_of(each)) for each in given["files"]]
