"""A form's fields, by their dotted paths in fishery.toml, and faults that point at one."""

import math
from typing import Any

from models.errors import InputError

from ..reading.numbers import WhichMark, decimal_mark, parse_number

Fields = dict[str, Any]
Settings = dict[str, Any]


class FieldError(InputError):
    def __init__(self, message: str, path: str) -> None:
        super().__init__(message)
        self.path = path


def with_numbers(fields: Fields, *paths: str) -> Fields:
    return fields | _numbers({p: fields[p] for p in paths if isinstance(fields.get(p), str)})


def _numbers(typed: dict[str, str]) -> Fields:
    """Read as a file's cells are, with one decimal mark for the whole form."""
    texts = {path: text.strip(" $%") for path, text in typed.items()}
    with_point = [text for text in texts.values() if "," not in text]
    try:
        mark = decimal_mark(texts.values(), "the form", ",")[0]
        if mark == ".":
            decimal_mark(with_point, "the form", "")
    except WhichMark as doubt:
        path = next(path for path, text in texts.items() if text == doubt.cell)
        raise FieldError(
            f"{doubt.question} Write 45000 with no mark, or 1.0350 with a 0.", path
        ) from None
    numbers = {path: parse_number(text, mark) for path, text in texts.items()}
    for path, value in numbers.items():
        if value is None or value < 0 or math.isinf(value):
            raise FieldError(
                f"'{typed[path][:30]}' is not understood. Write a number such as 12{mark}5.", path
            )
    return {
        p: None if v is None or math.isnan(v) else int(v) if v.is_integer() else v
        for p, v in numbers.items()
    }


def value_at(settings: Any, path: str) -> Any:
    for key in path.split("."):
        settings = settings.get(key) if isinstance(settings, dict) else None
    return settings


def put(settings: Settings, path: str, value: Any) -> None:
    """A blank removes the key, and any table that this leaves empty."""
    key, _, rest = path.partition(".")
    if rest:
        put(settings.setdefault(key, {}), rest, value)
        value = settings[key] or None
    if value in (None, ""):
        settings.pop(key, None)
    else:
        settings[key] = value
