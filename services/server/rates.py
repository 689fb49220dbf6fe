"""A bound on how often each caller may do something. Each worker keeps its own count."""

import threading
import time
from collections import OrderedDict, deque
from collections.abc import Hashable

_MOST_CALLERS = 10_000  # past which the one that has been quiet longest is forgotten


class Rate:
    def __init__(self, most: int, seconds: float = 60) -> None:
        self._most, self._seconds = most, seconds
        self._times: OrderedDict[Hashable, deque[float]] = OrderedDict()
        self._lock = threading.Lock()

    def is_spent(self, caller: Hashable) -> bool:
        with self._lock:
            times = self._times.get(caller, deque())
            return len(times) == self._most and times[0] > time.monotonic() - self._seconds

    def count(self, caller: Hashable) -> None:
        with self._lock:
            self._times.setdefault(caller, deque(maxlen=self._most)).append(time.monotonic())
            self._times.move_to_end(caller)
            if len(self._times) > _MOST_CALLERS:
                self._times.popitem(last=False)
