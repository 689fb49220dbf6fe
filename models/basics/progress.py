"""How long work says how far it has got."""

from collections.abc import Callable

# Told what share of a long job is done, and what it is doing now.
Progress = Callable[[float, str], None]


def unwatched(done: float, doing: str) -> None:
    """The Progress of a job that nobody is waiting on."""
