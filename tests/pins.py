"""The results that users already rely on. `python -m tests.pins PATTERN…` records some afresh.

A pin changes only in a commit that says why the old result was wrong.
"""

import contextlib
import io
import json
import re
import sys
from pathlib import Path

import cli
from models.basics.figures import rounded

RELEASED = Path(__file__).parent / "released"
FILE = RELEASED / "pins.json"
_WORDS = {"warnings", "sentence", "remedy", "priors", "caution", "failure"}
# The compiled kernel rounds differently between processors, which can tip a trigger in a future.
_RELATIVE, _CHANCE = 2e-3, 4e-3


def recorded():
    return json.loads(FILE.read_text())


def result_of(command):
    """`saved/NAME` in a command is a folder that a released Trynet saved."""
    words = [word.replace("saved/", f"{RELEASED}/") for word in command.split()]
    with contextlib.redirect_stdout(io.StringIO()) as printed, contextlib.suppress(SystemExit):
        cli.main([*words, "--json"])
    return json.loads(printed.getvalue())


def differences(pinned, found, path=""):
    """New keys are allowed, and so are new words."""
    if isinstance(pinned, dict) and isinstance(found, dict):
        for key in pinned:
            yield from differences(pinned[key], found.get(key, "missing"), f"{path}/{key}")
    elif isinstance(pinned, list) and isinstance(found, list) and len(pinned) == len(found):
        for at, pair in enumerate(zip(pinned, found, strict=True)):
            yield from differences(*pair, f"{path}/{at}")
    elif isinstance(pinned, float) and isinstance(found, float | int):
        is_chance = re.search(r"/(p_[a-z]|risk|closure|over)", path)
        if abs(pinned - found) > (_CHANCE if is_chance else _RELATIVE * abs(pinned) + 1e-7):
            yield f"{path}: {pinned} became {found:.6g}"
    elif pinned != found:
        yield f"{path}: {pinned} became {found}"


def _figures(value):
    if isinstance(value, dict):
        return {key: _figures(each) for key, each in value.items() if key not in _WORDS}
    if isinstance(value, list):
        return [_figures(each) for each in value]
    return rounded(value, 5) if isinstance(value, float) else value


def record(patterns):
    pins = recorded()
    for command in pins:
        if any(re.search(pattern, command) for pattern in patterns):
            found = _figures(result_of(command))
            if changed := list(differences(pins[command], found)):
                print(f"{command}: {len(changed)} changed, as {changed[0][:100]}")
                pins[command] = found
    lines = (f"{json.dumps(c)}: {json.dumps(pins[c], separators=(',', ':'))}" for c in pins)
    FILE.write_text("{\n" + ",\n".join(lines) + "\n}\n")


if __name__ == "__main__":
    record(sys.argv[1:])
