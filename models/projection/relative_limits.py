"""Limits that are given as a share, or by a name, turned into the numbers that they stand for."""

import re
from collections.abc import Callable

import numpy as np

from ..basics.figures import rounded
from ..errors import InputError
from ..levers import as_text, share_in

_LEVEL = re.compile(r"[^:,]+(?=,|$)")


def in_numbers(
    name: str, stated: object, in_force: Callable[[], float], named: Callable[[str], float] | None
) -> object:
    """`85%`, `-15%` and `msy`, alone or in a schedule. Anything else is left to its lever."""
    if not isinstance(stated, str):
        return stated

    def level(found: re.Match[str]) -> str:
        text = found[0].strip().lower()
        if named and text in ("msy", "mey"):
            return as_text(rounded(named(text), 6))
        if not text.endswith("%"):
            return found[0]
        try:
            share = share_in(text)
        except InputError as error:
            raise InputError(f"{name}: {error}") from None
        if np.isinf(base := in_force()):
            raise InputError(
                f"{name}: {text} is a share of the limit in force, and this fishery has none. Give "
                "an amount, or set the limit in force under [levers]. A TAC column gives it too, "
                'if managed_by is "catch".'
            )
        return as_text(rounded(share * base, 10))

    return _LEVEL.sub(level, stated)
