"""Long work stops now and then, so that whoever runs it can let more urgent work go first."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_wait: ContextVar[Callable[[], None] | None] = ContextVar("wait", default=None)


@contextmanager
def giving_way(wait: Callable[[], None]) -> Iterator[None]:
    """Within this, each `give_way` calls `wait`, which returns when the work may go on."""
    before = _wait.set(wait)
    try:
        yield
    finally:
        _wait.reset(before)


def give_way() -> None:
    if wait := _wait.get():
        wait()
