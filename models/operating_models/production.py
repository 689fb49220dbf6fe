"""What the yearly surplus-production models share: all but the source of their estimates."""

from abc import abstractmethod
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace

import numpy as np

from ..assessments.evidence import IndexFit
from ..assessments.observations import Observations
from ..assessments.reassessing import PosteriorUpdate
from ..assessments.status import Band, Past
from ..basics.arrays import Floats, Indices
from ..basics.batches import tiled
from ..basics.memo import Memo
from ..economics.intervals import FEW_EFFORTS
from ..errors import InputError
from ..fishery import Fishery
from ..levers import LeverValue
from ..management.curves import ProductionCurve
from ..management.observation import yearly_errors
from ..management.observer import Refit
from ..management.triggers import PastRates
from ..operating_model import OperatingModel
from ..outcome import EffortResponse, Harvest, Premises
from ..populations import production
from ..populations.annual import AnnualPopulation, SteadyPopulation, Stocks
from ..populations.zones import Mixable
from ..scenario import MOST_FUTURES, Scenario
from ..simulation import under_constant_efforts
from .divided import DivisibleModel

SCALING_YEARS = 5
_DRAWS_UPDATED = 250


@dataclass(frozen=True)
class PointEstimates:
    """What managers know, from which every future's rules are set."""

    stock: Stocks
    seen_biomass: float  # that the last year's catch rate pointed to
    observation_sigma: float


class ProductionModel(DivisibleModel):
    quick_futures = 2000
    opens_yearly = True

    def __init__(self, fishery: Fishery, memo: Memo) -> None:
        super().__init__(fishery, memo)
        if fishery.history is None:
            raise InputError("A yearly model needs a [history] table.")
        if fishery.costs and not fishery.history.has_effort:
            raise InputError("Costs are paid by the day, so they need an effort column. Add one.")
        self.history = fishery.history
        self._divide(fishery.season.shares)
        self._effort = self._effort_series()
        self.highest_effort = float(np.nanmax(self._effort))

    @abstractmethod
    def _futures(self, scenario: Scenario) -> Stocks:
        """The stocks that the futures start from. They are used in turn, as often as needed."""

    @abstractmethod
    def _point_estimates(self, optimum: int) -> PointEstimates: ...

    def defaults(self) -> Mapping[str, LeverValue]:
        """Carry on as in the last year fished."""
        return self._defaults_at(float(self._effort[self._effort > 0][-1]))

    def _steady(self, scenario: Scenario, draws: bool) -> Stocks:
        if not draws:
            return self._point_estimates(scenario.optimum).stock
        count = self._draws_for_intervals
        return self._futures(scenario.model_copy(update={"futures": count})).repeated(count)

    def _settling(self, scenario: Scenario, draws: bool, copies: int) -> Mixable:
        """A whole year is one period."""
        stocks = self._steady(scenario, draws)
        return SteadyPopulation(stocks.repeated(copies * len(stocks.k)), np.ones(1), np.zeros(1), 0)

    def _one_stock(self, scenario: Scenario, copies: Floats) -> Mixable:
        season, best = self.fishery.season, self._point_estimates(scenario.optimum)
        relative = np.array([season.relative_catch_rate.get(month, 1.0) for month in season.months])
        return AnnualPopulation(
            tiled(self._futures(scenario).repeated(scenario.futures), len(copies)),
            relative / (relative @ self.months),
            self._last_effort * self.months * np.repeat(copies, scenario.futures),
            float(best.stock.q[0]) * best.seen_biomass,
        )

    def observation_errors(self, scenario: Scenario, years: int) -> Floats:
        return yearly_errors(
            scenario, years, self._point_estimates(scenario.optimum).observation_sigma
        )

    def curve(self, scenario: Scenario) -> ProductionCurve:
        stock = self._point_estimates(scenario.optimum).stock
        return ProductionCurve(stock.r, stock.k, stock.p)

    def true_curve(self, scenario: Scenario) -> ProductionCurve:
        stocks = self._futures(scenario).repeated(scenario.futures)
        return ProductionCurve(stocks.r, stocks.k, stocks.p)

    def _lead_index(self, scenario: Scenario) -> tuple[IndexFit, float] | None:
        """The fitted index that speaks for today's fleet, and its scale over the population's."""
        evidence, stock = self.evidence(scenario), self._point_estimates(scenario.optimum).stock
        if not (evidence and evidence.indices):
            return None
        names = tuple(each.name for each in evidence.indices)
        own = evidence.indices[Observations.of(self.history, names).lead]
        last = np.flatnonzero(own.years <= self.history.years[-1])[-1]
        for_a_level = (stock.q * stock.last_biomass).item() / evidence.fitted_depletion[-1]
        return own, own.observed[last] / own.implied_level[last] / (for_a_level * self._reach)

    def index_record(self, scenario: Scenario) -> tuple[Floats, float]:
        """The lead index, scaled to the last five years' catch rates where there are any."""
        return self._memo(("index", scenario.optimum), lambda: self._index_record(scenario))

    def _index_record(self, scenario: Scenario) -> tuple[Floats, float]:
        if not (lead := self._lead_index(scenario)):
            return super().index_record(scenario)
        (own, scale), past = lead, self.status(scenario).past
        assert past
        raw, levels = np.full((2, len(past.years) + 1), np.nan)
        places = (own.years - past.years[0]).astype(int)
        raw[places], levels[places] = own.observed, own.implied_level
        last = np.flatnonzero(raw[:-1] > 0)[-1]
        ratios = past.catch_rate / raw[:-1]
        ratios = ratios[np.isfinite(ratios)][-SCALING_YEARS:]
        unit = float(ratios.mean()) if len(ratios) else 1.0
        creep = self.status(scenario).hypothesis.creep_percent
        if creep or self.fishery.model.settings.get("q_break"):
            raw = levels * raw[last] / levels[last]  # as the last year's fleet would have had it
        return raw[:-1] * unit, scale * unit

    def refitter(self, scenario: Scenario) -> Callable[[], Refit]:
        def start() -> Refit:
            last = self._futures(scenario.model_copy(update={"futures": MOST_FUTURES}))
            count = min(len(last.k), _DRAWS_UPDATED)
            draws = Stocks(*(np.resize(x, len(last.k))[-count:] for x in vars(last).values()))
            usual = self.defaults().get("process_error", scenario.process_error)
            return PosteriorUpdate(
                replace(draws, q=draws.q * self._reach),
                float(usual or 0),
                self._point_estimates(scenario.optimum).observation_sigma,
                self.fishery.division.managed_catch,
            )

        return start

    def _with_shapes_but(self, shape: str) -> dict[str, OperatingModel]:
        def model(other: str) -> OperatingModel:
            fishery = self.fishery.changed(model=self.fishery.model.model_dump() | {"shape": other})
            return type(self)(fishery, self._memo.about(fishery.fingerprint))

        return {other: model(other) for other in ("schaefer", "fox") if other != shape}

    def _effort_series(self) -> Floats:
        """Without a record of effort, the last year with any catch counts as 100."""
        if self.history.has_effort and self.history.effort is not None:
            return self.history.effort
        effort = np.where(self.history.catch > 0, np.nan, 0.0)
        effort[np.flatnonzero(self.history.catch)[-1]] = 100.0
        return effort

    @property
    def _last_effort(self) -> float:
        return float(self._effort[np.isfinite(self._effort)][-1])

    @property
    def _fished(self) -> Indices:
        return np.flatnonzero((self._effort > 0) & (self.history.catch > 0))

    def _catchability(self, biomass: Floats, creep_percent: Floats) -> Floats:
        """q = mean(catch rate / biomass) over the last five years fished, updated by creep."""
        years, catch = self._fished[-SCALING_YEARS:], self.history.catch
        since = (1 + creep_percent / 100) ** (len(catch) - 1 - years[:, None])
        rate = (catch[years] / self._effort[years])[:, None]
        return np.asarray(np.mean(rate * since / biomass[years], axis=0))

    def _past(self, depletion: Band) -> Past:
        rate = self.history.catch_rate * self.fishery.units.weight_per_catch
        return Past(self.history.years, depletion, self.history.catch, self._effort, rate)

    def past_catch_rates(self, scenario: Scenario) -> PastRates | None:
        past = self.status(scenario).past
        if not (past and self.history.has_effort):
            return None
        rates, scale = self.index_record(scenario)
        return PastRates(
            past.years, (rates * self.fishery.units.weight_per_catch / scale)[:, None, None]
        )

    def _whole_response(self, scenario: Scenario, premises: Premises) -> EffortResponse:
        stocks, sea = self._steady(scenario, premises.draws), premises.productivity
        grid = FEW_EFFORTS if premises.draws else np.linspace(0, 1, 321)
        at_msy = production.msy_harvest_rate(stocks.r * sea, stocks.p) / stocks.q
        efforts = np.outer(grid, at_msy * (2.5 if premises.draws else 4)).ravel()
        stock = stocks.repeated(len(efforts))
        depletion = production.equilibrium_level(stock.q * efforts, stock.r * sea, stock.p)
        rate = stock.q * stock.k * depletion
        population = self._settling(scenario, premises.draws, len(grid))
        return EffortResponse(
            efforts=efforts,
            path=under_constant_efforts(population, efforts[None, None], premises)[0],
            settled=Harvest.steady(rate[None] * efforts, efforts[None]),
            depletion=depletion,
            catch_rate=rate * self.fishery.units.weight_per_catch,
            catch_rates=rate[:, None, None] * self.fishery.units.weight_per_catch,
            stocks=len(stocks.k),
        )
