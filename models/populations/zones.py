"""One stock, split among zones that mix."""

from copy import copy

import numpy as np

from ..basics.arrays import Floats, over
from .population import Census, Environment, Landings, Population


class ZonedPopulation(Population):
    """Each zone is a copy of the whole stock, which counts by the zone's share of it, k.

    So an effort E in a zone does to it what E / k would do to the whole. All zones meet the same
    good and bad years. `copies` has every future of the first zone, then of the second, and so on.
    """

    def __init__(self, copies: Population, shares: Floats, mixing: float) -> None:
        self._copies, self._shares, self._mixing = copies, shares[:, None], mixing
        self._shape = (len(shares), len(copies.last.biomass) // len(shares))
        self.last = self._census(copies.last)

    def _mixed(self, state: Floats, years: float) -> Floats:
        """x′ = x + m (Σ k x − x), where m = 1 − (1 − mixing)^years."""
        by_zone, moved = state.reshape(self._shape), 1 - (1 - self._mixing) ** years
        return np.asarray(by_zone + moved * (self._shares.T @ by_zone - by_zone)).ravel()

    def _flat(self, values: Floats | float) -> Floats:
        return np.broadcast_to(values, self._shape).ravel()

    def begin_year(self, environment: Environment) -> None:
        self._copies.mix(self._mixed, -1)
        self._copies.begin_year(environment._replace(deviation=self._flat(environment.deviation)))

    def opening(self) -> Census | None:
        return (copies := self._copies.opening()) and self._census(copies)

    def would_catch(self, period: int, effort: Floats) -> Landings:
        catch = self._copies.would_catch(period, self._flat(effort / self._shares)[None]).catch
        return Landings(catch.reshape(self._shape) * self._shares)

    def twin(self) -> Population:
        twin = copy(self)
        twin._copies = self._copies.twin()
        return twin

    def trial(self, effort: Floats) -> tuple[Floats, Census]:
        if not self._copies.mixes_yearly:
            return super().trial(effort)
        as_whole = np.broadcast_to(effort / self._shares, (len(effort), *self._shape))
        catch, census = self._copies.trial(as_whole.reshape(len(effort), 1, -1))
        return catch.reshape(as_whole.shape) * self._shares, self._census(census)

    def take(self, period: int, share: Floats | None = None) -> None:
        self._copies.take(period, None if share is None else self._flat(share))
        self._copies.mix(self._mixed, period)

    def rest(self, period: int) -> None:
        self._copies.rest(period)
        self._copies.mix(self._mixed, period)

    def catch_rate(self, period: int) -> Floats:
        return self._copies.catch_rate(period).reshape(self._shape)

    def end_year(self) -> Census:
        return self._census(self._copies.end_year())

    def _census(self, copies: Census) -> Census:
        biomass, unfished, index, f = (
            each.reshape(self._shape)
            for each in (copies.biomass, copies.unfished, copies.index, copies.f)
        )
        shares, more = self._shares[:, 0], {"depletion": biomass / unfished, "index": index}
        total = shares @ biomass
        return Census(total, unfished[0], shares @ index, over(shares @ (f * biomass), total), more)
