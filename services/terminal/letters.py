"""Printing any letter, on any terminal."""

import codecs
import io
import os
import sys

_PLAIN_SIGNS = str.maketrans({"−": "-", "σ": "sigma", "∞": "inf", "✓": "+", "✕": "x"})


def print_any_letter() -> None:
    """Windows gives redirected output its legacy code page, which has no − or σ."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper) and not stream.encoding.lower().startswith("utf"):
            chosen = stream.isatty() or "PYTHONIOENCODING" in os.environ
            stream.reconfigure(encoding=stream.encoding if chosen else "utf-8", errors="nearest")


def _nearest(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    letters = error.object[error.start : error.end].translate(_PLAIN_SIGNS)
    return letters.encode("ascii", "backslashreplace").decode(), error.end


codecs.register_error("nearest", _nearest)
