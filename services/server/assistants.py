"""Other processes that answer levers while a crowd lasts, since Python keeps one to one core.

They are started by the first crowd, and stopped once it has long gone. Whatever an assistant
cannot answer, the server answers itself.
"""

import pickle
import subprocess
import sys
import threading
import time
from collections import deque
from collections.abc import Callable
from contextlib import nullcontext, suppress
from queue import Empty, SimpleQueue
from typing import IO, Any

import psutil

from models.basics.batches import cores

from . import load
from .processes import own_process
from .settings import settings

_MOST = 4
_BYTES_EACH = 1_000_000_000  # of free memory: about three times what one takes
_KEPT_SECONDS = 900  # after the last crowd
_ROOM, _GATHERING_SECONDS = 20, 60  # so many arrivals, within so long
_LOST = (OSError, ValueError, EOFError, pickle.UnpicklingError)
Process = subprocess.Popen[bytes]


class Assistants:
    """Each process runs the `main` of a module, which calls `answer_until_dismissed`."""

    def __init__(self, module: str) -> None:
        self._module = module
        self._idle: SimpleQueue[Process] = SimpleQueue()
        self._lock = threading.Lock()
        self._wanted_until = 0.0
        self._arrivals: deque[float] = deque(maxlen=_ROOM)

    def note_arrival(self, *question: Any) -> None:
        """A room opens the page some time before it moves the levers."""
        self._arrivals.append(now := time.monotonic())
        if len(self._arrivals) == _ROOM and now - self._arrivals[0] < _GATHERING_SECONDS:
            self.call_up(*question)

    def call_up(self, *question: Any) -> None:
        """Each warms up on this question. A server that shares a Redis has workers instead."""
        with self._lock:
            are_called = time.monotonic() < self._wanted_until
            self._wanted_until = time.monotonic() + _KEPT_SECONDS
        if are_called or settings().redis or settings().workers:
            return
        count = min(cores(), _MOST, psutil.virtual_memory().available // _BYTES_EACH)
        for place in range(count if count > 1 else 0):
            threading.Thread(target=self._keep, args=(place, question), daemon=True).start()

    def _keep(self, place: int, question: tuple[Any, ...]) -> None:
        """The first takes over the server's own turn, and leaves it free to pass on requests."""
        with suppress(*_LOST), own_process(self._module) as process:
            _asked(process, question)
            self._idle.put(process)
            with load.quick.widened() if place else nullcontext():
                while process.poll() is None and time.monotonic() < self._wanted_until:
                    time.sleep(1)
            process.kill()

    def answer(self, *question: Any) -> Any:
        """None if no assistant is idle, or if it left this question to the server."""
        with suppress(Empty, *_LOST):
            process = self._idle.get_nowait()
            found = _asked(process, question)
            self._idle.put(process)
            return found
        return None


def _asked(process: Process, question: tuple[Any, ...]) -> Any:
    assert process.stdin and process.stdout
    _send(question, process.stdin)
    return pickle.load(process.stdout)


def _send(content: Any, pipe: IO[bytes]) -> None:
    pipe.write(pickle.dumps(content))
    pipe.flush()


def answer_until_dismissed(answer: Callable[..., Any]) -> None:
    """It ends when its server does."""
    answers, sys.stdout = sys.stdout.buffer, sys.stderr
    with suppress(*_LOST, KeyboardInterrupt):
        while True:
            question, found = pickle.load(sys.stdin.buffer), None
            with suppress(Exception):  # the server will meet the same fault, and report it
                found = answer(*question)
            _send(found, answers)
