"""The work that screens hand to background jobs. Each gives its Job, finished or not."""

from collections.abc import Callable
from typing import Any

from models.evidence import Progress, Study, unwatched
from models.fishery import Fishery

from . import fisheries, jobs
from .cache import CachedResults
from .jobs import Job


def preparation(fishery: Fishery, start: bool = True) -> Job | None:
    """The fit and its checks. None if it has not been started, and is not to be."""
    return _job(_prepare, fishery, start)


def study(fishery: Fishery) -> Job | None:
    return _job(_study, fishery, start=True)


def _job(task: Callable[[Fishery, Progress], Any], fishery: Fishery, start: bool) -> Job | None:
    # Costs, season and presets do not reach a fit, so adding them does not undo this work.
    basis = [fishery.history and fishery.history.fingerprint, fishery.model, fishery.tables]
    key = (task.__name__, jobs.job_id(basis))
    results = CachedResults("long work")
    if results.holds(key):
        return Job(jobs.job_id(key), "done", result=results(key, lambda: task(fishery, unwatched)))
    job = jobs.submit(key, task, fishery) if start else jobs.find(jobs.job_id(key))
    if job and job.state == "done":
        results(key, lambda: job.result)
    return job


def _prepare(fishery: Fishery, progress: Progress) -> bool:
    fisheries.with_model(fishery).prepare(progress)
    return True


def _study(fishery: Fishery, progress: Progress) -> Study:
    run = fisheries.with_model(fishery).study
    assert run, "only a model that has slow checks is asked for them"
    return run(progress)
