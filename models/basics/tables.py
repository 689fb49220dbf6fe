"""Numbers from a fishery's tables."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from ..errors import InputError
from .arrays import Floats

Columns = Mapping[str, Sequence[float | str | None]]


def numbers_in(table: Columns, called: str, column: str, gaps: bool = False) -> Floats:
    """None may be negative. A missing one is NaN if there may be `gaps`."""
    if column not in table:
        raise InputError(f"The {called} table has no column '{column}'. Add it.")
    for row, cell in enumerate(table[column], start=1):
        if isinstance(cell, str) or (cell is None and not gaps) or (cell or 0) < 0:
            shown = "nothing" if cell is None else repr(cell)
            raise InputError(
                f"Row {row} of the {called} table has {shown} under '{column}'. "
                "Write a number of 0 or more."
            )
    return np.array(table[column], dtype=float)


def spelt_alike(labels: Iterable[str]) -> list[str]:
    """`North`, `NORTH` and `north.` are one label, spelt as it most often is, less a stop."""
    counts, usual = Counter(labels := list(labels)), dict[str, str]()
    for label in sorted(counts, key=lambda label: (label.endswith("."), -counts[label])):
        usual.setdefault(_bare(label), label)
    return [usual[_bare(label)] for label in labels]


def _bare(label: str) -> str:
    return " ".join(label.casefold().split()).strip(".*")
