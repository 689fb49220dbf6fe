"""Text that every format can hold, and that leaves the words around it alone."""

import re
from dataclasses import fields, is_dataclass, replace
from typing import Any, TypeVar, cast

_BREAKS = re.compile(r"\r\n|[\r\v\f\x85\u2028\u2029]")
_UNPRINTABLE = re.compile(
    r"[\x00-\x08\x0e-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff"  # most of which XML forbids
    r"\u061c\u200e\u200f\u202a-\u202e\u2066-\u2069]"  # these reverse the figures that follow
)
Contents = TypeVar("Contents")


def printable(contents: Contents) -> Contents:
    """A copy with all of its text cleaned, however deep in lists, dicts and dataclasses."""
    return cast(Contents, _cleaned(contents))


def _cleaned(part: Any) -> Any:
    if isinstance(part, str):
        return _UNPRINTABLE.sub("", _BREAKS.sub("\n", part))
    if isinstance(part, dict):
        return {_cleaned(key): _cleaned(value) for key, value in part.items()}
    if isinstance(part, list | tuple):
        return type(part)(map(_cleaned, part))
    if is_dataclass(part) and not isinstance(part, type):
        return replace(part, **{f.name: _cleaned(getattr(part, f.name)) for f in fields(part)})
    return part
