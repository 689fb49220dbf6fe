"""What the yearly surplus-production assessments share: all but the source of their estimates."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from ..assessments.assessment import Assessment, Draws, IndexRecord, Outset, Sweep
from ..assessments.evidence import Evidence, IndexFit
from ..assessments.observations import CATCH_PER_EFFORT, Observations
from ..assessments.reassessing import PosteriorUpdate
from ..assessments.status import Band, Past, Status
from ..basics.arrays import Floats
from ..basics.batches import tiled
from ..basics.memo import Memo
from ..errors import InputError
from ..features import OPENS_YEARLY
from ..fishery import Fishery
from ..management.areas import limited_share
from ..management.curves import ProductionCurve
from ..management.observation import yearly_errors
from ..management.observer import Refit
from ..operating_model import OperatingModel
from ..outcome import Premises
from ..populations import production
from ..populations.annual import AnnualPopulation, LastYear, SteadyPopulation, Stocks
from ..populations.population import Population
from ..scenario import Scenario
from .divided import divisible_model

SCALING_YEARS = 5
_DRAWS_UPDATED = 250
_STEPS = np.linspace(0, 1, 321)


def production_model(
    fishery: Fishery, assessment: Assessment, memo: Memo, *features: str
) -> OperatingModel:
    return divisible_model(fishery, assessment, memo, (OPENS_YEARLY, *features), quick_futures=2000)


@dataclass(frozen=True)
class PointEstimates:
    """What managers know, from which every future's rules are set."""

    stock: Stocks
    seen_biomass: float  # that the last year's catch rate pointed to
    observation_sigma: float


class YearlyRecord:
    """A fishery's history, and what it makes of any production stocks that are fitted to it."""

    def __init__(self, fishery: Fishery) -> None:
        if fishery.history is None:
            raise InputError("A yearly model needs a [history] table.")
        if fishery.costs and fishery.costs.days_per_boat and not fishery.has_effort:
            raise InputError(
                "Costs by the day need an effort column. Add one, or give costs.cost_per_catch in "
                "place of the daily costs and days_per_boat."
            )
        self._fishery, self.history = fishery, fishery.history
        self.effort = self.history.effort_or_share
        self.last_effort = float(self.effort[np.isfinite(self.effort)][-1])
        self.years_fished = np.flatnonzero((self.effort > 0) & (self.history.catch > 0))

    def outset(self, shape: str | None = None) -> Outset:
        others = [other for other in ("schaefer", "fox") if shape and other != shape]
        last_fished = float(self.effort[self.effort > 0][-1])
        return Outset(last_fished, float(np.nanmax(self.effort)), other_shapes=others)

    def status(self, depletion: Band) -> Callable[..., Status]:
        """With what the record itself says filled in."""
        history = self.history
        rate = history.catch_rate * self._fishery.units.weight_per_catch
        return partial(
            Status,
            year=int(history.years[-1]),
            effort=self.last_effort,
            catch=float(history.catch[-1]),
            past=Past(history.years, depletion, history.catch, self.effort, rate),
        )

    def catchability(self, biomass: Floats, creep_percent: Floats) -> Floats:
        """q = mean(catch rate / biomass) over the last five years fished, updated by creep."""
        years, catch = self.years_fished[-SCALING_YEARS:], self.history.catch
        since = (1 + creep_percent / 100) ** (len(catch) - 1 - years[:, None])
        rate = (catch[years] / self.effort[years])[:, None]
        return np.asarray(np.mean(rate * since / biomass[years], axis=0))

    def draws(self, stocks: Stocks, best: PointEstimates, scenario: Scenario) -> Draws:
        season = self._fishery.season

        def by_month(copies: Floats) -> Population:
            relative = np.array([season.relative_catch_rate.get(m, 1.0) for m in season.months])
            last = LastYear(
                efforts=self.last_effort * season.shares * np.repeat(copies, len(stocks.k)),
                catch_rate=float(best.stock.q[0]) * best.seen_biomass,
                catch=float(self.history.catch[-1]),
            )
            relative /= relative @ season.shares
            return AnnualPopulation(tiled(stocks, len(copies)), relative, last)

        def by_year(copies: Floats) -> Population:
            repeated = stocks.repeated(len(copies) * len(stocks.k))
            return SteadyPopulation(repeated, np.ones(1), LastYear(np.zeros(1)))

        def sweep(premises: Premises) -> Sweep:
            at_msy = production.msy_harvest_rate(stocks.r * premises.productivity, stocks.p)
            top = at_msy / stocks.q * (2.5 if premises.draws else 4)
            return Sweep(top, _STEPS, in_one_period=by_year)

        errors = partial(yearly_errors, scenario.seed, scenario.futures, best.observation_sigma)
        return Draws(by_month, sweep, errors, curve=ProductionCurve(stocks.r, stocks.k, stocks.p))

    def lead_index(self, evidence: Evidence, best: Stocks) -> tuple[IndexFit, float]:
        """The fitted index that speaks for today's fleet, and its scale over the population's."""
        names = tuple(each.name for each in evidence.indices)
        lead = evidence.indices[Observations.of(self.history, names).lead]
        last = np.flatnonzero(lead.years <= self.history.years[-1])[-1]
        unfished_rate = (best.q * best.last_biomass).item() / evidence.fitted_depletion[-1]
        unfished_index = lead.observed[last] / lead.implied_level[last]
        return lead, unfished_index / (unfished_rate * self._fishery.division.managed_reach)

    def index(self, evidence: Evidence, best: Stocks, status: Status) -> IndexRecord | None:
        """The lead index, in its own unit, or for catch over effort in that of a catch rate."""
        if not (evidence.indices and status.past):
            return None
        (lead, scale), past = self.lead_index(evidence, best), status.past
        given, levels = np.full((2, len(past.years) + 1), np.nan)
        places = (lead.years - past.years[0]).astype(int)
        given[places], levels[places] = lead.observed, lead.implied_level
        name, read = lead.name, given
        if name in self.history.indices:  # to every digit, which the fit's logarithms lose
            given = read = np.where(
                given > 0, self.history.run_on(self.history.indices[name]), np.nan
            )
        if status.hypothesis.creep_percent or self._fishery.model.settings.get("q_break"):
            last = np.flatnonzero(given[:-1] > 0)[-1]
            read = levels * given[last] / levels[last]
        if name != CATCH_PER_EFFORT:
            return IndexRecord(name, given, read, scale)
        ratios = past.catch_rate / given[:-1]
        unit = float(ratios[np.isfinite(ratios)][-SCALING_YEARS:].mean())
        return IndexRecord("", given * unit, read * unit, scale * unit)

    def updating(
        self, stocks: Stocks, process_error: float, best: PointEstimates, scenario: Scenario
    ) -> Refit:
        """A refit that reweighs some of a posterior's draws."""
        count, division = min(len(stocks.k), _DRAWS_UPDATED), self._fishery.division
        draws = Stocks(*(np.resize(x, len(stocks.k))[-count:] for x in vars(stocks).values()))
        draws = replace(draws, q=draws.q * division.managed_reach)
        share = limited_share(scenario.allocation, self._fishery)
        return PosteriorUpdate(draws, process_error, best.observation_sigma, share)
