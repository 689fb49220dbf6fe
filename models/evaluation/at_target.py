"""How many futures are at the target in each year, under one kind of constant limit."""

import math
from collections.abc import Sequence

import numpy as np

from ..basics.arrays import MOST_YEARS, Flags, Floats, Indices, over
from ..operating_model import OperatingModel
from ..projection.side_by_side import LimitOn, Paths, side_by_side
from ..scenario import Scenario

_MISSED_BY = 1e-3  # of a limit, on average, past which one trial a year is too few
# Near the target, the king prawn's steepest future answers to a limit twice as much as its best
# estimate does. None is taken to answer more than this many times as much.
_STEEPER, _LEAST_SLOPE = 3, 0.1
_NEAR = 0.06  # the most, as a share of the limit, that this is relied on for
_SPARE = 6  # futures, in case some do not go as expected


class AtTarget:
    """Every value is run in every future. Years are counted from the one after the data."""

    def __init__(
        self, model: OperatingModel, scenario: Scenario, on: LimitOn, chance: float
    ) -> None:
        self._model, self._scenario, self._on, self._chance = model, scenario, on, chance
        self._target = scenario.target_percent / 100
        self._is_rough = on != "effort" and not scenario.is_certain
        self._ranked: dict[float, Floats] = {}

    def shares(self, values: Sequence[float], deadline: int, years: int) -> list[Floats]:
        """For each value, by year. The `deadline` is so many years on."""
        return [(each >= self._target).mean(axis=0) for each in self._levels(values, years)]

    def to_spare(self, value: float, deadline: int) -> float:
        """How far over the target the worst future that must rebuild then is."""
        return self._at_the_chance(self._levels([value], deadline)[0][:, -1]) - self._target

    def foresee(self, values: Sequence[float], deadline: int, plan: float | None = None) -> None:
        """These will be asked about, and one may be the `plan`. One run is quicker than several."""

    def _at_the_chance(self, levels: Floats) -> float:
        return float(np.sort(levels)[-self._needed(len(levels))])

    def _needed(self, futures: int) -> int:
        return max(math.ceil(self._chance * futures - 1e-9), 1)

    def _levels(self, values: Sequence[float], years: int) -> list[Floats]:
        """Each rank takes the worse of the outlook and the fit, as Explore's chances do."""
        new = [x for x in values if x not in self._ranked or self._ranked[x].shape[1] < years]
        if new:
            paths = self._paths(new, years)
            worlds = (e for e in (paths.depletion, paths.depletion_as_fitted) if e is not None)
            ranked = np.min([np.sort(each, axis=1) for each in worlds], axis=0)
            self._ranked |= dict(zip(new, ranked, strict=True))
        return [self._ranked[value][:, :years] for value in values]

    def _paths(self, values: Sequence[float], years: int, among: Indices | None = None) -> Paths:
        """Roughly, until that misses the limits where the stock is anywhere near its target."""
        levels, first = np.array(values), self._scenario.interim_years
        terms = (self._model, self._scenario, self._on, levels, years, among)
        paths = side_by_side(*terms, self._is_rough)
        if self._is_rough:
            taken, limits = (
                paths.f if self._on == "f" else paths.limited_catch,
                levels[:, None, None] if among is None else levels[:, None],
            )
            misses = np.abs(taken - limits) / np.where(limits > 0, limits, np.inf)
            counted = misses[..., first:][paths.depletion[..., first:] > self._target / 2]
            if counted.size and counted.mean() > _MISSED_BY:
                self._is_rough = False
                return side_by_side(*terms)
        return paths


class AtTargetByFuture(AtTarget):
    """For a costly population: a value is run only in the futures that are still in doubt.

    Less fishing never leaves less. So each future and year has a value up to which it is at the
    target, and one from which it is not, and every run brings the two closer.
    """

    def __init__(
        self,
        model: OperatingModel,
        scenario: Scenario,
        on: LimitOn,
        chance: float,
        slopes: Floats,
        first_years: int,
    ) -> None:
        """`slopes` are the best estimate's fall in log stock over log limit, to the deadline.

        The first run lasts `first_years`. Past the deadline, that spares higher values some years.
        """
        super().__init__(model, scenario, on, chance)
        self._first_years = first_years
        self._slopes = np.full(MOST_YEARS, np.inf)
        self._slopes[: len(slopes)] = np.maximum(slopes, _LEAST_SLOPE)
        self._is_there_to = np.full((scenario.futures, MOST_YEARS), -np.inf)
        self._is_under_from = np.full((scenario.futures, MOST_YEARS), np.inf)
        self._last_levels = np.zeros((scenario.futures, MOST_YEARS))
        self._last_values = np.zeros((scenario.futures, MOST_YEARS))

    def shares(self, values: Sequence[float], deadline: int, years: int) -> list[Floats]:
        """Exact at the deadline. Until it first reaches the chance, each is on its right side."""
        found = {each: self._shares(each, deadline, years) for each in sorted(values, reverse=True)}
        return [found[value] for value in values]

    def foresee(self, values: Sequence[float], deadline: int, plan: float | None = None) -> None:
        is_deadline = np.arange(deadline) == deadline - 1
        wanted = {value: self._in_doubt(value, deadline) & is_deadline for value in values}
        if plan is not None:
            wanted[plan] |= self._deciding(plan, deadline)
        self._settle(wanted)

    def _shares(self, value: float, deadline: int, years: int) -> Floats:
        if years == deadline:
            self.foresee([value], deadline)
        for picking in (self._deciding, self._in_open_years):
            at_deadline = self._in_doubt(value, years) & (np.arange(years) == deadline - 1)
            self._settle({value: picking(value, years) | at_deadline})
        return np.asarray((value <= self._is_there_to[:, :years]).mean(axis=0))

    def _in_doubt(self, value: float, years: int) -> Flags:
        """By future and year."""
        return (self._is_there_to[:, :years] < value) & (value < self._is_under_from[:, :years])

    def _in_open_years(self, value: float, years: int) -> Flags:
        """Those in doubt in any year that may yet be the first to reach the chance."""
        least = (value <= self._is_there_to[:, :years]).mean(axis=0)
        most = (value < self._is_under_from[:, :years]).mean(axis=0)
        is_counted = np.arange(years) >= self._scenario.interim_years
        is_before = np.cumsum((least >= self._chance) & is_counted) == 0
        is_open = is_counted & is_before & (most >= self._chance)
        return np.asarray(self._in_doubt(value, years) & is_open)

    def _deciding(self, value: float, years: int) -> Flags:
        """The fewest of those that would decide each such year, if they go as expected."""
        in_doubt, expected = self._in_open_years(value, years), self._expected(value, years)
        picked = np.zeros_like(in_doubt)
        for year in np.flatnonzero(in_doubt.any(axis=0)):
            futures, levels = np.flatnonzero(in_doubt[:, year]), expected[:, year]
            if not levels.all():  # some have never been run so far
                picked[futures, year] = True
                continue
            best_first = futures[np.argsort(-levels[futures])]
            lacking = self._needed(len(levels)) - (value <= self._is_there_to[:, year]).sum()
            if levels[best_first[lacking - 1]] >= self._target:
                picked[best_first[: lacking + _SPARE], year] = True
                break
            picked[best_first[max(lacking - 1 - _SPARE, 0) :], year] = True
        return picked

    def _expected(self, value: float, years: int) -> Floats:
        """From each future's last run, by the usual slope. It is nil where that is not known."""
        slopes = self._slopes[:years]
        since = over(self._last_values[:, :years], np.array(value))
        since **= np.where(slopes < np.inf, slopes, 0)
        return np.asarray(self._last_levels[:, :years] * since * (slopes < np.inf))

    def to_spare(self, value: float, deadline: int) -> float:
        """Its sign is sure. For its size, futures that were not run have the usual slope."""
        last, years = deadline - 1, deadline if self._last_values.any() else self._first_years
        self._settle({value: self._in_doubt(value, years) & (np.arange(years) >= last)})
        gaps = np.abs(self._expected(value, deadline)[:, last] - self._target) + 1e-12
        return self._at_the_chance(np.where(value <= self._is_there_to[:, last], gaps, -gaps))

    def _settle(self, wanted: dict[float, Flags]) -> None:
        """Runs each future that is `wanted` for a value in any year, to the last such year."""
        futures = {value: np.flatnonzero(each.any(axis=1)) for value, each in wanted.items()}
        if not any(counts := [*map(len, futures.values())]):
            return
        years = 1 + max(int(each.nonzero()[1].max(initial=0)) for each in wanted.values())
        values, among = np.repeat([*futures], counts), np.concatenate([*futures.values()])
        levels = self._paths(values.tolist(), years, among).depletion[0]
        for value, own in futures.items():
            self._learn(value, own, levels[values == value])

    def _learn(self, value: float, futures: Indices, levels: Floats) -> None:
        there_to, under_from, years = self._is_there_to, self._is_under_from, levels.shape[1]
        cells = futures, slice(years)
        room = np.log(np.maximum(levels, 1e-12) / self._target) / (_STEEPER * self._slopes[:years])
        reach, is_there = value * np.exp(np.clip(room, -_NEAR, _NEAR)), levels >= self._target
        there_to[cells] = np.where(is_there, np.maximum(there_to[cells], reach), there_to[cells])
        under_from[cells] = np.where(
            is_there, under_from[cells], np.minimum(under_from[cells], reach)
        )
        self._last_levels[cells], self._last_values[cells] = levels, value
