"""A fishery's record, year by year."""

import hashlib
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise

import numpy as np

from .basics.arrays import Floats, Indices, over
from .basics.language import noted
from .errors import InputError, NoCatch, YearError

MOST_YEARS = 500
MOST_INDICES = 50
_LONGEST_GAP = 10  # years; a longer one is more likely a mistyped year


@dataclass(frozen=True, eq=False)
class Part:
    """One zone's, or one sector's, or one sector's in one zone, by year."""

    zone: str
    sector: str
    catch: Floats
    effort: Floats | None = None

    def first(self, years: int) -> "Part":
        effort = None if self.effort is None else self.effort[:years]
        return Part(self.zone, self.sector, self.catch[:years], effort)


@dataclass(frozen=True, eq=False)
class History:
    """Catches for consecutive years, with effort and indices of abundance (NaN where missing).

    Lists are accepted for any array. An index may have one value more than there are years: that
    of the year after the last catch.
    """

    years: Indices
    catch: Floats
    effort: Floats | None = None
    indices: Mapping[str, Floats] = field(default_factory=dict)
    errors: Mapping[str, Floats] = field(default_factory=dict)  # of an index's logarithm
    surveys: tuple[str, ...] = ()  # the indices that the fleet's fishing power does not touch
    fishing_power: Floats | None = None
    parts: tuple[Part, ...] = ()  # they add up to the catch and the effort
    tac: Floats | None = None  # the catch limit of each year, and perhaps of the next
    estimated: tuple[int, ...] = ()  # the years whose catch is not on record, and is an estimate

    def __post_init__(self) -> None:
        object.__setattr__(self, "years", np.asarray(self.years, dtype=np.intp))
        check_years(self.years)
        if len(self.indices) > MOST_INDICES:
            raise InputError(
                f"There are {len(self.indices)} indices, and the limit is {MOST_INDICES}. "
                "Remove those that you do not need."
            )
        for name in ("catch", "effort", "fishing_power"):
            if (values := getattr(self, name)) is not None:
                object.__setattr__(self, name, self._column(name.replace("_", " "), values))
        if self.tac is not None:
            object.__setattr__(self, "tac", self._column("TAC", self.tac, may_run_on=True))
        for name, label in (("indices", "{}"), ("errors", "error of {}")):
            columns = {
                index: self._column(label.format(index), values, may_run_on=True)
                for index, values in getattr(self, name).items()
            }
            object.__setattr__(self, name, columns)
        if (gaps := np.isnan(self.catch)).any():
            years = self.years[gaps]
            raise NoCatch(f"There is no catch for {years_listed(years)}.", years[0], "catch", years)
        if not self.catch.any():
            raise InputError("Every catch is 0. Check that the catch column is the right one.")

    def _column(self, name: str, values: Floats, may_run_on: bool = False) -> Floats:
        column = np.array(values, dtype=float)
        if column.ndim != 1 or not 0 <= len(column) - len(self.years) <= may_run_on:
            raise InputError(f"Give {name} one value for each of the {len(self.years)} years.")
        if len(bad := np.flatnonzero((column < 0) | np.isinf(column))):
            year, value = self.years[0] + bad[0], column[bad[0]]
            remedy = "Correct it to a number of 0 or more."
            raise YearError(f"The {name} for {year} is {value:g}. {remedy}", year, name)
        return column

    @property
    def catch_rate(self) -> Floats:
        """Catch / effort, or NaN in a year that has no record of either."""
        rate = np.full(len(self.years), np.nan)
        if self.effort is not None:
            recorded = (self.effort > 0) & (self.catch > 0) & ~np.isin(self.years, self.estimated)
            np.divide(self.catch, self.effort, out=rate, where=recorded)
        return rate

    @cached_property
    def has_effort(self) -> bool:
        return bool(np.isfinite(self.catch_rate).any())

    @property
    def effort_or_share(self) -> Floats:
        """Without a record of effort, the last year with any catch counts as 100."""
        if self.has_effort and self.effort is not None:
            return self.effort
        effort = np.where(self.catch > 0, np.nan, 0.0)
        effort[np.flatnonzero(self.catch)[-1]] = 100.0
        return effort

    def shares_without(self, sectors: Collection[str]) -> tuple[Floats, Floats] | None:
        """The other sectors' share of each year's effort and catch, if it is on record."""
        others = [part for part in self.parts if part.sector and part.sector not in sectors]
        efforts = [part.effort for part in others if part.effort is not None]
        if not efforts or self.effort is None:
            return None
        catch = np.sum([part.catch for part in others], axis=0)
        return over(np.nansum(efforts, axis=0), self.effort, np.nan), over(catch, self.catch)

    @cached_property
    def columns(self) -> dict[str, Floats]:
        """Every series by name, each with a last value for the year after the last catch."""
        named = {
            "catch": self.catch,
            "effort": self.effort,
            **{f"index: {name}": values for name, values in self.indices.items()},
            **{f"error: {name}": values for name, values in self.errors.items()},
            "fishing power": self.fishing_power,
            "tac": self.tac,
        }
        return {name: self.run_on(values) for name, values in named.items() if values is not None}

    def run_on(self, values: Floats) -> Floats:
        return np.append(values, np.nan)[: len(self.years) + 1]

    @cached_property
    def fingerprint(self) -> str:
        figures = {name: values.tolist() for name, values in self.columns.items()}
        for part in self.parts:
            own = [part.catch, *([] if part.effort is None else [part.effort])]
            figures[f"{part.zone}, {part.sector}"] = np.ravel(own).tolist()
        if self.estimated:
            figures["estimated"] = list(self.estimated)
        return hashlib.sha256(
            repr([int(self.years[0]), figures, self.surveys]).encode()
        ).hexdigest()

    def without_last(self, count: int) -> "History":
        """As it stood `count` years earlier."""
        keep = len(self.years) - count

        def cut(values: Floats | None) -> Floats | None:
            return None if values is None else values[:keep]

        return History(
            self.years[:keep],
            self.catch[:keep],
            cut(self.effort),
            {name: values[:keep] for name, values in self.indices.items()},
            {name: values[:keep] for name, values in self.errors.items()},
            self.surveys,
            cut(self.fishing_power),
            tac=cut(self.tac),
            estimated=tuple(year for year in self.estimated if year <= self.years[keep - 1]),
        )


def years_listed(years: Iterable[int]) -> str:
    """It is `noted`: pass it through `translated` to show it."""
    *first, last = map(str, years)
    if len(first) > 5:
        count = len(first) + 1
        return noted("{count} years from {first} to {last}", count=count, first=first[0], last=last)
    return noted("{first} and {last}", first=", ".join(first), last=last) if first else last


def check_years(years: Indices) -> None:
    if not 1 <= len(years) <= MOST_YEARS:
        raise InputError(f"There are {len(years):,} years. Give between 1 and {MOST_YEARS}.")
    for earlier, later in pairwise(years):
        if later == earlier:
            raise YearError(f"{later} is listed twice. Keep one row for each year.", later)
        if later < earlier:
            raise YearError(f"{later} comes after {earlier}. Put the years in order.", later)
        if later > earlier + 1 + _LONGEST_GAP:
            remedy = "Check the year, or add a row for each of those between."
            raise YearError(f"{earlier + 1} is missing: {later} comes next. {remedy}", later)
        if later > earlier + 1:
            fault = f"{earlier + 1} is missing: {later} comes next. Every year needs a catch."
            raise NoCatch(fault, later, "year", range(earlier + 1, later))
