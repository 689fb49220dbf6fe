"""Work done ahead of the first visit, so that no lever waits for a compiler."""

import os
import pickle
import threading
from contextlib import suppress
from pathlib import Path
from weakref import WeakSet

import models
from models.assessments.evidence import Progress
from models.errors import InputError
from models.operating_model import OperatingModel
from models.presets import build_scenario

from ..jobs import job
from ..storage import fisheries
from . import runs

_FIRST_PAGE_SECONDS = 4  # other work, any sooner, would slow the first page
_with_kernels: WeakSet[OperatingModel] = WeakSet()


def begin() -> None:
    """The server opens the first fishery itself, while the browser is loading."""
    first, *rest = fisheries.bundled_names()
    others = threading.Timer(_FIRST_PAGE_SECONDS if _has_compiled() else 0, open_apart, [rest])
    for thread in (threading.Thread(target=_open, args=[first, True]), others):
        thread.daemon = True
        thread.start()


def load_kernels(model: OperatingModel) -> None:
    """A page whose results were all in the cache would leave that to its first lever."""
    if model in _with_kernels:
        return
    _with_kernels.add(model)
    with suppress(InputError):  # it is for the page to say
        today = build_scenario(model)
        futures = min(today.futures, model.pace.quick_futures)  # fewer might keep to NumPy
        if not today.needs_refits:
            model.simulate(today.model_copy(update={"futures": futures}), beyond_horizon=False)


def open_apart(fishery_ids: list[str]) -> str:
    """In a process of low priority, which leaves its code and its results in the caches.

    In a thread, the compiler would hold Python's lock for seconds. Jobs may go to other machines,
    so this does not join their queue. It gives "done" or "failed".
    """
    order = job.Order(pickle.dumps((_open_all, (fishery_ids,))), None)
    return job.run(job.Job("warm-up"), order, lambda: True)[0]


def _open_all(fishery_ids: list[str], progress: Progress) -> None:
    """Every first look, and then every full answer."""
    for hurry in (True, False):
        for fishery_id in fishery_ids:
            progress(0, fishery_id)  # which ends this process, if its server has gone
            _open(fishery_id, hurry)


def _open(fishery_id: str, hurry: bool) -> None:
    model = fisheries.open_fishery(fishery_id)
    runs.appraise(model, build_scenario(model, model.fishery.opening_preset), hurry)
    load_kernels(model)


def _has_compiled() -> bool:
    folder = os.environ.get("NUMBA_CACHE_DIR") or Path(models.__file__).parent
    return any(Path(folder).rglob("*.nbi"))
