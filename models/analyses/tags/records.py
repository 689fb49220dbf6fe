"""Tagged animals, the effort that could recapture them, and what every estimate shares."""

from dataclasses import dataclass, fields, replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...basics.arrays import Flags, Floats, Indices, interval_of
from ...errors import InputError

Words = NDArray[np.str_]
YEAR = 365.25  # days
MONTH = YEAR / 12
SEXES = ("female", "male")
DRAWS = 1000


class TooLittle(InputError):
    """The tags cannot give this estimate, though they may give others."""


class Estimate(NamedTuple):
    """With its 95% interval."""

    estimate: float
    low: float
    high: float

    @classmethod
    def among(cls, best: float | Floats, draws: Floats) -> "Estimate":
        low, high = interval_of(draws)
        return cls(float(best), float(min(low, best)), float(max(high, best)))

    @property
    def se(self) -> float:
        return (self.high - self.low) / 3.92


@dataclass(frozen=True, eq=False)
class Tags:
    """One animal a row. Pairs hold its release and its recapture. NaN or "" is not known."""

    tag: Words  # its number, or its place in the file
    released: Floats  # days since 1970
    days: Floats  # at liberty
    sex: Words
    length: Floats  # (animals, 2)
    latitude: Floats  # (animals, 2), degrees north
    longitude: Floats  # (animals, 2), degrees east
    region: Words  # (animals, 2)

    def __len__(self) -> int:
        return len(self.days)

    def where(self, kept: Flags) -> "Tags":
        return replace(self, **{f.name: getattr(self, f.name)[kept] for f in fields(self)})

    @property
    def recaptured(self) -> Flags:
        return np.isfinite(self.days)

    @property
    def dated(self) -> bool:
        return bool(np.isfinite(self.released).all())


@dataclass(frozen=True, eq=False)
class Effort:
    first_month: int  # since January 1970
    regions: tuple[str, ...]  # none, if it is the whole fishery's
    by_month: Floats  # (months, regions or 1)

    def on(self, days: Floats) -> Floats:
        """Effort a day, with a last axis of regions. It is nil outside the table."""
        months = self.first_month + np.arange(len(self.by_month) + 1)
        edges = months.astype("datetime64[M]").astype("datetime64[D]").astype(float)
        daily = np.pad(self.by_month / np.diff(edges)[:, None], ((1, 1), (0, 0)))
        return daily[np.searchsorted(edges, days + 0.5, "right")]

    def of(self, regions: tuple[str, ...]) -> "Effort":
        if absent := [name for name in regions if name not in self.regions]:
            raise TooLittle(
                f"The table of effort has no region '{absent[0]}'. Add it, or give effort with no "
                "column of regions."
            )
        columns = [self.regions.index(name) for name in regions]
        return Effort(self.first_month, regions, self.by_month[:, columns])


def places_of(names: Words, among: tuple[str, ...]) -> Indices:
    """−1 for a name that is not among them."""
    place = {name: at for at, name in enumerate(among)}
    return np.array([place.get(name, -1) for name in names.tolist()], dtype=np.intp)


def some(tags: Words) -> str:
    """For a note: how many, and the first few."""
    return f"{len(tags):,} ({', '.join(tags[:3].tolist())}{' and others' * (len(tags) > 3)})"
