"""Long work, in processes of its own so that it slows no lever and can be stopped at once."""

import hashlib
import pickle
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

from ..cache import code_version
from ..settings import settings
from .job import Job, Order, Queue
from .local import LocalQueue
from .shared import SharedQueue

__all__ = ["Job", "cancel", "find", "forget", "job_id", "submit"]


@cache
def _queue(redis: str) -> Queue:
    return SharedQueue(redis) if redis else LocalQueue()


def job_id(key: object) -> str:
    return hashlib.sha256(f"{code_version()}{key!r}".encode()).hexdigest()[:32]


def submit(
    key: object, task: Callable[..., Any], *arguments: Any, scratch: Path | None = None
) -> Job:
    """Runs `task(*arguments, progress)`, unless a job with this key is known, in any state.

    The file `scratch` is deleted when the job ends.
    """
    wanted = job_id(key)
    return find(wanted) or _queue(settings().redis).add(
        wanted, Order(pickle.dumps((task, arguments)), scratch)
    )


def find(wanted: str) -> Job | None:
    return _queue(settings().redis).find(wanted)


def cancel(wanted: str) -> None:
    _queue(settings().redis).cancel(wanted)


def forget(wanted: str) -> None:
    """So that a job which failed or was cancelled can be run again."""
    if (job := find(wanted)) and job.state in ("failed", "cancelled"):
        _queue(settings().redis).remove(wanted)
