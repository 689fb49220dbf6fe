"""Long work as pieces that need nothing of one another, and so may be done anywhere."""

from collections.abc import Callable, Sequence
from typing import Any

Piece = tuple[Any, ...]
# Told what share of the pieces is done, and the place of the one in hand.
Told = Callable[[float, int], None]
# Gives `task(subject, *piece)` for each piece, in their order. The subject is what they share.
Spread = Callable[[Callable[..., Any], Any, Sequence[Piece], Told], list[Any]]


def untold(done: float, place: int) -> None:
    """For pieces that nobody is watching."""


def in_turn(
    task: Callable[..., Any], subject: Any, pieces: Sequence[Piece], told: Told
) -> list[Any]:
    """The Spread of one process."""
    results = []
    for place, piece in enumerate(pieces):
        told(place / len(pieces), place)
        results.append(task(subject, *piece))
    return results
