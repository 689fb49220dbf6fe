"""The index values that a fit uses, laid end to end."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..basics.arrays import Flags, Floats, Indices
from ..errors import InputError
from ..history import History
from .fit_options import FitOptions

CATCH_PER_EFFORT = "catch / effort"
# Added to each stated error. Sampling error is only part of an index's scatter, and without this
# one year with a tiny standard error would decide the fit.
UNSTATED_ERROR = 0.2
_TREND_YEARS = 5


@dataclass(frozen=True)
class Observations:
    names: tuple[str, ...]
    of_fleet: Flags  # by index: not a survey, so that it follows fishing power
    index: Indices  # which one each value belongs to
    year: Indices  # counted from the first catch
    log_value: Floats
    error: Floats  # the stated SE of each log value, or 0 where none is stated at all

    @classmethod
    def of(cls, history: History, chosen: tuple[str, ...], needed: bool = True) -> "Observations":
        """There may be none at all, unless they are `needed`."""
        if not (needed or chosen or has_index(history)):
            none = np.zeros(0, np.intp)
            return cls((), none > 0, none, none, np.zeros(0), np.zeros(0))
        series = _choose(history, chosen)
        index, year = np.nonzero(np.array(list(series.values())) > 0)
        nothing = np.full(len(history.years), np.nan)
        errors = np.array([history.run_on(history.errors.get(name, nothing)) for name in series])
        return cls(
            names=tuple(series),
            of_fleet=np.array([name not in history.surveys for name in series]),
            index=index,
            year=year,
            log_value=np.log(np.array(list(series.values()))[index, year]),
            error=_filled(errors[index, year], index),
        )

    def __len__(self) -> int:
        return len(self.year)

    @cached_property
    def weight(self) -> Floats:
        """1 / √(error² + 0.2²), scaled to a geometric mean of 1."""
        if not self.error.any():
            return np.ones(len(self))
        log_weight = -np.log(np.hypot(self.error, UNSTATED_ERROR))
        return np.asarray(np.exp(log_weight - log_weight.mean()))

    @property
    def each(self) -> list[Indices]:
        """The places of each index's values."""
        return [np.flatnonzero(self.index == number) for number in range(len(self.names))]

    @property
    def lead(self) -> int:
        """The index that best speaks for today's fleet: its own, and the most recent."""
        return int(self.index[np.lexsort((-self.index, self.year, self.of_fleet[self.index]))[-1]])


def has_index(history: History) -> bool:
    return history.has_effort or any((values > 0).any() for values in history.indices.values())


def _filled(errors: Floats, index: Indices) -> Floats:
    """A value with no stated error takes its index's mean, or failing that the mean of all."""
    stated = np.isfinite(errors)
    if not stated.any():
        return np.zeros(len(errors))
    counts, sums = np.bincount(index, stated), np.bincount(index, np.where(stated, errors, 0))
    usual = np.where(counts > 0, sums / np.maximum(counts, 1), errors[stated].mean())
    return np.where(stated, errors, usual[index])


def _choose(history: History, chosen: tuple[str, ...]) -> dict[str, Floats]:
    """The named indices; otherwise all of them; otherwise catch / effort."""
    known = {name: values for name, values in history.indices.items() if (values > 0).any()}
    wanted = chosen or tuple(known) or (CATCH_PER_EFFORT,)
    if history.has_effort:
        known.setdefault(CATCH_PER_EFFORT, history.catch_rate)
    if not known:
        raise InputError("There is no effort and no index of abundance. Add a column for either.")
    series = {}
    for name in wanted:
        match = name if name in known else next((k for k in known if same_name(k, name)), None)
        if match is None:
            raise InputError(f"There is no index called '{name}'. Choose from: {', '.join(known)}.")
        series[match] = history.run_on(known[match])
    return series


def same_name(one: str, other: str) -> bool:
    return one.casefold().replace(" ", "") == other.casefold().replace(" ", "")


def known_log_power(data: Observations, history: History, options: FitOptions) -> Floats:
    """The fishing power that is known, up to the year after the last catch.

    Past the end of a series, it rises at the mean rate of the series' last five years.
    """
    years = np.arange(len(history.years) + 1)
    if not options.fishing_power:
        return np.zeros(len(years))
    if history.fishing_power is None:
        raise InputError(f"There is no fishing power called '{options.fishing_power}'. Add it.")
    known = np.flatnonzero(history.fishing_power > 0)
    if lacking := set(data.year[data.of_fleet[data.index]]) - {*known, years[-1]}:
        raise InputError(
            f"There is no fishing power for {history.years[0] + min(lacking)}. "
            "Give one above 0 for every year that has an index."
        )
    logs = np.log(history.fishing_power[known])
    back = max(len(known) - 1 - _TREND_YEARS, 0)
    trend = (logs[-1] - logs[back]) / max(known[-1] - known[back], 1)
    return np.asarray(np.interp(years, known, logs) + trend * np.maximum(years - known[-1], 0))


def check_fleet_settings(data: Observations, history: History, options: FitOptions) -> None:
    years = history.years[0] + np.unique(data.year[data.of_fleet[data.index]])
    if not len(years) and (options.creep != "none" or options.q_break or options.fishing_power):
        raise InputError(
            f"{'Every index is a survey' if len(data) else 'There is no index'}, so none shows "
            "the fleet's fishing power. Leave out the creep, the new q and the fishing power."
        )
    needed = 3 if options.creep in ("proportional", "additive") else 2
    if options.q_break and not needed <= sum(years < options.q_break) <= len(years) - needed:
        raise InputError(
            f"A new q from {options.q_break} needs at least {needed} years of index on "
            "each side of it. Choose another year."
        )
