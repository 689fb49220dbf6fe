"""Sharing one server among a room: the same work once, heavy work in turn, and a bound on both."""

import math
import sys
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
_QUEUE_LASTS = 0.5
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
        self._working, self._waiting = working, waiting
        self._patience, self._longest_turn = patience, longest_turn or math.inf
        self._present = 0
        self._began: dict[object, float] = {}  # when each of those at work did
        self._changed = threading.Condition()
        self._head_of_queue = threading.Lock()  # so that a freed turn wakes one, and not all
        self._crowded_until = self._queued_until = 0.0

    @property
    def queue(self) -> int:
        """How many are waiting."""
        return self._present - len(self._began)

    @property
    def has_queue(self) -> bool:
        """Or had one a moment ago."""
        return self.queue >= _CROWD or time.monotonic() < self._queued_until

    @property
    def is_crowded(self) -> bool:
        """It has a queue, or has just had one."""
        return self._present > _CROWD or self.has_queue or time.monotonic() < self._crowded_until

    @contextmanager
    def turn(self) -> Iterator[None]:
        with self._changed:
            if self._present >= self._working + self._waiting:
                raise Unavailable(BUSY)
            self._present += 1
            if self._present > _CROWD:
                self._crowded_until = time.monotonic() + _CROWD_LASTS
            if self._present >= self._working + _CROWD:
                self._queued_until = time.monotonic() + _QUEUE_LASTS
        own = object()
        try:
            self._begin(own)
            yield
        finally:
            with self._changed:
                self._present -= 1
                self._began.pop(own, None)
                self._changed.notify_all()

    def _begin(self, own: object) -> None:
        deadline = time.monotonic() + (math.inf if self._patience is None else self._patience)
        if not self._head_of_queue.acquire(
            timeout=-1 if self._patience is None else self._patience
        ):
            raise Unavailable(BUSY)
        try:
            with self._changed:
                if not self._until_fewer_than(self._working, deadline):
                    raise Unavailable(BUSY)
                self._began[own] = time.monotonic()
        finally:
            self._head_of_queue.release()

    def _until_fewer_than(self, working: int, deadline: float = math.inf) -> bool:
        """Whether that came before the deadline. Turns that have lasted too long do not count."""
        while True:
            now = time.monotonic()
            ends = [each + self._longest_turn for each in self._began.values()]
            ends = [each for each in ends if each > now]
            if len(ends) < working:
                return True
            if now >= deadline:
                return False
            self._changed.wait(min(*ends, deadline, now + 60) - now)

    def until_idle(self) -> None:
        """A gap in a queue is not idleness."""
        while (left := self._queued_until - time.monotonic()) > 0:
            time.sleep(left)
        if self._began:
            with self._changed:
                self._until_fewer_than(1)

    @contextmanager
    def widened(self) -> Iterator[None]:
        """One more may work at once."""
        with self._changed:
            self._working += 1
        try:
            yield
        finally:
            with self._changed:
                self._working -= 1


_LONGEST_LEVER = 0.4  # seconds
# Levers. Python threads that take turns finish sooner than threads that compete.
quick = Gate(working=1, waiting=127, longest_turn=_LONGEST_LEVER)
# Full sets of futures. Few may wait, since a lever has soon moved on.
full = Gate(working=1, waiting=3, longest_turn=2)
# Files and ballots. Every thread may wait, so none is refused.
small = Gate(working=1, waiting=sys.maxsize, longest_turn=0.1)
heavy = Gate(working=2, waiting=6, patience=20)  # reports and uploads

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
