"""From growth, deaths and maturity to a stock by age and growth group."""

from dataclasses import replace

import numpy as np

from ...analyses.life_history import LifeHistory
from ...basics.arrays import Floats, over
from ...basics.months import year_from
from ...biology import LENGTH_CV
from ...fishery import Fishery
from ...populations.ages.dynamics import Dynamics, FMeasure
from ...populations.ages.per_recruit import per_recruit, unfished_per_recruit
from ...populations.ages.recruits import Recruitment
from ...populations.ages.sizes import Sizes, SpawningSeason, normal_spread
from ...retention import Retention, logistic_in_length

# Five groups, each with a little spread, vary as much as the 13 that lengths are fitted by.
_DEVIATES, _CV_IN_GROUP = np.linspace(-1.6, 1.6, 5), 0.03
_GROUP_SIZES = 1 + LENGTH_CV * _DEVIATES
_GROUP_SHARES = np.exp(-(_DEVIATES**2) / 2) / np.exp(-(_DEVIATES**2) / 2).sum()
_THROUGH_THE_YEAR = (np.arange(12) + 0.5) / 12
_FEWEST_AGES, OLDEST = 4, 60
_LONG_ENOUGH_TO_CATCH = 0.3  # of L∞


def spawning_season(fishery: Fishery) -> SpawningSeason | None:
    """None where the months are not known, or the year is fished as one period."""
    biology, season = fishery.biology, fishery.season
    assert biology
    spawning = np.isin(year_from(season.first_month), biology.spawning_months)
    is_spawning = spawning.reshape(-1, season.months_in_period).mean(axis=1)
    if not np.ptp(is_spawning):
        return None
    share = is_spawning / is_spawning.sum()
    return SpawningSeason(share, is_spawning, biology.spawning_catchability, season.shares[:, 0])


class Cohorts:
    """The fish of age a turn a when they spawn. Weight follows length cubed, and is 1 at L∞.

    The last age holds all that are nearly full grown, or that few live to be.
    """

    def __init__(
        self, life: LifeHistory, gear: tuple[float, float], edges: Floats, fishery: Fishery
    ) -> None:
        """`gear` is the lengths at which 50% and 95% are caught."""
        self.life, self._season, self._edges = life, spawning_season(fishery), edges
        self._lengths, self._shares = (edges[:-1] + edges[1:]) / 2, fishery.division.catch[:, 0]
        self._spawns_at = 0.5
        if self._season:
            self._spawns_at = float(self._season.before_spawning(np.ones(len(self._season.share))))
        by_years_end = -np.expm1(-life.k * (1 - self._spawns_at - life.t0))
        first = 0 if by_years_end > _LONG_ENOUGH_TO_CATCH else 1
        last = np.clip(np.ceil(min(3.5 / life.k, 6 / life.m)), _FEWEST_AGES, OLDEST)
        self._first_age, self._ages = first, np.arange(first, last + 1)
        self._ages[-1] += 1 / np.expm1(life.m)  # the mean age of those in it, when unfished
        alive = np.exp(-life.m * _THROUGH_THE_YEAR)
        by_month = [self._spread(time) for time in _THROUGH_THE_YEAR]
        fleets = np.ones(len(self._shares))
        self.sizes = Sizes(
            edges,
            spread=np.average(by_month, axis=0, weights=alive),
            mature=logistic_in_length(self._lengths, life.l50, life.l95 - life.l50),
            gear_size=gear[0] * fleets,
            gear_width=(gear[1] - gear[0]) * fleets,
            season=self._season,
        )

    def _spread(self, time: float) -> Floats:
        """(groups, ages, classes), at this time of the year. L = L∞ (1 − e^(−k (age − t0)))."""
        life, age = self.life, self._ages - self._spawns_at + time
        grown = -np.expm1(-life.k * (age - life.t0)) * (age > 0)
        mean = np.outer(_GROUP_SIZES * life.linf, grown)
        return normal_spread(self._edges, mean, _CV_IN_GROUP * mean)

    def dynamics(self, today: Retention) -> Dynamics:
        """With an F of M on the fish that are fully caught, shared as the sectors' landings are."""
        dynamics = self._with_each_fleet_at_m(today)
        effort = self._shares / self._shares.sum()
        for _ in range(3):
            landings = per_recruit(dynamics, effort[:, None]).landings[:, 0]
            effort = effort * over(self._shares, landings)
            effort /= effort.sum()
        return at_effort(dynamics, effort)

    def _with_each_fleet_at_m(self, today: Retention) -> Dynamics:
        life, sizes, season = self.life, self.sizes, self._season
        weight, fleets = (self._lengths / life.linf) ** 3, len(self._shares)
        caught = life.m * sizes.selected(today.gear_sizes(sizes.gear_size))
        kept = today.legal(sizes.edges) * today.within_bag(np.ones((fleets, 1)))
        dying = caught * today.dying(kept)
        f, dead, landed = sizes.by_cell(np.array([dying, dying * weight, caught * kept * weight]))
        # A group that grows larger also matures larger.
        sized = self._lengths / _GROUP_SIZES[:, None]
        eggs = weight * logistic_in_length(sized, life.l50, life.l95 - life.l50)
        fecundity = (self._spread(self._spawns_at) @ eggs[..., None])[..., 0] * (self._ages > 0)
        cells = np.ones(fecundity.shape)
        fished = season.before_spawning(season.of_mature(season.usual_effort)) if season else 0.5
        dynamics = Dynamics(
            first_age=self._first_age,
            m=life.m * cells[None],
            f=f[None],
            catch_weight=over(dead, f)[None],
            landed=over(landed, dead)[None],
            full_f=np.full(fleets, life.m),
            is_held=np.zeros(fleets, bool),
            weight=self._spread(0) @ weight,
            fecundity=fecundity,
            spawning_season=0,
            m_before=self._spawns_at * cells,
            f_before=fished * cells,
            entry=_GROUP_SHARES[None],
            recruitment=Recruitment.constant(1),
            f_measure=FMeasure("biomass", self._first_age, self._first_age + len(self._ages)),
            usual_peak_f=np.full(fleets, life.m),
        )
        curve = Recruitment((unfished_per_recruit(dynamics),), (1.0,), life.steepness)
        return replace(dynamics, recruitment=curve)


def at_effort(dynamics: Dynamics, effort: Floats | float) -> Dynamics:
    """The same, with this effort as today's. It is by fleet, or one for all."""
    by_fleet = np.broadcast_to(effort, dynamics.full_f.shape)
    f, full_f = dynamics.f * by_fleet[:, None, None], dynamics.full_f * by_fleet
    return replace(dynamics, f=f, full_f=full_f, usual_peak_f=full_f)
