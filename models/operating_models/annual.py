"""The annual surplus-production model as a stock model: fitted to a history, then projected."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
from pydantic import ValidationError

from ..assessments import track_record
from ..assessments.evidence import Evidence, Progress, Study
from ..assessments.likelihood.alternatives import in_words
from ..assessments.likelihood.assessment import Assessment, Fit
from ..assessments.likelihood.options import FitOptions
from ..assessments.likelihood.problem import Estimates
from ..assessments.reassessing import LikelihoodRefit
from ..assessments.state_space.options import StateSpaceOptions
from ..assessments.status import Band, Hypothesis, Input, Status
from ..basics.figures import number
from ..basics.memo import Memo
from ..errors import InputError
from ..fishery import Fishery
from ..management.observer import Refit
from ..operating_model import OperatingModel
from ..populations.annual import Stocks
from ..scenario import Scenario
from .production import SCALING_YEARS, PointEstimates, ProductionModel


class AnnualModel(ProductionModel):
    def __init__(self, fishery: Fishery, memo: Memo) -> None:
        super().__init__(fishery, memo)
        options = fishery.model.read_as(FitOptions, "")
        self.assessment = Assessment(self.history, options, memo)

    def fitted_creeps(self) -> list[float]:
        return [each.figures["creep_percent"] for each in self.assessment.search.optima]

    def check(self, scenario: Scenario) -> None:
        self.assessment.optimum(scenario.optimum)
        super().check(scenario)

    def prepare(self, progress: Progress) -> None:
        self.assessment.prepare(progress)

    def evidence(self, scenario: Scenario) -> Evidence:
        optimum = scenario.optimum
        return self._memo(("evidence", optimum), lambda: self.assessment.evidence(optimum))

    @property
    def study(self) -> Callable[[Progress], Study]:
        return self._study

    def _study(self, progress: Progress) -> Study:
        # Imported here, since numba is slow to load and nothing else in this model needs it.
        from ..assessments.opinions import opinions
        from ..assessments.state_space.assessment import StateSpace

        own = self.assessment.study(lambda done, doing: progress(0.7 * done, doing))
        progress(0.7, "Fitting the state-space model, for a second opinion")
        try:
            options = StateSpaceOptions.like(self.assessment.options)
            return replace(own, opinions=opinions(StateSpace(self.history, options, self._memo)))
        except (InputError, ValidationError):
            return own

    def fitted_msy(self, optimum: int) -> tuple[float, float, float] | None:
        if not (fit := self.assessment.fit(optimum)).intervals:
            return None
        low, high = fit.intervals["msy"]
        return low, fit.optimum.figures["msy"], high

    def other_shapes(self) -> dict[str, OperatingModel]:
        return self._with_shapes_but(self.assessment.options.shape)

    def refitter(self, scenario: Scenario) -> Callable[[], Refit]:
        def start() -> Refit:
            best, lead = self.assessment.optimum(scenario.optimum), self._lead_index(scenario)
            assert lead, "this fit always has an index"
            return LikelihoodRefit(
                self.history,
                self.assessment.options,
                best.point[None],
                lead[1],
                best.figures["creep_percent"] / 100,
                self.fishery.division.managed_catch,
            )

        return start

    def _futures(self, scenario: Scenario) -> Stocks:
        return self._stocks(
            self.assessment.draws(scenario.optimum, scenario.futures, scenario.seed)
        )

    def _point_estimates(self, optimum: int) -> PointEstimates:
        return self._memo(("point estimates", optimum), lambda: self._best(optimum))

    def _best(self, optimum: int) -> PointEstimates:
        best, data = self.assessment.best_estimates(optimum), self.assessment.problem.data
        last = (data.index == data.lead) & (data.year == len(self.history.years) - 1)
        seen = best.biomass[-2, 0]
        if last.any() and self.assessment.options.timing == "start":
            seen = np.exp(data.log_value[last][0]) / best.last_q[0]
        return PointEstimates(self._stocks(best), float(seen), float(best.sigma[0]))

    def _stocks(self, estimates: Estimates) -> Stocks:
        """q = index q × mean(catch rate / index) over the last five years that have both.

        That needs effort, and one index: the fleet's own, at the start of the year.
        """
        data = self.assessment.problem.data
        both = np.flatnonzero(np.isin(data.year, self._fished))[-SCALING_YEARS:]
        fleets_own = data.of_fleet.tolist() == [True] and self.assessment.options.timing == "start"
        if self.history.has_effort and fleets_own and len(both):
            rate = self.history.catch_rate[data.year[both]]
            q = estimates.last_q * np.mean(rate / np.exp(data.log_value[both]))
        else:
            q = self._catchability(estimates.biomass, estimates.creep_percent)
        return Stocks(estimates.r, estimates.k, estimates.p, q, *estimates.biomass[[-1, -2]])

    def _status(self, optimum: int) -> Status:
        fit, history = self.assessment.fit(optimum), self.history
        of_fleet = self.assessment.problem.data.of_fleet.any()
        hypotheses = tuple(
            Hypothesis(
                other.figures["depletion"], other.figures["creep_percent"] if of_fleet else None
            )
            for other in self.assessment.search.optima
        )
        return Status(
            year=int(history.years[-1]),
            effort=self._last_effort,
            catch=float(history.catch[-1]),
            optimum=optimum,
            hypotheses=hypotheses,
            depletion_interval=fit.intervals["depletion"] if fit.intervals else None,
            past=self._past(Band.of((fit.draws.biomass[:-1] / fit.draws.k).T)),
            findings=fit.findings,
            inputs=self._inputs(fit),
            priors=self.assessment.problem.priors.sentences,
            record=track_record.LIKELIHOOD,
        )

    def _inputs(self, fit: Fit) -> tuple[Input, ...]:
        options, years, unit = self.assessment.options, self.history.years, self.fishery.units.catch

        def estimate(label: str, name: str, suffix: str, scale: float = 1) -> Input:
            ends = np.multiply(fit.intervals[name] if fit.intervals else (), scale)
            return Input.estimated(label, fit.optimum.figures[name] * scale, ends, suffix)

        data, assumed = self.assessment.problem.data, self.assessment.problem.priors.words.copy()
        when = "the middle" if options.timing == "mid" else "the start"
        if options.q_break:
            assumed["A new catchability"] = f"From {options.q_break}"
        if options.fishing_power:
            assumed["Fishing power"] = f"Follows '{options.fishing_power}'"
        creep_label = "Past fishing power creep"
        held_creep = f"{number(fit.optimum.figures['creep_percent'], 2)}% a year"
        return (
            Input(
                "Catch and catch rate",
                f"{years[0]} to {years[-1]}; index {', '.join(map(repr, data.names))}",
                self.fishery.basis_of("history"),
            ),
            Input("Stock model", f"{in_words(options)}; index at {when} of the year", "assumed"),
            *(Input(label, words, "assumed") for label, words in assumed.items()),
            estimate(f"Stock level in {years[-1]}", "depletion", "% of unfished", 100),
            estimate("Unfished stock (K)", "K", f" {unit}"),
            estimate("Growth rate (r)", "r", " a year"),
            estimate("Largest lasting catch (MSY)", "msy", f" {unit} a year"),
            estimate(creep_label, "creep_percent", "% a year")
            if options.creep in ("proportional", "additive")
            else Input(creep_label, held_creep, "assumed"),
        )


build = AnnualModel
