"""Work for the tests' background jobs. It stands apart, so that a job's process starts quickly."""

import os
import time
from pathlib import Path

from models.basics.pieces import untold
from services.jobs.pieces import Recipe, spread


def for_ever(progress):
    while True:
        progress(0.5, str(os.getpid()))
        time.sleep(0.1)


def quoting_a_secret(secret, progress):
    return {}[secret]


def doubled(number, progress):
    return 2 * number


def squared(folder, number):
    """It notes who began it, and waits for the test's word to go on."""
    (folder / f"{number} {os.getppid()}").touch()
    while not ((folder / f"go {number}").exists() or (folder / "go").exists()):
        time.sleep(0.02)
    return number**2


def squares(folder, count, progress):
    pieces = [(number,) for number in range(count)]
    return spread(squared, folder, pieces, untold, Recipe(folder, Path, (folder,)))
