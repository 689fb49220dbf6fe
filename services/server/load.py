"""Sharing one server among a room: the same work once, heavy work in turn, and a bound on both."""

import threading
import time
from collections.abc import Callable, Hashable, Iterator
from concurrent.futures import Future
from contextlib import contextmanager
from typing import Any, TypeVar

from models.errors import Unavailable

T = TypeVar("T")

THREADS = 150  # more than the gates admit, so that a busy server can still say so
_CROWD = 2
_CROWD_LASTS = 2  # seconds; or each dip in the queue would let in work that fills it again
BUSY = "The server is busy. Nothing was lost: try again in a moment."


class Gate:
    """Lets a few work at once, and a bounded number wait.

    One who waits past their `patience` is refused. Work that outlasts the `longest_turn` goes on,
    but no longer holds up the next.
    """

    def __init__(
        self,
        working: int,
        waiting: int,
        patience: float | None = None,
        longest_turn: float | None = None,
    ) -> None:
        self._turns = threading.Semaphore(working)
        self._places = threading.Semaphore(working + waiting)
        self._patience, self._longest_turn = patience, longest_turn
        self._present: set[threading.Event] = set()
        self._crowded_until = 0.0

    @property
    def has_queue(self) -> bool:
        return len(self._present) > _CROWD

    @property
    def is_crowded(self) -> bool:
        """It has a queue, or has just had one."""
        return self.has_queue or time.monotonic() < self._crowded_until

    @contextmanager
    def turn(self) -> Iterator[None]:
        if not self._places.acquire(blocking=False):
            raise Unavailable(BUSY)
        self._present.add(done := threading.Event())
        if self.has_queue:
            self._crowded_until = time.monotonic() + _CROWD_LASTS

        def hand_on() -> None:
            done.wait(self._longest_turn)
            self._turns.release()

        keeper = threading.Thread(target=hand_on, daemon=True)
        try:
            if not self._turns.acquire(timeout=self._patience):
                raise Unavailable(BUSY)
            keeper.start()
            yield
        finally:
            done.set()
            self._present.discard(done)
            if keeper.is_alive():
                keeper.join()  # so that the turn is free by the time this returns
            self._places.release()


# Python threads that take turns finish sooner than threads that compete.
quick = Gate(working=1, waiting=127, longest_turn=0.4)
heavy = Gate(working=2, waiting=6, patience=20)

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
