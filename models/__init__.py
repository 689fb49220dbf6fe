"""Trynet's science: arrays in, arrays out. docs/python.md shows how to use it."""

from importlib import import_module
from importlib.util import find_spec
from typing import TYPE_CHECKING, Any

from .basics.moved import keep_importable

if TYPE_CHECKING:
    from .public import *  # noqa: F403

# Each name from an earlier release, and the present one.
_MOVED = {
    "assessments.likelihood.options": "assessments.fit_options",
    "assessments.delay.record": "period_record",
    "management.response": "projection.responsive_fleet",
    "management.strategies": "projection.strategies",
}
keep_importable(__name__, _MOVED)


def __getattr__(name: str) -> Any:
    """Nothing is imported until it is used, so that the server can answer its browser sooner."""
    if name.isidentifier() and find_spec(f"{__name__}.{name}"):
        return import_module(f".{name}", __name__)
    public = import_module(".public", __name__)
    if name not in ("__all__", *public.__all__):
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(public, name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__getattr__("__all__")})
