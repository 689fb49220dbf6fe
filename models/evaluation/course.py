"""An option's years beside the status quo's: when it is behind, how far, and until when."""

from dataclasses import dataclass

import numpy as np

from ..basics.arrays import Flags, Floats, Indices
from ..basics.figures import SOLVERS_ROUNDING

NOTICED = 0.01  # of the largest figure; assets/boat.js uses the same


def _first_at_lowest(figures: Floats) -> int:
    """Of years that differ only by the solver's rounding, the first."""
    return int(np.isclose(figures, figures.min(), rtol=SOLVERS_ROUNDING, atol=0).argmax())


@dataclass(frozen=True)
class Course:
    """One figure by year, in the middle future."""

    years: Indices
    own: Floats
    usual: Floats  # under the status quo

    @property
    def gaps(self) -> Floats:
        """Nil where the difference is too small to notice."""
        gaps, size = self.own - self.usual, max(abs(self.own).max(), abs(self.usual).max())
        return np.where(abs(gaps) > NOTICED * size, gaps, 0)

    @property
    def behind(self) -> Flags:
        return self.gaps < 0

    @property
    def lowest(self) -> float:
        return float(self.own.min())

    @property
    def worst(self) -> int:
        """The place of the lowest year."""
        return _first_at_lowest(self.own)

    @property
    def furthest_behind(self) -> int:
        """The place of the year that is furthest under the status quo's. It may be a good year."""
        return _first_at_lowest(self.gaps)

    def fall(self, at: int) -> float:
        """What that year is short by, as a share of the status quo's figure."""
        usual = self.usual[at]
        return float(max(-self.gaps[at], 0) / usual) if usual > 0 else 0.0

    @property
    def recovered(self) -> int | None:
        """The year from which it is never behind."""
        return self._from(~self.behind)

    def within(self, share: float) -> int | None:
        """The year from which it is never behind by more than this share."""
        return self._from(self.own >= (1 - share) * self.usual)

    @property
    def ahead(self) -> int | None:
        """The first year after that in which it gains."""
        gains = (self.gaps > 0) & (self.years >= (self.recovered or np.inf))
        return int(self.years[gains][0]) if gains.any() else None

    @property
    def paid_back(self) -> int | None:
        """The year from which its gains cover its losses, undiscounted."""
        return self._from(self.gaps.cumsum() >= 0)

    def _from(self, holds: Flags) -> int | None:
        lasts = np.logical_and.accumulate(holds[::-1])[::-1]
        return int(self.years[lasts][0]) if lasts.any() else None
