"""The index values that a fit uses, laid end to end."""

from dataclasses import dataclass

import numpy as np

from ...basics.arrays import Flags, Floats, Indices
from ...errors import InputError
from ...history import History

CATCH_PER_EFFORT = "catch / effort"
# Added to each stated error. Sampling error is only part of an index's scatter, and without this
# one year with a tiny standard error would decide the fit.
UNSTATED_ERROR = 0.2


@dataclass(frozen=True)
class Observations:
    names: tuple[str, ...]
    of_fleet: Flags  # by index: not a survey, so that it follows fishing power
    index: Indices  # which one each value belongs to
    year: Indices  # counted from the first catch
    log_value: Floats
    weight: Floats  # 1 / √(error² + 0.2²), scaled to a geometric mean of 1

    @classmethod
    def of(cls, history: History, chosen: tuple[str, ...]) -> "Observations":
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
            weight=_weights(errors[index, year], index),
        )

    def __len__(self) -> int:
        return len(self.year)

    @property
    def each(self) -> list[Indices]:
        """The places of each index's values."""
        return [np.flatnonzero(self.index == number) for number in range(len(self.names))]

    @property
    def lead(self) -> int:
        """The index that best speaks for today's fleet: its own, and the most recent."""
        return int(self.index[np.lexsort((-self.index, self.year, self.of_fleet[self.index]))[-1]])


def _weights(errors: Floats, index: Indices) -> Floats:
    """A value with no stated error takes its index's mean, or failing that the mean of all."""
    stated = np.isfinite(errors)
    if not stated.any():
        return np.ones(len(errors))
    counts, sums = np.bincount(index, stated), np.bincount(index, np.where(stated, errors, 0))
    usual = np.where(counts > 0, sums / np.maximum(counts, 1), errors[stated].mean())
    log_weight = -np.log(np.hypot(np.where(stated, errors, usual[index]), UNSTATED_ERROR))
    return np.asarray(np.exp(log_weight - log_weight.mean()))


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
