"""The delay-difference model as a stock model: a short-lived stock, closed month by month."""

from collections.abc import Mapping

import numpy as np

from ..assessments.delay.record import Record
from ..assessments.delay.sources import FittedStock, GivenStock, Start
from ..assessments.evidence import Evidence, Progress
from ..assessments.status import Band, Hypothesis, Input, Past, Status, msy_interval_finding
from ..basics.arrays import Floats, over
from ..basics.batches import tiled
from ..basics.figures import exact, number, rounded
from ..basics.memo import Memo
from ..economics.intervals import FEW_EFFORTS
from ..errors import InputError
from ..fishery import Fishery
from ..levers import LeverValue
from ..management.observation import period_errors
from ..management.triggers import PastRates
from ..outcome import EffortResponse, Harvest, Premises
from ..populations.delay.dynamics import Dynamics, Stocks, catch_of
from ..populations.delay.population import DelayPopulation, by_period, months_of, rates_of
from ..populations.delay.settings import Settings
from ..populations.population import Census
from ..populations.zones import Mixable
from ..scenario import Scenario
from ..simulation import under_constant_efforts
from .divided import DivisibleModel

_DRAWS = 1000  # behind the intervals
_GRID = np.linspace(0, 1, 61) ** 1.5  # closer at low efforts, where profit peaks
Estimates = dict[str, Floats]  # each over the draws, with the best estimate first


class DelayDifferenceModel(DivisibleModel):
    response_periods = 12
    months_matter = True

    def __init__(self, fishery: Fishery, memo: Memo) -> None:
        super().__init__(fishery, memo)
        self.settings = settings = fishery.model.read_as(Settings)
        season = fishery.season
        if season.weeks or not (settings.given or "periods" in fishery.tables):
            raise InputError(
                "The delay-difference model needs no season.weeks, and a periods table under "
                "[tables]."
            )
        self.months = season.shares
        self.source: GivenStock | FittedStock
        if settings.given:
            self.source = GivenStock(settings, settings.given, self._usual)
        else:
            record = Record.of(fishery.tables["periods"], settings.periods, season.first_month)
            subject = repr([settings, fishery.tables["periods"], season.first_month])
            self.source = FittedStock(settings, record, memo.about(subject))
            if "effort_share" not in season.model_fields_set:
                monthly = np.bincount(
                    months_of(settings.periods, len(self.months)), self.source.recent_effort
                )
                self.months = monthly[:, None] / monthly.sum()
        self._divide(self.months)

    @property
    def _usual(self) -> Floats:
        return by_period(self.months[:, 0], self.settings.periods)

    @property
    def highest_effort(self) -> float:  # type: ignore[override]
        return float(self.source.effort(1).max())

    def defaults(self) -> Mapping[str, LeverValue]:
        effort = rounded(float(self.source.effort(1)[-1]), 4)
        return {**self._defaults_at(effort), "process_error": self.settings.recruitment_sd}

    def fitted_creeps(self) -> list[float]:
        return [self._creep(number + 1) or 0.0 for number in range(self.source.hypotheses)]

    def _creep(self, optimum: int) -> float | None:
        return self.source.creep_percent(optimum) if isinstance(self.source, FittedStock) else None

    def check(self, scenario: Scenario) -> None:
        if scenario.optimum > self.source.hypotheses:
            raise InputError(f"optimum: use a number from 1 to {self.source.hypotheses}.")
        super().check(scenario)

    def prepare(self, progress: Progress) -> None:
        if isinstance(self.source, FittedStock):
            self.source.optima(lambda done, doing: progress(0.5 * done, doing))
            self.source.retrospective(1, lambda done, doing: progress(0.4 + 0.5 * done, doing))

    def _one_stock(self, scenario: Scenario, copies: Floats) -> Mixable:
        start = self.source.start(scenario.optimum, scenario.futures, scenario.seed)
        return self._population(start, scenario, len(copies))

    def _steady(self, scenario: Scenario, draws: bool) -> Start:
        drawn = (self._draws_for_intervals, scenario.seed) if draws else (1, None)
        return self.source.start(scenario.optimum, *drawn)

    def _settling(self, scenario: Scenario, draws: bool, copies: int) -> Mixable:
        return self._population(self._steady(scenario, draws), scenario, copies)

    def _population(self, start: Start, scenario: Scenario, copies: int) -> Mixable:
        stocks, state = tiled(start.stocks, copies), tiled(start.state, copies)
        biomass = np.tile(start.biomass[-1], copies)
        dynamics, effort = Dynamics(self.settings, stocks), self.source.effort(scenario.optimum)
        index = np.full(len(biomass), self.source.catch[-1] / effort[-1])
        last = Census(biomass, dynamics.unfished, index)
        return DelayPopulation(dynamics, state, self.months[:, 0], last)

    def observation_errors(self, scenario: Scenario, years: int) -> Floats:
        sigmas = np.full(self.shares.shape, self.source.error(scenario.optimum))
        return period_errors(scenario, years, sigmas)

    def peaks(self, stocks: Stocks) -> tuple[Floats, Floats, Floats]:
        """Each stock's MSY, with its effort and mean biomass. F is tried up to 30 a year."""
        dynamics, reach = Dynamics(self.settings, stocks), stocks.q * self._usual[:, None]
        efforts, found = np.geomspace(0.01, 30, 70)[:, None] / reach.sum(axis=0), []
        for effort in efforts:
            biomass = dynamics.equilibrium(reach * effort)[0]
            found.append(
                (catch_of(biomass, reach * effort).sum(axis=0), effort, biomass.mean(axis=0))
            )
        curves = np.array(found)
        catch, effort, level = np.take_along_axis(curves, curves[:, :1].argmax(axis=0)[None], 0)[0]
        return catch, effort, level

    def _whole_response(self, scenario: Scenario, premises: Premises) -> EffortResponse:
        optimum, per_catch = scenario.optimum, self.fishery.units.weight_per_catch
        start, months = self._steady(scenario, premises.draws), self.pattern(scenario).sum(axis=1)
        grid, usual = FEW_EFFORTS if premises.draws else _GRID, by_period(months, len(self._usual))
        top = np.maximum(3 * self.peaks(start.stocks)[1], 1.5 * self.source.effort(optimum)[-1])
        efforts, stocks = np.outer(grid, top).ravel(), tiled(start.stocks, len(grid))
        dynamics, fishing = Dynamics(self.settings, stocks), stocks.q * usual[:, None] * efforts
        settled = dynamics.equilibrium(fishing, premises.productivity)[0]
        population = self._population(start, scenario, len(grid))
        rates = rates_of(settled, stocks.q, fishing) * per_catch
        in_month = np.eye(len(months))[months_of(self.settings.periods, len(months))]
        return EffortResponse(
            efforts=efforts,
            path=under_constant_efforts(population, months[:, None, None] * efforts, premises)[0],
            settled=Harvest.steady(catch_of(settled, fishing).sum(axis=0)[None], efforts[None]),
            depletion=settled.mean(axis=0) / dynamics.unfished,
            catch_rate=usual @ rates,
            catch_rates=(rates.T @ in_month / in_month.sum(axis=0))[..., None],
            stocks=len(top),
        )

    def settled_under(self, scenario: Scenario, days: Floats) -> Harvest:
        """As one stock, whose catch the zones share by their effort."""
        stocks = tiled(self._steady(scenario, False).stocks, days.shape[-1])
        month = months_of(self.settings.periods, len(days))
        fishing = stocks.q * days.sum(axis=1)[month] / np.bincount(month)[month, None]
        sea = 1 + scenario.final("productivity_percent") / 100
        settled = Dynamics(self.settings, stocks).equilibrium(fishing, sea)[0]
        effort = days.sum(axis=0)
        catch = catch_of(settled, fishing).sum(axis=0) * over(effort, effort.sum(axis=0))
        return Harvest.steady(catch, effort)

    def fitted_msy(self, optimum: int) -> tuple[float, float, float]:
        return self.figures(optimum)["msy"]

    def past_catch_rates(self, scenario: Scenario) -> PastRates | None:
        if not isinstance(source := self.source, FittedStock):
            return None
        record, months = source.record, len(self.months)
        in_month = np.eye(months)[months_of(self.settings.periods, months)]
        creep = 1 + (source.creep_percent(scenario.optimum) or 0) / 100
        catch, effort = record.catch @ in_month, record.effort @ in_month
        rates = over(catch, effort, np.nan) * creep ** (source.years[-1] - source.years[:, None])
        return PastRates(
            source.years, rates[..., None] * self._reach * self.fishery.units.weight_per_catch
        )

    def _estimates(self, optimum: int) -> Estimates:
        def figures(start: Start) -> Estimates:
            unfished, (msy, effort, level) = (
                Dynamics(self.settings, start.stocks).unfished,
                self.peaks(start.stocks),
            )
            return {
                "depletion": start.biomass[-1] / unfished,
                "msy": msy,
                "K": unfished,
                "steepness": start.stocks.steepness,
                "natural_mortality": start.stocks.m,
                "effort_msy": effort,
                "depletion_msy": level / unfished,
                "path": start.biomass / unfished,
                "pressure": start.catch / start.biomass * level / np.maximum(msy, 1e-300),
            }

        def compute() -> Estimates:
            best, drawn = (
                figures(self.source.start(optimum, *each)) for each in ((1, None), (_DRAWS, 1))
            )
            return {name: np.append(best[name], drawn[name], axis=-1) for name in best}

        return self._memo(("estimates", optimum), compute)

    def figures(self, optimum: int) -> dict[str, tuple[float, float, float]]:
        """The main estimates, each as low, best and high (95%)."""
        found = {}
        for name, values in self._estimates(optimum).items():
            if values.ndim == 1:
                low, high = np.quantile(values[1:], [0.025, 0.975])
                found[name] = float(low), float(values[0]), float(high)
        return found

    def evidence(self, scenario: Scenario) -> Evidence | None:
        if not isinstance(source := self.source, FittedStock):
            return None
        found = self._estimates(scenario.optimum)
        low, high = np.quantile(found["path"][:, 1:], [0.025, 0.975], axis=1)
        return Evidence(
            years=source.years,
            depletion=found["path"][:, 0],
            depletion_interval=(low, high),
            pressure=found["pressure"][:, 0],
            last_draws=(
                found["depletion"][1:] / found["depletion_msy"][1:],
                found["pressure"][-1, 1:],
            ),
            unfished=float(found["K"][0]),
            indices=(source.index(scenario.optimum),),
            retrospective=source.retrospective(scenario.optimum),
        )

    def _status(self, optimum: int) -> Status:
        source, figures, effort = self.source, self.figures(optimum), self.source.effort(optimum)
        catch = source.catch
        hypotheses = tuple(
            Hypothesis(self.figures(n)["depletion"][1], self._creep(n))
            for n in range(1, source.hypotheses + 1)
        )
        low, msy, high = figures["msy"]
        known = catch if source.fitted else np.full(1, np.nan)
        return Status(
            year=int(source.years[-1]),
            effort=float(effort[-1]),
            catch=float(catch[-1]),
            optimum=optimum,
            hypotheses=hypotheses,
            depletion_interval=(figures["depletion"][0], figures["depletion"][2]),
            past=Past(
                source.years,
                Band.of(self._estimates(optimum)["path"][:, 1:].T),
                known,
                effort,
                known / np.where(effort > 0, effort, np.nan) * self.fishery.units.weight_per_catch,
            ),
            findings=(*source.findings(optimum), msy_interval_finding((low, high), msy)),
            inputs=self._inputs(figures),
            fitted=source.fitted,
        )

    def _inputs(self, figures: dict[str, tuple[float, float, float]]) -> tuple[Input, ...]:
        settings, source, basis = self.settings, self.source, self.fishery.basis_of
        period, unit = "month" if settings.periods == 12 else "week", self.fishery.units.catch

        def estimate(label: str, name: str, suffix: str = "", scale: float = 1) -> Input:
            low, best, high = np.multiply(figures[name], scale)
            whence = "fitted" if source.fitted else basis(name)
            return Input.estimated(label, best, (low, high), suffix, whence)

        if isinstance(source, FittedStock):
            years = " ".join([f"{source.years[0]} to {source.years[-1]}.", *source.record.notes])
            priors = (
                f"Steepness about {exact(settings.steepness)}; M about "
                f"{number(settings.natural_mortality)} a {period}"
            )
            own = [
                Input("Catch and effort", years, basis("periods")),
                Input("Priors", priors, "assumed"),
            ]
        else:
            season = "Seasonal" if settings.availability else "The same all year"
            own = [Input("Catchability", season, basis("catchability"))]
        return (
            Input("Stock model", f"Delay-difference, {period} by {period}", basis("model")),
            *own,
            Input("Growth", f"Ford's ρ is {number(settings.growth[0])}", basis("growth")),
            estimate(f"Stock level in {source.years[-1]}", "depletion", "% of unfished", 100),
            estimate("Largest lasting catch (MSY)", "msy", f" {unit} a year"),
            estimate("Steepness", "steepness"),
            estimate("Natural deaths", "natural_mortality", f" a {period}"),
        )


build = DelayDifferenceModel
