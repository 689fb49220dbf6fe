"""The state-space production model: fitted to a history, then projected from its outlook."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import cached_property

import numpy as np

from ..assessments import track_record
from ..assessments.evidence import Evidence, Progress, Study
from ..assessments.opinions import opinions
from ..assessments.state_space.assessment import StateSpace
from ..assessments.state_space.diagnostics import MOSTLY_BELIEF
from ..assessments.state_space.options import GROUPS, PRIOR_LABELS, StateSpaceOptions
from ..assessments.state_space.outlook import Outlook
from ..assessments.status import Band, Hypothesis, Input, Status
from ..basics.arrays import Floats, yearly_scores
from ..basics.figures import rounded
from ..basics.memo import Memo
from ..conditions import Conditions
from ..fishery import Fishery
from ..levers import LeverValue
from ..operating_model import OperatingModel
from ..outcome import Outcome
from ..populations import production
from ..populations.annual import Stocks
from ..scenario import Scenario
from .production import PointEstimates, ProductionModel

_UNSEEN_ERROR = 0.2  # in a catch rate, where no index has measured it


class StateSpaceModel(ProductionModel):
    unused_levers = ("optimum",)

    def __init__(self, fishery: Fishery, memo: Memo) -> None:
        super().__init__(fishery, memo)
        options = fishery.model.read_as(StateSpaceOptions, "")
        self.fitted = StateSpace(self.history, options, memo)

    @cached_property
    def _world(self) -> Outlook:
        """Where the futures start."""
        return self.fitted.outlook

    @cached_property
    def _process_error(self) -> float:
        return rounded(float(np.median(self.fitted.posterior.process_error)), 2)

    def defaults(self) -> Mapping[str, LeverValue]:
        return {**super().defaults(), "process_error": min(self._process_error, 1)}

    def fitted_creeps(self) -> list[float]:
        return [float(np.median(self.fitted.posterior.creep_percent))]

    def prepare(self, progress: Progress) -> None:
        self.fitted.prepare(progress)

    def evidence(self, scenario: Scenario) -> Evidence:
        return self._memo(("evidence",), self.fitted.evidence)

    @property
    def study(self) -> Callable[[Progress], Study]:
        return lambda told: Study(shifts=self.fitted.shifts(told), opinions=opinions(self.fitted))

    def fitted_msy(self, optimum: int) -> tuple[float, float, float]:
        outlook = self.fitted.outlook
        low, best, high = np.quantile(
            production.msy(outlook.r, outlook.k, outlook.p), [0.025, 0.5, 0.975]
        )
        return float(low), float(best), float(high)

    def other_shapes(self) -> dict[str, OperatingModel]:
        return self._with_shapes_but(self.fitted.options.shape)

    def _stocks(self, world: Outlook) -> Stocks:
        biomass = world.k * world.levels
        q = self._catchability(biomass, self.fitted.posterior.creep_percent)
        return Stocks(world.r, world.k, world.p, q, biomass[-1], biomass[-2])

    def _futures(self, scenario: Scenario) -> Stocks:
        return self._stocks(self._world)

    def _conditions(self, scenario: Scenario, years: int, errors: Floats) -> Conditions:
        """The lever scales each draw's own process error."""
        scores = yearly_scores(scenario.seed, "process", scenario.futures)[:years]
        size = scenario.process_error / self._process_error
        deviations = self._world.deviations(self.fitted.posterior, scores, size)
        return replace(super()._conditions(scenario, years, errors), deviations=deviations)

    def simulate(self, scenario: Scenario, beyond_horizon: bool = True) -> Outcome:
        """Under the same rules, the fit's own stocks are projected too, in case they fare worse."""
        twin = self.managed_as(*self._beliefs or (self, scenario.optimum))
        twin._world = Outlook.as_fitted(self.fitted.posterior)
        as_fitted = ProductionModel.simulate(twin, scenario, beyond_horizon=False).depletion
        return replace(super().simulate(scenario, beyond_horizon), depletion_as_fitted=as_fitted)

    def _point_estimates(self, optimum: int) -> PointEstimates:
        return self._memo(("point estimates",), self._medians)

    def _medians(self) -> PointEstimates:
        """Of the shape, K, MSY, the stock level and the catch rate, so that each page has those."""
        all_ = self._stocks(self.fitted.outlook)
        msy, rate = production.msy(all_.r, all_.k, all_.p), all_.q * all_.last_biomass
        figures = [all_.k, all_.p, msy, rate, all_.biomass / all_.k, all_.last_biomass / all_.k]
        k, p, msy, rate, ahead, last = np.median(figures, axis=1)[:, None]
        stock = Stocks(msy / production.msy(1, k, p), k, p, rate / (last * k), ahead * k, last * k)
        data, errors = self.fitted.problem.data, self.fitted.posterior.index_errors
        error = float(np.median(errors[data.lead])) if len(data) else _UNSEEN_ERROR
        return PointEstimates(stock, float(stock.last_biomass[0]), error)

    def _status(self, optimum: int) -> Status:
        fitted, levels = self.fitted, self.fitted.outlook.levels[:-1]
        low, level, high = map(float, np.quantile(levels[-1], [0.025, 0.5, 0.975]))
        data, own = fitted.problem.data, float(np.median(fitted.posterior.depletion))
        record = track_record.state_space(fitted.options.shape)
        if fitted.has_belief:
            record = "The answer leans on your belief about the stock, and has no track record."
        return Status(
            year=int(self.history.years[-1]),
            effort=self._last_effort,
            catch=float(self.history.catch[-1]),
            hypotheses=(
                Hypothesis(level, self.fitted_creeps()[0] if data.of_fleet.any() else None),
            ),
            depletion_interval=(low, high),
            past=self._past(Band.of(levels.T)),
            findings=fitted.findings(),
            inputs=self._inputs(),
            priors=(MOSTLY_BELIEF,) * (not len(data)),
            record=record * bool(len(data)),
            gloomier_fit=own if round(100 * own) < round(100 * level) else None,
        )

    def _inputs(self) -> tuple[Input, ...]:
        fitted, years, unit = self.fitted, self.history.years, self.fishery.units.catch
        options, outlook, figures = fitted.options, fitted.outlook, fitted.posterior.figures()

        def estimate(label: str, draws: Floats, suffix: str) -> Input:
            low, middle, high = np.quantile(draws, [0.025, 0.5, 0.975])
            return Input.estimated(label, middle, (low, high), suffix)

        def prior(name: str) -> Input:
            middle, *ends = fitted.priors[name].in_its_unit(name)
            label = f"{'Prior on' if fitted.priors[name].sd else 'Fixed'} {PRIOR_LABELS[name]}"
            return Input.estimated(label, middle, ends, f" {unit}" * (name == "K"), "assumed")

        names = fitted.problem.data.names
        index = f"index {', '.join(map(repr, names))}" if names else "no index"
        form = [f"State-space {options.shape.capitalize()}"]
        form += [f"index at the {'middle' if options.timing == 'mid' else 'start'} of the year"]
        form += [f"a new catchability from {options.q_break}"] * bool(options.q_break)
        form += [f"fishing power follows '{options.fishing_power}'"] * bool(options.fishing_power)
        form += ["JABBA's priors on q and the errors"] * options.like_jabba
        shown = [name for name, each in fitted.priors.items() if not each.gamma]
        shown = [n for n in shown if (n != "m" or options.shape == "pella")]
        shown = [n for n in shown if names or n not in ("index_error", "creep")]
        creep = [estimate("Past fishing power creep", figures["creep_percent"], "% a year")]
        return (
            Input("Data", f"{years[0]} to {years[-1]}; {index}", self.fishery.basis_of("history")),
            Input("Stock model", "; ".join(form), "assumed"),
            Input("Kind of animal", GROUPS.get(options.group or "", "Not known"), "assumed"),
            estimate(f"Stock level in {years[-1]}", 100 * outlook.levels[-2], "% of unfished"),
            estimate(
                "The same, in the fit itself (not used for projections)",
                100 * figures["depletion"],
                "% of unfished",
            ),
            estimate("Largest lasting catch (MSY)", figures["msy"], f" {unit} a year"),
            estimate("Unfished stock (K), in the fit itself", figures["K"], f" {unit}"),
            estimate("Growth rate (r), in the fit itself", figures["r"], " a year"),
            *creep * bool(fitted.priors["creep"].sd),
            *map(prior, shown),
        )


build = StateSpaceModel
