"""What differs between futures: one draw of every estimate."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from ...basics.arrays import Floats, random_stream
from ...basics.months import year_from
from ...fishery import Fishery
from .biology import logistic
from .settings import Estimate, Settings

_LOWEST_STEEPNESS = 0.2001  # at 0.2 a stock can bear no fishing at all
_LOWEST_MORTALITY = 0.002


@dataclass(frozen=True)
class Parameters:
    """The last axis runs over futures."""

    steepness: Floats
    mortality: Floats  # in one period
    recruits: Floats  # (periods, regions, futures), when unfished
    half_selection: Floats  # (regions, futures)
    selection_slope: Floats
    catchability: Floats  # (periods, regions, futures)
    moves: Floats  # (to region, from region, futures), in one period

    @property
    def futures(self) -> int:
        return len(self.steepness)

    def selectivity(self, lengths: Floats) -> Floats:
        """v = 1 / (1 + exp(δ (l50 − l))): (regions, lengths, futures)."""
        return logistic(self.selection_slope * (lengths[:, None] - self.half_selection[:, None]))


class Draws:
    """Independent draws from the standard errors. With no seed, each is the best estimate.

    Any that are `given`, by name, are used as they stand.
    """

    def __init__(
        self,
        settings: Settings,
        fishery: Fishery,
        count: int,
        seed: int | None,
        given: Mapping[str, Floats] | None = None,
    ) -> None:
        self._settings, self._season, self._regions = settings, fishery.season, fishery.region_ids
        self._count, self._seed, self._given = count, seed, given or {}

    def parameters(self) -> Parameters:
        settings, step = self._settings, self._season.months_in_period
        steepness = logistic(self._draw("steepness", settings.recruitment.steepness_logit))
        mortality = self._draw("mortality", settings.natural_mortality)
        by_period = (12 // step, step, len(self._regions), self._count)
        return Parameters(
            steepness=np.maximum(steepness, _LOWEST_STEEPNESS),
            mortality=np.maximum(mortality, _LOWEST_MORTALITY) * step,
            recruits=self._recruits().reshape(by_period).sum(axis=1),
            half_selection=self._by_region("selection", settings.fishing.length_at_half_selection),
            selection_slope=self._draw("slope", settings.fishing.selection_slope),
            catchability=self._catchability().reshape(by_period).mean(axis=1),
            moves=np.linalg.matrix_power(self._monthly_moves(), step).transpose(1, 2, 0),
        )

    def _draw(self, name: str, estimate: Estimate) -> Floats:
        if name in self._given:
            return self._given[name]
        if self._seed is None:
            return np.full(self._count, estimate.estimate)
        return random_stream(self._seed, name).normal(estimate.estimate, estimate.se, self._count)

    def _by_region(self, name: str, estimates: tuple[Estimate, ...], rest: float = 0) -> Floats:
        values = np.full((len(self._regions), self._count), float(rest))
        for place, estimate in enumerate(estimates):
            rows = [self._regions.index(region) for region in estimate.regions or self._regions]
            values[rows] = self._draw(f"{name} {place}", estimate)
        return values

    def _recruits(self) -> Floats:
        """R0 × exp(κ cos(2π (t − μ) / 12)), normalised over the months t = 1 … 12."""
        stated = self._settings.recruitment
        yearly = stated.unit * np.exp(self._by_region("recruits", stated.log_unfished, -np.inf))
        months = np.arange(1, 13)[:, None, None]
        angle = 2 * np.pi * (months - self._by_region("mode", stated.mode_month)) / 12
        pattern = np.exp(self._by_region("concentration", stated.concentration) * np.cos(angle))
        return np.asarray(yearly * pattern / pattern.sum(axis=0))

    def _catchability(self) -> Floats:
        """q exp(ς (cos t + ϑ sin t) / √(1 + ϑ²)), with t = 2π × the month's number / 12.

        Table 22-4 of the report prints a minus before ς. That would put its low in January,
        where section 22.3.1 has its peak, so the sign here follows the section.
        """
        stated = self._settings.fishing
        counted = year_from(stated.catchability_first_month)
        numbers = [counted.index(month) + 1 for month in year_from(self._season.first_month)]
        angle = 2 * np.pi * np.array(numbers)[:, None, None] / 12
        phase = self._by_region("phase", stated.catchability_phase)
        wave = (np.cos(angle) + phase * np.sin(angle)) / np.hypot(1, phase)
        amplitude = self._draw("amplitude", stated.catchability_amplitude)
        return np.asarray(np.array(stated.catchability)[:, None] * np.exp(amplitude * wave))

    def _monthly_moves(self) -> Floats:
        moves = np.tile(np.eye(len(self._regions)), (self._count, 1, 1))
        for place, move in enumerate(self._settings.moves):
            share = np.full(self._count, move.share)
            if move.times_logistic_of:
                share *= logistic(self._draw(f"move {place}", move.times_logistic_of))
            leaves, joins = self._regions.index(move.leaves), self._regions.index(move.joins)
            moves[:, joins, leaves] += share
            moves[:, leaves, leaves] -= share
        return moves
