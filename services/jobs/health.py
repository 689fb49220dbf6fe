"""Whether each thing that the server needs is there."""

import secrets
import shutil
from pathlib import Path

from models.errors import Unavailable

from ..server.settings import settings
from .shared import SharedQueue

_LEAST_FREE_BYTES = 50_000_000


def _disk(place: Path) -> str:
    """Only a write can tell: permissions say nothing of a volume that is mounted read-only."""
    folder = next(each for each in (place, *place.parents) if each.exists())
    if shutil.disk_usage(folder).free <= _LEAST_FREE_BYTES:
        return "full"
    if settings().read_only:  # nothing is meant to be written
        return "ok"
    probe = folder / f".health-{secrets.token_hex(8)}"
    try:
        try:
            probe.write_bytes(bytes(100))
        finally:
            probe.unlink(missing_ok=True)
    except OSError:
        return "unwritable"
    return "ok"


def checks() -> dict[str, str]:
    data = settings().data.absolute()
    faults = [state for state in map(_disk, (data, data / "fisheries")) if state != "ok"]
    found = {"disk": faults[0] if faults else "ok"}
    if url := settings().redis:
        try:
            found |= {"redis": "ok", "worker": "ok" if SharedQueue(url).has_worker() else "absent"}
        except Unavailable:
            found["redis"] = "lost"
    return found
