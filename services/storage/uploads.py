"""Large files on their way to a job. Each is deleted when its job ends, however it ends."""

import secrets
import shutil
import time
from contextlib import suppress
from pathlib import Path
from typing import IO

from ..server.settings import settings
from . import store

_STRAY_SECONDS = 3600


def receive(stream: IO[bytes]) -> Path:
    sweep()
    path = _folder() / secrets.token_hex(16)
    try:
        with store.writing():
            path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
            with path.open("xb") as file:
                shutil.copyfileobj(stream, file)
    except BaseException:
        with suppress(OSError):
            path.unlink()
        raise
    return path


def sweep() -> None:
    """Removes any that a killed server left behind."""
    for path in _folder().glob("*"):
        with suppress(OSError):
            if time.time() - path.stat().st_mtime > _STRAY_SECONDS:
                path.unlink()


def _folder() -> Path:
    return settings().data / "uploads"
