"""Two surveys a year apart, and the effort in each grid between them."""

from dataclasses import dataclass

import numpy as np

from ...basics.arrays import Flags, Floats, Indices


@dataclass(frozen=True)
class Grids:
    rows: Indices
    columns: Indices
    effort: Floats
    areas: tuple[str, ...]

    def diffused(self, fish: Floats) -> Floats:
        """The mean of each grid's four neighbours.

        Past an edge, or where a neighbour was not surveyed (NaN), the grid stands in for it, so
        that no fish are lost or made there.
        """
        at = {place: n for n, place in enumerate(zip(self.rows, self.columns, strict=True))}
        steps = ((0, 1), (0, -1), (1, 0), (-1, 0))
        neighbours = [[at.get((r + dr, c + dc), n) for dr, dc in steps] for (r, c), n in at.items()]
        beside = fish[neighbours]
        return np.asarray(np.where(np.isnan(beside), fish[:, None], beside).mean(axis=1))


@dataclass(frozen=True)
class Biology:
    natural_mortality: float
    k: float
    max_age: int
    asymptotic_weight: float  # in kg


@dataclass(frozen=True)
class Shots:
    """One species' catches. Rows are shots."""

    name: str
    is_second: Flags
    grid: Indices
    ages: Indices
    per_hour: Floats  # (shots, ages): the number of fish
    biology: Biology | None


@dataclass(frozen=True)
class Surveys:
    year: int  # of the second
    grids: Grids
    species: tuple[Shots, ...]
