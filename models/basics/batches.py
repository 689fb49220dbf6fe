"""Sharing futures out among the processor's cores."""

import os
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import Any, TypeVar

import numpy as np

T = TypeVar("T")
_LARGEST_BATCH = 512  # keeps a batch within the processor's cache, and memory level


def in_batches(job: Callable[[slice], T], futures: int, multiple: int) -> T:
    """Runs `job` on slices of the futures, and joins its dataclasses along their last axis.

    Slices are a `multiple` long. Threads gain only where the job releases Python's lock.
    """
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    size = min(multiple * -(-futures // (multiple * (cores or 1))), _LARGEST_BATCH)
    with ThreadPoolExecutor(cores) as pool:
        parts = list(pool.map(job, (slice(at, at + size) for at in range(0, futures, size))))
    joined: T = _joined(parts)
    return joined


def _joined(parts: list[Any]) -> Any:
    first = parts[0]
    if not isinstance(first, np.ndarray):
        return type(first)(*(_joined([vars(part)[name] for part in parts]) for name in vars(first)))
    return np.concatenate(parts, axis=-1)
