"""All that stands between the true stock and a rule: data that come late, and with error."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple, Protocol

import numpy as np

from ..basics.arrays import Flags, Floats, over
from ..conditions import Conditions
from ..populations.population import Census
from .curves import Curve, pressure
from .limits import Limits
from .observation import observed_index
from .rules.rule import Seen

PERSISTENCE = 0.7  # of an assessment's error, from one year to the next
_CAUGHT_AT = 0.4  # length at first capture, over L∞
_LENGTH_YEARS = 3


class Estimate(NamedTuple):
    level: Floats
    curve: Curve
    failed: Flags


class Refit(Protocol):
    def __call__(self, index: Floats, catch: Floats) -> Estimate:
        """From every projected year that is known so far, as (years, futures).

        The index is in the population's units. The level is that of the last of those years.
        """


@dataclass(frozen=True)
class Knowledge:
    """What managers start with. Series are by year, up to the last with data."""

    index: Floats  # NaN where there is none
    catch: Floats
    level: Floats
    index_scale: float  # from a population's index to this one's unit
    level_error: float
    curve: Curve
    managed_share: float
    lag: int
    is_perfect: bool = False
    refit: Callable[[], Refit] | None = None
    level_from_index: Callable[[Floats], Floats] | None = None  # in place of any assessment


class Observer:
    """One run's data. Rows are the past years and then the projected ones."""

    def __init__(self, known: Knowledge, last: Census, conditions: Conditions, usual: Floats):
        """`usual` is the fleet's share of effort by period and region."""
        self._known, self._conditions, self._usual = known, conditions, usual
        years, futures = conditions.deviations.shape
        self._past = past = len(known.level)
        self._index, self._catch, self._level, self._true = np.zeros((4, past + years, futures))
        trend = (known.level / max(known.level[-1], 1e-9))[:, None]
        fitted = last.index * known.index_scale * trend
        self._index[:past] = np.where(np.isnan(known.index)[:, None], fitted, known.index[:, None])
        self._catch[:past] = known.catch[:, None]
        self._true[:past] = trend * last.biomass / last.unfished
        self._level[:past] = self._true[:past] if known.is_perfect else known.level[:, None]
        self._error = np.log(over(self._level[past - 1], self._true[past - 1], 1.0) + 1e-300)
        self._refit, self._trusted = known.refit and known.refit(), self._level[past - 1].copy()
        self._trusted_index = self._index[past - 1].copy()
        self.failed, self.refitted = np.zeros((2, years, futures))

    def record(self, year: int, census: Census, hidden: Floats, catch: Floats | None) -> None:
        """`hidden` is how far catch rates overstate the stock. Without a catch, the year is new.

        A noisy estimate is the truth × hidden × exp(e). Its error starts as the real fit's in this
        future, and is then e′ = ρ e + σ √(1 − ρ²) z.
        """
        known, row = self._known, self._past + year
        self._true[row] = level = census.biomass / census.unfished
        index, fresh = census.index, known.level_error * self._conditions.misjudged[year]
        error = PERSISTENCE * self._error + np.sqrt(1 - PERSISTENCE**2) * fresh
        if not known.is_perfect:
            index = observed_index(index, self._conditions.errors[year], self._usual) * hidden
            level = level * hidden * np.exp(error)
        self._index[row], self._level[row] = index * known.index_scale, level
        if catch is not None:
            self._catch[row], self._error = catch, error

    def seen(self, year: int, standing: Limits) -> Seen:
        known, end = self._known, self._past + year + 1 - self._known.lag
        whole = min(end, self._past + year)  # the years whose catch is in
        level, curve = self._level[end - 1], known.curve
        if known.level_from_index:
            level = known.level_from_index(self._index[end - 1])
        elif self._refit and whole > self._past:
            level, curve = self._refitted(self._refit, year, whole)
        return Seen(
            index=self._index[:end],
            catch=self._catch[:whole],
            level=level,
            level_error=0.0 if known.is_perfect else known.level_error,
            curve=curve,
            managed_share=known.managed_share,
            last_limit=np.full(1, np.inf) if standing.catch is None else standing.catch,
            length_change=lambda: self._mean_length(whole) / self._mean_length(self._past),
        )

    def _refitted(self, refit: Refit, year: int, end: int) -> tuple[Floats, Curve]:
        """Where it fails, the last estimate that worked is moved in step with the index."""
        rows, index = slice(self._past, end), self._index[end - 1]
        level, curve, failed = refit(self._index[rows] / self._known.index_scale, self._catch[rows])
        level = np.where(failed, self._trusted * over(index, self._trusted_index), level)
        self._trusted, self._trusted_index = level, index
        self.failed[year], self.refitted[year] = failed, 1
        return level, curve

    def _mean_length(self, end: int) -> Floats:
        """(1 + c Z/K) / (1 + Z/K), with Z/K = 1.5 (1 + F/Fmsy) (Beverton and Holt 1956)."""
        rows = slice(end - _LENGTH_YEARS, end)
        catch = self._catch[rows] / self._known.managed_share
        dying = 1.5 * (1 + pressure(self._known.curve, catch, self._true[rows]).mean(axis=0))
        return np.asarray((1 + _CAUGHT_AT * dying) / (1 + dying))

    @property
    def watched(self) -> dict[str, Floats]:
        """By projected year."""
        return {"index": self._index[self._past :], "failed": self.failed, "refits": self.refitted}
