"""A fishery's record, year by year."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from .arrays import Floats, Indices
from .errors import InputError

MOST_YEARS = 500
MOST_INDICES = 50


@dataclass(frozen=True, eq=False)
class History:
    """Catches for consecutive years, with effort and indices of abundance (NaN where missing).

    Lists are accepted for any array.
    """

    years: Indices
    catch: Floats
    effort: Floats | None = None
    indices: Mapping[str, Floats] = field(default_factory=dict)

    def __post_init__(self) -> None:
        object.__setattr__(self, "years", np.asarray(self.years, dtype=np.intp))
        self._check_years()
        object.__setattr__(self, "catch", self._column("catch", self.catch))
        if self.effort is not None:
            object.__setattr__(self, "effort", self._column("effort", self.effort))
        if len(self.indices) > MOST_INDICES:
            raise InputError(
                f"There are {len(self.indices)} indices, and the limit is {MOST_INDICES}. "
                "Remove those that you do not need."
            )
        indices = {name: self._column(name, values) for name, values in self.indices.items()}
        object.__setattr__(self, "indices", indices)
        if (gaps := np.isnan(self.catch)).any():
            raise InputError(
                f"There is no catch for {self.years[gaps][0]}. "
                "Every year needs one: enter 0 if nothing was caught."
            )
        if not self.catch.any():
            raise InputError("Every catch is 0. Check that the catch column is the right one.")

    def _check_years(self) -> None:
        if not 1 <= len(self.years) <= MOST_YEARS:
            raise InputError(
                f"There are {len(self.years):,} years. Give between 1 and {MOST_YEARS}."
            )
        for earlier, later in zip(self.years, self.years[1:], strict=False):
            if later == earlier:
                raise InputError(f"{later} is listed twice. Keep one row for each year.")
            if later < earlier:
                raise InputError(f"{later} comes after {earlier}. Put the years in order.")
            if later > earlier + 1:
                raise InputError(
                    f"{earlier + 1} is missing. Add a row for it, with a catch of 0 if nothing "
                    "was caught."
                )

    def _column(self, name: str, values: Floats) -> Floats:
        column = np.array(values, dtype=float)
        if column.shape != self.years.shape:
            raise InputError(f"Give {name} one value for each of the {len(self.years)} years.")
        if (bad := (column < 0) | np.isinf(column)).any():
            raise InputError(
                f"The {name} for {self.years[bad][0]} is {column[bad][0]:g}. "
                "Correct it to a number of 0 or more."
            )
        return column

    @property
    def catch_rate(self) -> Floats:
        """Catch / effort, or NaN in a year that lacks either."""
        rate = np.full(len(self.years), np.nan)
        if self.effort is not None:
            np.divide(self.catch, self.effort, out=rate, where=(self.effort > 0) & (self.catch > 0))
        return rate

    @property
    def has_effort(self) -> bool:
        return bool(np.isfinite(self.catch_rate).any())
