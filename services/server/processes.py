"""Starting one of Trynet's own modules in a new process."""

import subprocess
import sys
from pathlib import Path

_HOME = str(Path(__file__).resolve().parents[__name__.count(".")])


def own_process(module: str, is_urgent: bool = True) -> "subprocess.Popen[bytes]":
    """It runs the module's `main`, with pipes to its stdin and stdout.

    On Windows a low priority is set from outside. Elsewhere the process must lower its own.
    """
    start = f"import sys; sys.path[:0] = sys.argv[1:]; import {module} as own; own.main()"
    flags = getattr(subprocess, "CREATE_NO_WINDOW", 0)
    if not is_urgent:
        flags |= getattr(subprocess, "BELOW_NORMAL_PRIORITY_CLASS", 0)
    return subprocess.Popen(
        [sys.executable, "-P", "-c", start, _HOME],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        creationflags=flags,
    )
