"""Long work, in processes of its own so that it slows no lever and can be stopped at once."""

import hashlib
import pickle
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

from ..server import access
from ..server.cache import code_version
from ..server.settings import settings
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
    queue = _queue(settings().redis)
    job = queue.find(wanted) or queue.add(wanted, Order(pickle.dumps((task, arguments)), scratch))
    if job.state == "running":
        queue.askers(wanted, access.visitor())
    return job


def find(wanted: str) -> Job | None:
    return _queue(settings().redis).find(wanted)


def cancel(wanted: str) -> bool:
    """A visitor may stop only what nobody else has asked for. The presenter may stop any."""
    queue = _queue(settings().redis)
    if is_theirs := access.is_at_the_server() or queue.askers(wanted) == {access.visitor()}:
        queue.cancel(wanted)
    return is_theirs


def forget(wanted: str) -> None:
    """So that a job which failed or was cancelled can be run again."""
    if (job := find(wanted)) and job.state in ("failed", "cancelled"):
        _queue(settings().redis).remove(wanted)
