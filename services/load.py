"""Sharing one server among a room: the same work once, heavy work in turn, and a bound on both."""

import threading
from collections.abc import Callable, Hashable, Iterator
from concurrent.futures import Future
from contextlib import contextmanager
from typing import Any, TypeVar

from models.errors import Unavailable

T = TypeVar("T")

THREADS = 64  # more than the gates admit, so that a busy server can still say so
BUSY = "The server is busy. Nothing was lost: try again in a moment."


class Gate:
    """Lets a few work at once, and a bounded number wait."""

    def __init__(self, working: int, waiting: int, patience: float, then_work: bool) -> None:
        self._turns, self._places = (
            threading.Semaphore(working),
            threading.Semaphore(working + waiting),
        )
        self._patience, self._then_work = patience, then_work

    @contextmanager
    def turn(self) -> Iterator[None]:
        if not self._places.acquire(blocking=False):
            raise Unavailable(BUSY)
        has_turn = False
        try:
            has_turn = self._turns.acquire(timeout=self._patience)
            if not (has_turn or self._then_work):
                raise Unavailable(BUSY)
            yield
        finally:
            self._places.release()
            if has_turn:
                self._turns.release()


# Python threads that take turns finish sooner than threads that compete. But a lever never waits
# long for its turn, in case the work ahead of it proves slow.
quick = Gate(working=1, waiting=39, patience=0.5, then_work=True)
heavy = Gate(working=2, waiting=6, patience=20, then_work=False)

_under_way: dict[Hashable, "Future[Any]"] = {}
_lock = threading.Lock()


def once(key: Hashable, work: Callable[[], T]) -> T:
    """Those who ask while the same work is under way get its result."""
    own: Future[T] = Future()
    with _lock:
        shared = _under_way.setdefault(key, own)
    if shared is own:
        try:
            own.set_result(work())
        except BaseException as error:
            own.set_exception(error)
        finally:
            with _lock:
                del _under_way[key]
    result: T = shared.result()
    return result
