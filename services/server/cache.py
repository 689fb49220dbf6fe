"""Fits and outcomes, kept on local storage or in Redis by flask-caching."""

import hashlib
import logging
import os
import pickle
import threading
import time
import zlib
from collections import OrderedDict
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext, suppress
from functools import cache
from pathlib import Path
from typing import Any, TypeVar
from weakref import WeakValueDictionary

import numpy as np
from flask import Flask
from flask_caching import Cache
from flask_caching.backends import FileSystemCache
from flask_caching.backends.base import BaseCache

import models
from models.basics.giving_way import give_way
from models.basics.language import ENGLISH, speaking
from models.errors import Unavailable

from . import shared_redis
from .settings import settings

T = TypeVar("T")
log = logging.getLogger(__name__)

_REDIS_SECONDS = 7 * 86_400
_LEASE_SECONDS = 15
_LEAST_CHARGE = 64_000  # bytes counted for any entry, which bounds the number of files too
_RECENT_BYTES = 16_000_000
# What is quicker than this to compute is not worth storing.
_SECONDS_TO_WRITE_A_BYTE = 5e-9


class BoundedFileCache(FileSystemCache):
    """Bounded in bytes, since entries differ a thousandfold. The least recently used go first."""

    most_bytes = 0
    _room = 0  # what may be written before the folder must be measured again

    @classmethod
    def factory(
        cls, app: Flask, config: dict[str, Any], args: list[Any], kwargs: dict[str, Any]
    ) -> "BoundedFileCache":
        backend = cls(config["CACHE_DIR"], threshold=0, default_timeout=0)
        backend.most_bytes = config["CACHE_MOST_BYTES"]
        return backend

    def get(self, key: str) -> Any:
        with suppress(OSError):
            os.utime(self._get_filename(key))
        return super().get(key)

    def set(self, key: str, value: Any, timeout: Any = None, mgmt_element: bool = False) -> bool:
        stored = super().set(key, value, timeout, mgmt_element)
        with suppress(OSError):
            self._room -= max(Path(self._get_filename(key)).stat().st_size, _LEAST_CHARGE)
        if self._room <= 0:
            self._evict()
        return stored

    def _evict(self) -> None:
        self._room = self.most_bytes // 10
        entries = []
        with suppress(OSError), os.scandir(self._path) as listing:
            for entry in listing:
                with suppress(OSError):
                    about = entry.stat()
                    size = max(about.st_size, _LEAST_CHARGE)
                    entries.append((about.st_mtime_ns, size, entry.path))
        total = 0
        for _, size, path in sorted(entries, reverse=True):
            total += size
            if total > self.most_bytes - self._room:
                with suppress(OSError):
                    Path(path).unlink()


@cache
def code_version() -> str:
    """Changes with any line of the science, so that no result outlives the code that made it."""
    digest = hashlib.sha256(f"{models.__name__} {np.__version__}".encode())  # pickles name both
    for source in sorted(Path(models.__file__).parent.rglob("*.py")):
        digest.update(source.read_bytes())
    return digest.hexdigest()


@cache
def shared_cache() -> BaseCache:
    # A folder of its own, because eviction deletes whatever it finds there.
    results = settings().cache / "trynet-results"
    config: dict[str, Any] = {
        "CACHE_TYPE": f"{__name__}.BoundedFileCache",
        "CACHE_DIR": str(results),
        "CACHE_MOST_BYTES": settings().cache_mb * 1_000_000,
    }
    if url := settings().redis:
        config = {"CACHE_TYPE": "RedisCache", "CACHE_REDIS_HOST": shared_redis.client(url)}
        config |= {"CACHE_KEY_PREFIX": "trynet:result:", "CACHE_DEFAULT_TIMEOUT": _REDIS_SECONDS}
    else:
        try:
            results.mkdir(mode=0o700, parents=True, exist_ok=True)
        except OSError as error:
            log.warning(
                "Caching in memory: %s. Set TRYNET_CACHE to a writable folder.", error.strerror
            )
            config = {
                "CACHE_TYPE": "SimpleCache",
                "CACHE_THRESHOLD": 30,
                "CACHE_DEFAULT_TIMEOUT": 0,
            }
    # The backend itself, so that commands and background threads need no request to use it.
    owner = Flask(__name__)
    with owner.app_context():
        return Cache(owner, config=config, with_jinja2_ext=False).cache


class Recent:
    """The last few results, which nearly every move of a lever asks for again."""

    def __init__(self) -> None:
        self._results: OrderedDict[str, tuple[Any, int]] = OrderedDict()
        self._lock = threading.Lock()

    def get(self, name: str) -> Any:
        with self._lock:
            if name not in self._results:
                return None
            self._results.move_to_end(name)
            return self._results[name][0]

    def keep(self, name: str, result: object, size: int) -> None:
        with self._lock:
            if size <= _RECENT_BYTES / 2:
                self._results[name] = result, max(size, _LEAST_CHARGE)
            while sum(size for _, size in self._results.values()) > _RECENT_BYTES:
                self._results.popitem(last=False)


@cache
def recent() -> Recent:
    return Recent()


_in_progress: "WeakValueDictionary[str, Any]" = WeakValueDictionary()
_in_progress_lock = threading.Lock()


class CachedResults:
    """One fishery's memo. Its keys hold the code's version and the data's fingerprint."""

    def __init__(self, fingerprint: str) -> None:
        self._prefix = f"{code_version()}:{fingerprint}:"

    def __call__(self, key: tuple[object, ...], compute: Callable[[], T]) -> T:
        """Whoever asks for the same thing at once waits for one computation."""
        give_way()
        name = self._name(key)
        result: T | None = recent().get(name)
        if result is not None:
            return result
        with _in_progress_lock:
            lock = _in_progress.setdefault(name, threading.RLock())
        with lock:
            if (result := recent().get(name)) is not None:
                return result
            if (result := _stored(name)) is None:
                with _among_workers(name) as waited:
                    if not waited or (result := _stored(name)) is None:
                        return _computed(name, compute)
            recent().keep(name, result, _size(result))
            return result

    def _name(self, key: tuple[object, ...]) -> str:
        return hashlib.sha256(f"{self._prefix}{key!r}".encode()).hexdigest()

    def keep(self, key: tuple[object, ...], result: object) -> None:
        """For every worker, however quickly it could be made."""
        recent().keep(name := self._name(key), result, _size(result))
        _store(name, result)

    def about(self, subject: str) -> "CachedResults":
        return CachedResults(subject)

    def holds(self, key: tuple[object, ...]) -> bool:
        name = self._name(key)
        if recent().get(name) is not None:
            return True
        with suppress(Unavailable), _backend() as backend:
            return bool(backend.has(name))
        return False


@contextmanager
def _backend() -> Iterator[BaseCache]:
    url = settings().redis
    with shared_redis.reached(url) if url else nullcontext():
        yield shared_cache()


@contextmanager
def _among_workers(name: str) -> Iterator[bool]:
    """Gives whether another worker had the result in hand. One that died is not waited for long."""
    url, key, waited = settings().redis, f"trynet:computing:{name}", False
    if url:
        with suppress(Unavailable), shared_redis.reached(url) as redis:
            while not redis.set(key, 1, nx=True, ex=_LEASE_SECONDS):
                waited = True
                time.sleep(0.01)
    try:
        yield waited
    finally:
        if url:
            with suppress(Unavailable), shared_redis.reached(url) as redis:
                redis.delete(key)


def _computed(name: str, compute: Callable[[], T]) -> T:
    started = time.perf_counter()
    with speaking(ENGLISH):
        result = compute()
    taken = time.perf_counter() - started
    give_way()
    size = _size(result)
    recent().keep(name, result, size)
    if taken > _SECONDS_TO_WRITE_A_BYTE * size:
        give_way()
        _store(name, result)
    return result


def _size(result: object) -> int:
    arrays: list[pickle.PickleBuffer] = []
    rest = pickle.dumps(result, 5, buffer_callback=arrays.append)
    return len(rest) + sum(memoryview(each).nbytes for each in arrays)


def _store(name: str, result: object) -> None:
    """With a checksum, since a damaged number would unpickle without complaint."""
    packed = pickle.dumps(result, pickle.HIGHEST_PROTOCOL)
    with suppress(Unavailable), _backend() as backend:
        backend.set(name, (zlib.crc32(packed), packed))


def _stored(name: str) -> Any:
    try:
        with _backend() as backend:
            entry = backend.get(name)
        if entry is None:
            return None
        checksum, packed = entry
        if zlib.crc32(packed) != checksum:
            raise ValueError
        return pickle.loads(packed)
    except Unavailable:
        return None
    except Exception:  # a damaged pickle can raise anything, and is only a miss
        log.warning("A cached result was damaged, and will be computed again.")
        return None
