"""The results that users already rely on. `python -m tests.pins PATTERN…` records some afresh.

A pin changes only in a commit that says why the old result was wrong. Its name is a command, or
`python NAME` for a function of released/calls.py.

Another processor's rounding sends a Markov chain down another path. So a figure from a sampler is
pinned as "VALUE±MARGIN", with a margin measured from other seeds.
"""

import contextlib
import inspect
import io
import json
import re
import statistics
import sys
from pathlib import Path

import cli
from models.basics.figures import rounded
from tests.released import calls

RELEASED = Path(__file__).parent / "released"
FILE = RELEASED / "pins.json"
_WORDS = {"warnings", "sentence", "remedy", "priors", "caution", "failure"}
_WORDS |= {"provisos", "notes", "exceptional", "label", "source"}
# The compiled kernel rounds differently between processors, which can tip a trigger in a future.
_RELATIVE, _CHANCE = 2e-3, 4e-3
# Two chains differ by 1.4 SD, and a pin has hundreds of figures, each with an SD that is estimated.
_SEEDS, _SDS = 20, 8
_SAMPLED = re.compile(r"(\S+)±(\S+)")


def recorded():
    return json.loads(FILE.read_text(encoding="utf-8"))


def is_sampled(command):
    if command.startswith("python "):
        return "seed" in inspect.signature(getattr(calls, command.split()[1])).parameters
    return "state-space" in command


def result_of(command, seed=None):
    """`saved/NAME` in a command is a folder that a released Trynet saved."""
    words = [word.replace("saved/", f"{RELEASED}/") for word in command.split()]
    if words[0] == "python":
        call = getattr(calls, words[1])
        return json.loads(json.dumps(call(seed or 1) if is_sampled(command) else call()))
    if seed:
        words.append(f"--seed={seed}")
    with contextlib.redirect_stdout(io.StringIO()) as printed, contextlib.suppress(SystemExit):
        cli.main([*words, "--json"])
    return json.loads(printed.getvalue())


def differences(pinned, found, path="", same_chain=False):
    """New keys are allowed, and so are new words. The `same_chain` is allowed no margin."""
    margin = 0.0
    if isinstance(pinned, str) and (sampled := _SAMPLED.fullmatch(pinned)):
        pinned, margin = float(sampled[1]), 0.0 if same_chain else float(sampled[2])
    if isinstance(pinned, dict) and isinstance(found, dict):
        for key in pinned:
            yield from differences(
                pinned[key], found.get(key, "missing"), f"{path}/{key}", same_chain
            )
    elif isinstance(pinned, list) and isinstance(found, list) and len(pinned) == len(found):
        for at, pair in enumerate(zip(pinned, found, strict=True)):
            yield from differences(*pair, f"{path}/{at}", same_chain)
    elif isinstance(pinned, float) and isinstance(found, float | int):
        is_chance = re.search(r"/(p_[a-z]|risk|closure|over)", path)
        margin += _CHANCE if is_chance else _RELATIVE * abs(pinned) + 1e-7
        if not abs(pinned - found) <= margin:
            yield f"{path}: {pinned} became {found:.6g}"
    elif pinned != found:
        yield f"{path}: {pinned} became {found}"


def is_same_chain(command, pins):
    """Whether the sampler of a saved fishery took the path that it took when it was pinned."""
    if command.startswith("python ") or not is_sampled(command):
        return False
    fit = f"fit {command.split()[1]}"
    found = _figures(result_of(fit)["intervals"])
    # To every digit, since a path that has only begun to stray can already move a profit.
    return all(
        [float(str(end).partition("±")[0]) for end in ends] == found.get(name)
        for name, ends in pins[fit]["intervals"].items()
    )


def _figures(value):
    if isinstance(value, dict):
        return {key: _figures(each) for key, each in value.items() if key not in _WORDS}
    if isinstance(value, list):
        return [_figures(each) for each in value]
    return rounded(value, 5) if isinstance(value, float) else value


class _Unsteady(Exception):
    """Its form or its words change with the seed, so that it cannot be pinned."""


def _with_margins(values):
    """The first of several seeds' results, with the margins that all of them give."""
    first = values[0]
    if all(each == first for each in values):
        return first
    if all(isinstance(each, dict) for each in values):
        steady = {}
        for key in first:
            with contextlib.suppress(_Unsteady):
                steady[key] = _with_margins([each.get(key) for each in values])
        if isinstance(steady.get("rebuild"), int | float):  # whole years, which a rare seed tips
            steady["rebuild"] = f"{steady['rebuild']}±1"
        return steady
    if all(isinstance(each, list) and len(each) == len(first) for each in values):
        return [_with_margins(each) for each in zip(*values, strict=True)]
    if all(type(each) in (int, float) for each in values):
        return f"{first}±{rounded(_SDS * statistics.stdev(values), 2)}"
    raise _Unsteady


def record(patterns):
    pins = recorded()
    for command in pins:
        if any(re.search(pattern, command) for pattern in patterns):
            found = _figures(result_of(command))
            if changed := list(differences(pins[command], found, same_chain=True)):
                print(f"{command}: {len(changed)} changed, as {changed[0][:100]}")
                if is_sampled(command):
                    others = [_figures(result_of(command, seed)) for seed in range(2, _SEEDS + 1)]
                    found = _with_margins([found, *others])
                pins[command] = found
    lines = (
        f"{json.dumps(command)}: {json.dumps(pin, separators=(',', ':'), ensure_ascii=False)}"
        for command, pin in pins.items()
    )
    FILE.write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="utf-8")


if __name__ == "__main__":
    record(sys.argv[1:])
