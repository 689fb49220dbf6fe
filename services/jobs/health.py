"""Whether each thing that the server needs is there."""

import shutil

from models.errors import Unavailable

from ..server.settings import settings
from .shared import SharedQueue

_LEAST_FREE_BYTES = 50_000_000


def checks() -> dict[str, str]:
    data = settings().data.absolute()
    folder = next(each for each in (data, *data.parents) if each.exists())
    found = {"disk": "ok" if shutil.disk_usage(folder).free > _LEAST_FREE_BYTES else "full"}
    if url := settings().redis:
        try:
            found |= {"redis": "ok", "worker": "ok" if SharedQueue(url).has_worker() else "absent"}
        except Unavailable:
            found["redis"] = "lost"
    return found
