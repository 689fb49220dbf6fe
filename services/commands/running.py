"""What the commands do with their options: open the fishery, move its levers, and write a file."""

import re
import sys
from contextlib import nullcontext
from pathlib import Path
from typing import Any

from models.errors import InputError
from models.operating_model import OperatingModel

from ..terminal.console import progress_bar
from .opening import open_source, pairs

_NAMES_A_PART = re.compile(r"\s*(effort_by_|mixing|closures\s*=(.*,)?\s*(?!all\b|none)\w)")


def opened(options: dict[str, Any]) -> tuple[OperatingModel, tuple[str, ...]]:
    """A lever that names a zone or a sector asks for the table's to be managed apart."""
    if options["zones"] is None:
        options = options | {"zones": any(map(_NAMES_A_PART.match, options.get("settings") or ()))}
    with progress_bar() if sys.stderr.isatty() else nullcontext() as progress:
        return open_source(options["source"], options, options.get("accepted"), progress)


def levers_in(options: dict[str, Any]) -> dict[str, str]:
    return pairs("--set", options["settings"], "VALUE")


def write(path: Path, content: bytes) -> None:
    try:
        path.write_bytes(content)
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror}. Choose another file.") from None
