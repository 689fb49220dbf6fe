"""The lengths that were measured in a fishery's catch, by year."""

from dataclasses import dataclass

import numpy as np

from .basics.arrays import Floats, Indices
from .basics.tables import Columns, numbers_in
from .errors import InputError

TABLE = "catch_lengths"  # its name among a fishery's tables


@dataclass(frozen=True, eq=False)
class LengthSamples:
    """Classes may be uneven, and years may have gaps between them."""

    years: Indices
    edges: Floats  # one more than there are classes, in the fishery's `units.length`
    counts: Floats  # (years, classes)

    @property
    def middles(self) -> Floats:
        return (self.edges[:-1] + self.edges[1:]) / 2

    def table(self) -> dict[str, tuple[float, ...]]:
        """A row for each class of each year."""
        year, place = np.indices(self.counts.shape)
        columns = {"year": self.years[year], "from": self.edges[place], "to": self.edges[place + 1]}
        return {n: tuple(x.ravel().tolist()) for n, x in (columns | {"count": self.counts}).items()}

    @classmethod
    def in_table(cls, table: Columns) -> "LengthSamples":
        year, low, high, count = (
            numbers_in(table, TABLE, name) for name in ("year", "from", "to", "count")
        )
        edges, (years, rows) = np.union1d(low, high), np.unique(year, return_inverse=True)
        places = np.searchsorted(edges, low)
        if len(bad := np.flatnonzero(np.searchsorted(edges, high) != places + 1)):
            raise InputError(
                f"Row {bad[0] + 1} of the {TABLE} table runs from {low[bad[0]]:g} to "
                f"{high[bad[0]]:g}, which is not one class. Give every year the same classes."
            )
        if not count.any():
            raise InputError(f"The {TABLE} table counts no fish. Add some, or remove it.")
        counts = np.zeros((len(years), len(edges) - 1))
        np.add.at(counts, (rows, places), count)
        has_fish = counts.any(axis=1)
        return cls(years[has_fish].astype(np.intp), edges, counts[has_fish])
