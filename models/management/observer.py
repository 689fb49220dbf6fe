"""All that stands between the true stock and a rule: data that come late, and with error."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import NamedTuple, Protocol

import numpy as np

from ..basics.arrays import Flags, Floats, over
from ..conditions import Conditions
from ..populations.population import Census, Projectable
from .benchmarks import Benchmarks
from .curves import Curve, CurveStock, pressure
from .limits import Limits
from .measuring import Measurer, Measuring, Reading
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
    usual_effort: float = 1.0  # of the managed sectors
    stock: Projectable | None = None  # the best estimate, at the start of the year after
    benchmarks: Benchmarks | None = None
    measuring: Measuring | None = None  # where the catch's lengths are sampled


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
        # Where there are ages: the survivors of a row's year, and the newest year's opening stock.
        self._survivors = {past - 1: last.stock if known.is_perfect else known.stock}
        self._opening: Projectable | None = None
        self._last, self._catches = last, dict[int, Census]()  # by row, until they are too old

    def record(self, year: int, census: Census, hidden: Floats, catch: Floats | None) -> None:
        """`hidden` is how far catch rates overstate the stock. Without a catch, the year is new.

        A noisy estimate is the truth × hidden × exp(e). Its error starts as the real fit's in this
        future, and is then e′ = ρ e + σ √(1 − ρ²) z.
        """
        known, row = self._known, self._past + year
        self._true[row] = level = census.biomass / census.unfished
        index, fresh = census.index, known.level_error * self._conditions.misjudged[year]
        error = PERSISTENCE * self._error + np.sqrt(1 - PERSISTENCE**2) * fresh
        stock = census.stock if known.stock else None
        if not known.is_perfect:
            index = observed_index(index, self._conditions.errors[year], self._usual) * hidden
            level = level * hidden * np.exp(error)
            stock = stock and stock.scaled(hidden * np.exp(error))
        self._level[row] = level
        if row >= self._index_in_hand:
            self._index[row] = index * known.index_scale
        if catch is None:
            self._opening = stock
        else:
            self._catch[row], self._error, self._survivors[row] = catch, error, stock
            self._survivors.pop(row - max(self.lag, 1), None)  # which no review will read again
            if known.measuring:
                self._catches[row] = census
                self._catches.pop(row - max(self.lag, 1), None)

    def seen(self, year: int, limits: Sequence[Limits], last_open: Limits) -> Seen:
        """What sets this year's limit. `limits` are those of the projected years before it.

        Data run to `lag` years before it. The first limit is set now, from all that is on record.
        `last_open` are the last limits that were above nil.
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
            last_limit=np.full(1, np.inf) if last_open.catch is None else last_open.catch,
            length_change=partial(self._length_change, whole),
            gaps=self._gaps[:index_end],
            benchmarks=known.benchmarks,
            lengths=partial(self._lengths, whole) if known.measuring else None,
            last_effort=last_open.effort,
        )
        if known.level_from_index:
            return replace(seen, level=known.level_from_index(seen.mean_index()))
        if self._refit and whole > self._past:
            level, curve = self._refitted(self._refit, year, whole)
        if known.next_level is None:
            steps = [Step(f"Stock level in {self._year_of(end - 1)}", level, "share")]
            return replace(seen, level=level, curve=curve, to_level=steps)
        stock, steps = self._projection(level, curve, end - 1, row, limits)
        by_age = stock if known.stock else None
        return replace(seen, level=stock.level, curve=curve, to_level=steps, stock=by_age)

    def _year_of(self, row: int) -> int:
        return self._known.year + 1 + row - self._past

    def _projection(
        self, level: Floats, curve: Curve, first: int, last: int, limits: Sequence[Limits]
    ) -> tuple[Projectable, list[Step]]:
        """From the start of the `first` row's year to the start of the `last`'s.

        The first year's catch is known. Each later one is taken to be what its limits allow.
        """
        known = self._known

        def usual_catch() -> float:
            return known.catch_per_effort() * known.usual_effort / known.managed_share

        stock: Projectable = CurveStock(curve, level, usual_catch)
        if first == last and self._opening:
            stock = self._opening
        steps = [self._level_step(first, stock.level)]
        for row in range(first, last):
            others = self._others_catch_rate * stock.level
            if row == first:
                catch = self._catch[row]
                steps.append(Step(f"Catch in {self._year_of(row)}", catch, "catch"))
            else:
                catch = self._expected_catch(limits[row - self._past], stock, others)
                steps.append(Step(f"Catch assumed in {self._year_of(row)}", catch, "catch"))
            if row == first and (survivors := self._survivors.get(row)):
                stock = survivors
            elif row == self._past - 1 and not known.is_perfect:  # the assessment itself says
                stock = CurveStock(curve, np.full_like(level, known.next_level), usual_catch)
            else:
                stock = stock.after(catch + others)
            steps.append(self._level_step(row + 1, stock.level))
        return stock, steps

    def _level_step(self, row: int, level: Floats) -> Step:
        own, year = self._known.benchmarks, self._year_of(row)
        if own and own.in_amounts:
            return Step(f"{own.measure.capitalize()} in {year}", level * own.unfished, "stock")
        return Step(f"Stock level at the start of {year}", level, "share")

    @cached_property
    def _others_catch_rate(self) -> float:
        """The sectors outside the limits go on taking the same share of the stock."""
        known = self._known
        return float(known.catch[-1] * (1 / known.managed_share - 1) / max(known.level[-1], 1e-9))

    def _expected_catch(self, limits: Limits, stock: Projectable, others: Floats) -> Floats:
        """The least of the catch limit, the catch at the limit on F, and that of the effort."""
        known, catch = self._known, np.full(1, np.inf) if limits.catch is None else limits.catch
        if limits.f is not None:
            catch = np.clip(stock.catch_at(limits.f) - others, 0, catch)
        if limits.effort is not None:
            by_all = stock.catch_of(limits.effort / known.usual_effort)
            catch = np.minimum(catch, known.managed_share * by_all)
        return catch

    def _refitted(self, refit: Refit, year: int, end: int) -> tuple[Floats, Curve]:
        """Where it fails, the last estimate that worked is moved in step with the index."""
        rows, index = slice(self._past, end), self._index[end - 1]
        level, curve, failed = refit(self._index[rows] / self._known.index_scale, self._catch[rows])
        level = np.where(failed, self._trusted * over(index, self._trusted_index), level)
        self._trusted, self._trusted_index = level, index
        self.failed[year], self.refitted[year] = failed, 1
        return level, curve

    @cached_property
    def _measurer(self) -> Measurer:
        assert self._known.measuring
        return Measurer(self._known.measuring, self._last)

    def _lengths(self, end: int) -> Reading:
        """A year's catch is measured only once a rule asks for it."""
        if census := self._catches.pop(end - 1, None):
            self._measurer.measure(census, self._conditions.misjudged[end - 1 - self._past])
        return self._measurer.newest

    def _length_change(self, end: int) -> Floats:
        if self._known.measuring:
            return self._lengths(end).length_ratio / self._measurer.measured.today.length_ratio
        return self._mean_length(end) / self._mean_length(self._past)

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
