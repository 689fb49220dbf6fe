"""A table of an accepted assessment's draws."""

import re

import numpy as np

from ..basics.arrays import Floats
from ..errors import InputError
from ..scenario import MOST_FUTURES

_NAMED_SHAPES = {"schaefer": 1.0, "fox": 0.0}
_COLUMNS = {
    "r": ("r",),
    "K": ("k", "carryingcapacity"),
    "p": ("p", "shape", "shapep"),
    "m": ("m", "n", "shapem"),
    "biomass": ("biomass", "currentbiomass", "b", "bcurrent", "bcur", "bcurr", "blast"),
    "depletion": ("depletion", "bk", "stocklevel"),
}


class GivenDraws:
    def __init__(self, table: dict[str, tuple[float | str | None, ...]]) -> None:
        self._table = table
        plain = {re.sub(r"\(.*\)|[^a-z0-9]", "", name.casefold()): name for name in table}
        self._names = {
            meaning: plain[alias]
            for meaning, aliases in _COLUMNS.items()
            for alias in reversed(aliases)
            if alias in plain
        }

    def figures(self) -> tuple[Floats, Floats, Floats, Floats]:
        """r, K, p and the biomass. The shape may be p, or m = p + 1 as JABBA and SPiCT give it."""
        for either in (("r",), ("K",), ("p", "m"), ("biomass", "depletion")):
            if not self._names.keys() & either:
                raise InputError(
                    f"The draws have no column called {' or '.join(either)}. Name them r, K, "
                    "p (1 for Schaefer and 0 for Fox; or m, which is p + 1) and biomass."
                )
        r, k = self._column("r", 0, 10), self._column("K", 0)
        if not 1 <= len(r) <= MOST_FUTURES:
            raise InputError(f"There are {len(r):,} draws. Give between 1 and {MOST_FUTURES:,}.")
        p = self._column("p", -1, 20) if "p" in self._names else self._column("m", 0, 21) - 1
        if self._names.get("p", "").casefold().strip() == "shape" and not self._is_plainly_p(p):
            raise InputError(
                "The draws' 'shape' could be p (1 for Schaefer) or m (2 for Schaefer). "
                "Call that column p or m."
            )
        if "biomass" not in self._names:
            return r, k, p, k * self._column("depletion", 0, 5)
        biomass = self._column("biomass", 0)
        if not 0.002 < np.median(biomass / k) < 5:
            raise InputError("The draws' biomass and K seem to be in different units. Use one.")
        return r, k, p, biomass

    def _is_plainly_p(self, p: Floats) -> bool:
        """No m is nil or less, and programs that use m give Fox as just over 1."""
        return bool((p <= 0).any() or (p == 1).all())

    def _column(self, meaning: str, above: float, most: float = np.inf) -> Floats:
        name, values = self._names[meaning], []
        for row, cell in enumerate(self._table[name], start=1):
            value = _NAMED_SHAPES.get(str(cell).casefold(), cell) if meaning == "p" else cell
            if not isinstance(value, float) or not above < value <= most:
                span = f"above {above:g}" + (f" and at most {most:g}" if most < np.inf else "")
                shown = "nothing" if cell is None else repr(cell)
                raise InputError(f"Draw {row} has {shown} under '{name}'. Use a number {span}.")
            values.append(value)
        return np.array(values)
