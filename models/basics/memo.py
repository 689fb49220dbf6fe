"""Where costly results are kept."""

from collections.abc import Callable
from typing import Any, Protocol, TypeVar

from .language import ENGLISH, speaking

T = TypeVar("T")


class Memo(Protocol):
    """Keeps a model's costly results. Keys are tuples of plain values, unique within the model.

    Results are shared by visitors of every language, so any words in them are made in English.
    """

    def __call__(self, key: tuple[object, ...], compute: Callable[[], T]) -> T: ...

    def about(self, subject: str) -> "Memo":
        """A memo for results that depend on `subject` alone, whatever else the fishery says."""


class InMemory:
    """The memo that a model has unless it is given one: it lasts as long as the model."""

    def __init__(self) -> None:
        self._results: dict[str, Any] = {}

    def __call__(self, key: tuple[object, ...], compute: Callable[[], T]) -> T:
        if repr(key) not in self._results:
            with speaking(ENGLISH):
                self._results[repr(key)] = compute()
        result: T = self._results[repr(key)]
        return result

    def about(self, subject: str) -> Memo:
        return self(("about", subject), InMemory)
