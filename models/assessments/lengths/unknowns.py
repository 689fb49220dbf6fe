"""What a calibration estimates, and what is believed of each beforehand."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import scipy

from ...basics.arrays import Floats
from ...errors import InputError
from ...fishery import Fishery
from ...populations.lengths.parameters import Draws, Parameters
from ...populations.lengths.settings import Estimate, Settings

_LOWEST_STEEPNESS_LOGIT = math.log(0.2001 / 0.7999)


@dataclass(frozen=True)
class Unknown:
    """Its prior is normal, and cut off at `lowest`."""

    key: str  # in tables and JSON
    label: str
    slot: str  # as Draws names it
    centre: float
    sd: float
    lowest: float = -math.inf


def unknowns_in(settings: Settings, fishery: Fishery) -> Iterator[Unknown]:
    """Every estimate, but for those whose `se` is stated to be 0. With no `se`, the prior is wide.

    The spreads for steepness and mortality are the report's (equations 12 and 13).
    """
    recruitment, fishing = settings.recruitment, settings.fishing
    names = dict(zip(fishery.region_ids, (each.name for each in fishery.regions), strict=True))

    def one(
        key: str, label: str, slot: str, stated: Estimate, sd: float, lowest: float = -math.inf
    ) -> Iterator[Unknown]:
        sd = stated.se if "se" in stated.model_fields_set else sd
        if sd and stated.estimate <= lowest:
            raise InputError(f"model: to estimate {key}, start it above {lowest:g}.")
        if stated.regions:
            key += f".{'+'.join(stated.regions)}"
            label += f": {', '.join(names[each] for each in stated.regions)}"
        if sd:
            yield Unknown(key, label, slot, stated.estimate, sd, lowest)

    steep = recruitment.steepness_logit
    dying = settings.natural_mortality
    slope = fishing.selection_slope
    yield from one(
        "steepness_logit", "Steepness, logit", "steepness", steep, 0.7, _LOWEST_STEEPNESS_LOGIT
    )
    yield from one("natural_mortality", "M, a month", "mortality", dying, dying.estimate / 4, 0.002)
    for at, each in enumerate(recruitment.log_unfished):
        yield from one("log_unfished", "Unfished recruits, log", f"recruits {at}", each, 2)
    for at, each in enumerate(recruitment.mode_month):
        yield from one("mode_month", "Peak month of recruitment", f"mode {at}", each, 3)
    for at, each in enumerate(recruitment.concentration):
        yield from one("concentration", "Sharpness of that peak", f"concentration {at}", each, 2, 0)
    for at, each in enumerate(fishing.length_at_half_selection):
        label, sd = "Length at half selection", abs(each.estimate) / 3
        yield from one("length_at_half_selection", label, f"selection {at}", each, sd)
    yield from one("selection_slope", "Slope of selection", "slope", slope, abs(slope.estimate), 0)
    if "catchability_amplitude" in fishing.model_fields_set:
        label, amplitude = "Catchability's yearly swing", fishing.catchability_amplitude
        yield from one("catchability_amplitude", label, "amplitude", amplitude, 0.5)
        for at, each in enumerate(fishing.catchability_phase):
            yield from one("catchability_phase", "Phase of that swing", f"phase {at}", each, 2)
    for at, move in enumerate(settings.moves):
        if stated := move.times_logistic_of:
            key = f"move_logit.{move.leaves}>{move.joins}"
            label = f"Movement, logit: {names[move.leaves]} to {names[move.joins]}"
            yield from one(key, label, f"move {at}", stated, 1.5)


class Unknowns:
    """A point holds each unknown without bounds, and then the recruitment deviations' coordinates.

    Values are (unknowns, draws), and deviations (years, draws).
    """

    def __init__(self, settings: Settings, fishery: Fishery, years: int) -> None:
        self._settings, self._fishery = settings, fishery
        self.each = tuple(unknowns_in(settings, fishery))
        self.count, self.size = len(self.each), len(self.each) + years - 1
        if not any(each.key.startswith("log_unfished") for each in self.each):
            raise InputError(
                "model.recruitment.log_unfished: a calibration must estimate the stock's size. "
                "Remove se = 0 from at least one."
            )
        if len({each.key for each in self.each}) < self.count:
            raise InputError("model.moves: two estimated moves share a route. Keep one.")
        self.centres, self.sds, lowest = (
            np.array([getattr(each, name) for each in self.each], float)
            for name in ("centre", "sd", "lowest")
        )
        self.bounded = np.isfinite(lowest)
        self._lowest = lowest[self.bounded, None]
        # Orthonormal columns that each add up to nil, as the report's simplex does.
        self.basis: Floats = scipy.linalg.helmert(years).T

    def values(self, points: Floats) -> Floats:
        values = points[: self.count].copy()
        values[self.bounded] = self._lowest + np.exp(values[self.bounded])
        return values

    def deviations(self, points: Floats) -> Floats:
        return self.basis @ points[self.count :]

    def point_at(self, values: Floats, deviations: Floats | None = None) -> Floats:
        own = np.zeros(self.size - self.count) if deviations is None else deviations @ self.basis
        point = np.append(values, own)
        point[: self.count][self.bounded] = np.log(values[self.bounded] - self._lowest[:, 0])
        return point

    def parameters(self, values: Floats) -> Parameters:
        """Their catchability holds only its yearly swing."""
        given = {each.slot: row for each, row in zip(self.each, values, strict=True)}
        return Draws(self._settings, self._fishery, values.shape[1], None, given).parameters()

    def prior(self, point: Floats) -> tuple[float, Floats, Floats]:
        """−ln prior = Σ ½ ((value − centre) / sd)² − ln(d value / d point).

        With its gradient, and its curvature as Gauss and Newton would have it.
        """
        own = point[: self.count]
        scores = (self.values(point[:, None])[:, 0] - self.centres) / self.sds
        slopes = np.exp(own * self.bounded) / self.sds
        misfit = scores @ scores / 2 - own @ self.bounded
        return float(misfit), scores * slopes - self.bounded, slopes**2 + self.bounded
