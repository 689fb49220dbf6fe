"""All that stands between the true stock and a rule: data that come late, and with error."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple, Protocol

import numpy as np

from ..basics.arrays import Flags, Floats, over
from ..conditions import Conditions
from ..populations.population import Census
from .curves import Curve, a_year_on, pressure, unfished_weight
from .limits import Limits
from .observation import observed_index
from .rules.rule import Seen, Step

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

    year: int  # the last with a catch
    index: Floats  # NaN where there is none. It has a value more, for the year after
    catch: Floats
    level: Floats
    index_scale: float  # from a population's index to this one's unit
    level_error: float
    curve: Curve
    managed_share: float
    lag: int
    next_level: float | None  # at the start of the year after; None where a level is a year's mean
    catch_per_effort: Callable[[], float]  # of the managed sectors, at a level of 1
    is_perfect: bool = False
    refit: Callable[[], Refit] | None = None
    level_from_index: Callable[[Floats], Floats] | None = None  # in place of any assessment


class Observer:
    """One run's data. Rows are the past years and then the projected ones."""

    def __init__(self, known: Knowledge, last: Census, conditions: Conditions, usual: Floats):
        """`usual` is the fleet's share of effort by period and region."""
        self._known, self._conditions, self._usual, self.lag = known, conditions, usual, known.lag
        years, futures = conditions.deviations.shape
        self._past = past = len(known.level)
        self._index, self._catch, self._level, self._true = np.zeros((4, past + years, futures))
        trend = (known.level / max(known.level[-1], 1e-9))[:, None]
        fitted = last.index * known.index_scale * trend
        gaps = np.isnan(known.index[:past])
        self._index[:past] = np.where(gaps[:, None], fitted, known.index[:past, None])
        self._gaps = np.append(gaps & ~gaps.all(), np.zeros(years, bool))  # or all are the fit's
        self._index_in_hand = past + int(np.isfinite(known.index[past]))  # the rows that are real
        self._index[past : self._index_in_hand] = known.index[past]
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
        self._level[row] = level
        if row >= self._index_in_hand:
            self._index[row] = index * known.index_scale
        if catch is not None:
            self._catch[row], self._error = catch, error

    def seen(self, year: int, limits: Sequence[Limits], last_limit: Floats) -> Seen:
        """What sets this year's limit. `limits` are those of the projected years before it.

        Data run to `lag` years before it. The first limit is set now, from all that is on record.
        """
        known, row = self._known, self._past + year
        end = row + 1 - known.lag
        if not (year or known.is_perfect):
            end = min(end, self._past)
        whole, index_end = min(end, row), max(end, self._index_in_hand)  # whole years have a catch
        level, curve = self._level[end - 1], known.curve
        seen = Seen(
            index=self._index[:index_end],
            catch=self._catch[:whole],
            level=level,
            level_error=0.0 if known.is_perfect else known.level_error,
            curve=curve,
            managed_share=known.managed_share,
            last_limit=last_limit,
            length_change=lambda: self._mean_length(whole) / self._mean_length(self._past),
            gaps=self._gaps[:index_end],
        )
        if known.level_from_index:
            return replace(seen, level=known.level_from_index(seen.mean_index()))
        if self._refit and whole > self._past:
            level, curve = self._refitted(self._refit, year, whole)
        if known.next_level is None:
            steps = [Step(f"Stock level in {self._year_of(end - 1)}", level, "share")]
        else:
            steps = list(self._projection(level, curve, end - 1, row, limits))
        return replace(seen, level=np.asarray(steps[-1].value), curve=curve, to_level=steps)

    def _year_of(self, row: int) -> int:
        return self._known.year + 1 + row - self._past

    def _projection(
        self, level: Floats, curve: Curve, first: int, last: int, limits: Sequence[Limits]
    ) -> Iterator[Step]:
        """From the start of the `first` row's year to the start of the `last`'s.

        The first year's catch is known. Each later one is taken to be what its limits allow.
        """
        known = self._known
        yield Step(f"Stock level at the start of {self._year_of(first)}", level, "share")
        for row in range(first, last):
            others = self._others_catch_rate * level
            if row == first:
                catch = self._catch[row]
                yield Step(f"Catch in {self._year_of(row)}", catch, "catch")
            else:
                catch = self._expected_catch(limits[row - self._past], level, curve, others)
                yield Step(f"Catch assumed in {self._year_of(row)}", catch, "catch")
            if row == self._past - 1 and not known.is_perfect:  # the assessment itself says
                level = np.full_like(level, known.next_level)
            else:
                level = a_year_on(curve, level, catch + others)
            yield Step(f"Stock level at the start of {self._year_of(row + 1)}", level, "share")

    @cached_property
    def _others_catch_rate(self) -> float:
        """The sectors outside the limits go on taking the same share of the stock."""
        known = self._known
        return float(known.catch[-1] * (1 / known.managed_share - 1) / max(known.level[-1], 1e-9))

    def _expected_catch(
        self, limits: Limits, level: Floats, curve: Curve, others: Floats
    ) -> Floats:
        """The least of the catch limit, F × the stock, and effort × the catch rate."""
        catch = np.full(1, np.inf) if limits.catch is None else limits.catch
        if limits.f is not None:
            catch = np.clip(limits.f * unfished_weight(curve) * level - others, 0, catch)
        if limits.effort is not None:
            catch = np.minimum(catch, limits.effort * self._known.catch_per_effort() * level)
        return catch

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
