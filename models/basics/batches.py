"""Sharing futures out among the processor's cores."""

import os
import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextvars import copy_context
from typing import Any, TypeVar

import numpy as np

from .arrays import Indices

T = TypeVar("T")
_FEWEST_SHARED = 256  # futures; fewer spend longer waiting for Python than they gain by a core
_LARGEST_BATCH = 512  # keeps a batch within the processor's cache, and memory level


class _Thread(threading.local):
    turn: "threading.Lock | None" = None


_thread = _Thread()


def cores() -> int:
    """Those that this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def in_batches(job: Callable[[slice], T], futures: int, multiple: int) -> T:
    """Runs `job` on slices of the futures, and joins its dataclasses along their last axis.

    Slices are a `multiple` long; with 0, there is one. Threads take turns, except within
    `alongside_others`.
    """
    if not multiple or futures < _FEWEST_SHARED:
        return job(slice(None))
    size = min(multiple * -(-futures // (multiple * cores())), _LARGEST_BATCH)
    turn = threading.Lock()

    def in_turn(part: slice) -> T:
        _thread.turn = turn
        with turn:
            return job(part)

    with ThreadPoolExecutor(cores()) as pool:
        slices = (slice(at, at + size) for at in range(0, futures, size))
        parts = [pool.submit(copy_context().run, in_turn, each) for each in slices]
    joined: T = _joined([each.result() for each in parts])
    return joined


def alongside_others(kernel: Callable[..., T], *arguments: Any) -> T:
    """Runs long work that releases Python's lock, and lets another batch go on meanwhile.

    NumPy releases that lock for every small sum, and threads that trade it so often lose a fifth.
    """
    if (turn := _thread.turn) is None:
        return kernel(*arguments)
    turn.release()
    try:
        return kernel(*arguments)
    finally:
        turn.acquire()


def part_of(whole: T, futures: slice | Indices) -> T:
    """The same dataclass for some futures. An array that has one entry serves them all."""
    if isinstance(whole, np.ndarray):
        if whole.shape[-1] == 1:
            return whole
        if isinstance(futures, slice):
            return whole[..., futures]  # type: ignore[return-value]
        return whole.take(futures, axis=-1)  # type: ignore[return-value]
    return type(whole)(*(part_of(each, futures) for each in vars(whole).values()))


def _joined(parts: list[Any]) -> Any:
    first = parts[0]
    if isinstance(first, np.ndarray):
        return np.concatenate(parts, axis=-1)
    if first is None:
        return None
    if isinstance(first, dict):
        return {name: _joined([part[name] for part in parts]) for name in first}
    return type(first)(**_joined([vars(part) for part in parts]))


def tiled(whole: T, copies: int) -> T:
    """The same dataclass, with all its futures repeated."""
    return _joined([whole] * copies) if copies > 1 else whole
