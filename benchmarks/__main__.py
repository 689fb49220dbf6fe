"""Prints the table of docs/performance.md. Name benchmarks to run only those."""

import os
import sys
import tempfile
import traceback

from . import (
    advice,
    ages,
    ballot,
    fitting,
    lengths,
    logbooks,
    measured,
    meeting,
    mixed,
    room,
    screens,
    starting,
    strategies,
    workers,
    zones,
)

MODULES = (
    fitting,
    lengths,
    ages,
    ballot,
    logbooks,
    measured,
    meeting,
    advice,
    screens,
    starting,
    zones,
    mixed,
    strategies,
    workers,
    room,
)
BENCHMARKS = {each.__name__: each for module in MODULES for each in module.BENCHMARKS}


def main():
    names = sys.argv[1:] or list(BENCHMARKS)
    if unknown := set(names) - set(BENCHMARKS):
        sys.exit(f"There is no benchmark {unknown.pop()}. Choose from: {', '.join(BENCHMARKS)}.")
    print("| Measure | Result | Goal | Behind it |\n|---|--:|---|---|")
    all_met = True
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    with tempfile.TemporaryDirectory() as folder:
        os.environ["TRYNET_CACHE"] = folder
        for name in names:
            try:
                for result in BENCHMARKS[name]():
                    print(result.row(), flush=True)
                    all_met &= result.met
            except Exception:  # the others take too long to lose
                traceback.print_exc()
                all_met = False
    sys.exit(0 if all_met else 1)


main()
