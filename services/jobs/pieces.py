"""Pieces of long work, offered on Redis to any worker that has a core to spare.

Whoever owns the work does its pieces from the first, while helpers take them from the last. So
the owner depends on nobody: it does any piece whose result has not come. Results are named by
their inputs and kept for a day, so that work which is begun again goes on from where it stopped.
"""

import hashlib
import io
import pickle
import secrets
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import Any, NamedTuple

from threadpoolctl import threadpool_limits

from models.basics.pieces import Piece, Told, in_turn
from models.basics.progress import Progress
from models.errors import Unavailable

from ..server.cache import code_version
from ..server.settings import settings
from ..server.shared_redis import reached
from .job import BEAT_SECONDS, KEPT_SECONDS

_RESULT, _OFFER = "trynet:piece:", "trynet:offer:"
_IDLE_SECONDS = 60  # that a helper waits for more, since it takes a second or two to start
_LOOK_SECONDS = 0.005


class Recipe(NamedTuple):
    """How a helper makes its own copy of a subject: `make(*arguments)`."""

    key: object  # whose `repr` differs between any two subjects
    make: Callable[..., Any]
    arguments: tuple[Any, ...]


def waiting_list() -> str:
    """A worker with another version of the models never sees these pieces."""
    return f"trynet:pieces:{code_version()[:16]}"


def spread(
    task: Callable[..., Any], subject: Any, pieces: Sequence[Piece], told: Told, recipe: Recipe
) -> list[Any]:
    """As `in_turn`, with the help of any workers."""
    url = settings().redis
    if not url or len(pieces) < 2:
        return in_turn(task, subject, pieces, told)
    offer, results = _Offer(url, task, pieces, recipe), []
    # A helper's piece takes about as long as one's own. After that, the helper may be dead.
    patience = 0.0
    with offer.standing(), threadpool_limits(1):
        for place, piece in enumerate(pieces):
            started = time.monotonic()
            packed = offer.result(place, 0 if offer.withdraw(place) else patience)
            patience = max(patience - (time.monotonic() - started), 0)
            if packed is None:
                told(max(offer.done(), place) / len(pieces), place)
                started = time.monotonic()
                offer.keep(place, packed := pickle.dumps(task(subject, *piece)))
                patience = max(patience, time.monotonic() - started)
            results.append(pickle.loads(packed))
    return results


class _Offer:
    """Without Redis, nothing is offered and nothing is found, and the owner goes on alone."""

    def __init__(
        self, url: str, task: Callable[..., Any], pieces: Sequence[Piece], recipe: Recipe
    ) -> None:
        self._url, self._key = url, _OFFER + secrets.token_hex(8)
        subject = _digest(repr(recipe.key))
        self._names = [_RESULT + _digest((code_version(), task, subject, e)) for e in pieces]
        self._entries = [f"{self._key} {subject} {name}" for name in self._names]
        self._contents = {subject: pickle.dumps(recipe)}
        for name, piece in zip(self._names, pieces, strict=True):
            self._contents[name] = pickle.dumps((task, piece))

    @contextmanager
    def standing(self) -> Iterator[None]:
        """It lapses within seconds if its owner is killed or cancelled."""
        has_ended = threading.Event()

        def renew() -> None:
            while not has_ended.wait(1):
                with suppress(Unavailable), reached(self._url) as redis:
                    redis.expire(self._key, BEAT_SECONDS)

        with suppress(Unavailable), reached(self._url) as redis, redis.pipeline() as together:
            together.hset(self._key, mapping=self._contents).expire(self._key, BEAT_SECONDS)
            together.rpush(waiting_list(), *self._entries[:0:-1])  # the first is the owner's
            together.expire(waiting_list(), KEPT_SECONDS).execute()
        threading.Thread(target=renew, daemon=True).start()
        try:
            yield
        finally:
            has_ended.set()
            with suppress(Unavailable), reached(self._url) as redis:
                redis.delete(self._key)

    def withdraw(self, place: int) -> bool:
        """Whether no helper had taken it."""
        with suppress(Unavailable), reached(self._url) as redis:
            return bool(redis.lrem(waiting_list(), -1, self._entries[place]))
        return True

    def result(self, place: int, patience: float) -> bytes | None:
        deadline, packed = time.monotonic() + patience, None
        with suppress(Unavailable), reached(self._url) as redis:
            while not (packed := redis.get(self._names[place])) and time.monotonic() < deadline:
                time.sleep(_LOOK_SECONDS)
        return packed

    def keep(self, place: int, packed: bytes) -> None:
        with suppress(Unavailable), reached(self._url) as redis:
            redis.set(self._names[place], packed, ex=KEPT_SECONDS)

    def done(self) -> int:
        with suppress(Unavailable), reached(self._url) as redis:
            return int(redis.exists(*self._names))
        return 0


def help_out(url: str, progress: Progress) -> None:
    """A worker's job: does whatever pieces are offered, until there have been none for a while."""
    subjects, last_busy = dict[str, Any](), time.monotonic()
    with suppress(Unavailable), reached(url) as redis:
        while time.monotonic() < last_busy + _IDLE_SECONDS:
            progress(0, "Helping")  # which ends this process, if its worker has gone
            if not (taken := redis.blpop([waiting_list()], timeout=1)):
                continue
            offer, subject, name = taken[1].decode().split()
            if redis.exists(name) or not (packed := redis.hget(offer, name)):
                continue
            # A piece that fails is left to its owner, who meets the same fault and reports it.
            with suppress(Exception):
                task, piece = pickle.loads(packed)
                if subject not in subjects:
                    recipe = pickle.loads(redis.hget(offer, subject))
                    subjects = {subject: recipe.make(*recipe.arguments)}
                with threadpool_limits(1):
                    result = task(subjects[subject], *piece)
                redis.set(name, pickle.dumps(result), ex=KEPT_SECONDS)
            last_busy = time.monotonic()


class _InOrder(pickle.Pickler):
    def persistent_id(self, each: object) -> list[str] | None:
        """The order of a set of words differs from one process to the next."""
        if isinstance(each, set | frozenset) and all(isinstance(word, str) for word in each):
            return sorted(each)
        return None


def _digest(content: object) -> str:
    _InOrder(packed := io.BytesIO()).dump(content)
    return hashlib.sha256(packed.getvalue()).hexdigest()[:32]
