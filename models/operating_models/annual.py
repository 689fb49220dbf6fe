"""The yearly surplus-production model, fitted to a history by maximum likelihood."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np
from pydantic import ValidationError

from ..assessments import track_record
from ..assessments.assessment import Assessment, Draws, IndexRecord, Outset
from ..assessments.equilibrium_method import equilibrium_line
from ..assessments.evidence import Evidence, Progress, Study
from ..assessments.fit_options import FitOptions
from ..assessments.likelihood import assessment as likelihood
from ..assessments.likelihood.alternatives import in_words
from ..assessments.likelihood.assessment import Fit
from ..assessments.likelihood.problem import Estimates
from ..assessments.reassessing import LikelihoodRefit
from ..assessments.state_space.options import StateSpaceOptions
from ..assessments.status import Band, Hypothesis, Input, Status, raised, share_overfished
from ..basics.figures import number
from ..basics.memo import Memo
from ..errors import InputError
from ..features import STORIES
from ..fishery import Fishery
from ..management.areas import limited_share
from ..management.observer import Refit
from ..operating_model import OperatingModel
from ..populations.annual import Stocks
from ..scenario import Scenario
from .production import SCALING_YEARS, PointEstimates, YearlyRecord, production_model


def build(fishery: Fishery, memo: Memo) -> OperatingModel:
    return production_model(fishery, MaximumLikelihood(fishery, memo), memo, STORIES)


class MaximumLikelihood(Assessment):
    def __init__(self, fishery: Fishery, memo: Memo) -> None:
        self.fishery, self._memo, self.record = fishery, memo, YearlyRecord(fishery)
        self.history, self.study = self.record.history, self._study
        options = fishery.model.read_as(FitOptions, "")
        self.fitted = likelihood.Assessment(self.history, options, memo)

    def __getattr__(self, name: str) -> Any:
        """In earlier releases, a model's `assessment` was the fit itself."""
        return getattr(vars(self).get("fitted"), name)

    def outset(self) -> Outset:
        creeps = [each.figures["creep_percent"] for each in self.fitted.search.optima]
        return replace(self.record.outset(self.fitted.options.shape), creeps=creeps)

    def prepare(self, progress: Progress) -> None:
        self.fitted.prepare(progress)

    def evidence(self, optimum: int) -> Evidence:
        return self._memo(("evidence", optimum), lambda: self.fitted.evidence(optimum))

    def _study(self, progress: Progress) -> Study:
        # Imported here, since numba is slow to load and nothing else in this model needs it.
        from ..assessments.opinions import opinions
        from ..assessments.state_space.assessment import StateSpace

        checks = self.fitted.study(lambda done, doing: progress(0.7 * done, doing))
        progress(0.7, "Fitting the state-space model, for a second opinion")
        try:
            options = StateSpaceOptions.like(self.fitted.options)
            return replace(checks, opinions=opinions(StateSpace(self.history, options, self._memo)))
        except (InputError, ValidationError):
            return checks

    def draws(self, scenario: Scenario, count: int | None) -> Draws:
        best = self._point_estimates(scenario.optimum)
        stocks = best.stock
        if count:
            key = (scenario.optimum, count, scenario.seed)
            stocks = self._memo(
                ("stocks", key), lambda: self._stocks(self.fitted.draws(*key)).repeated(count)
            )
        return self.record.draws(stocks, best, scenario)

    def index(self, status: Status) -> IndexRecord | None:
        best = self._point_estimates(status.optimum).stock
        return self.record.index(self.evidence(status.optimum), best, status)

    def refit(self, scenario: Scenario) -> Callable[[], Refit]:
        def start() -> Refit:
            optimum, best = scenario.optimum, self.fitted.optimum(scenario.optimum)
            stock = self._point_estimates(optimum).stock
            return LikelihoodRefit(
                self.history,
                self.fitted.options,
                best.point[None],
                self.record.lead_index(self.evidence(optimum), stock)[1],
                best.figures["creep_percent"] / 100,
                limited_share(scenario.allocation, self.fishery),
            )

        return start

    def _point_estimates(self, optimum: int) -> PointEstimates:
        return self._memo(("point estimates", optimum), lambda: self._best(optimum))

    def _best(self, optimum: int) -> PointEstimates:
        best, data = self.fitted.best_estimates(optimum), self.fitted.problem.data
        last = (data.index == data.lead) & (data.year == len(self.history.years) - 1)
        seen = best.biomass[-2, 0]
        if last.any() and self.fitted.options.timing == "start":
            seen = np.exp(data.log_value[last][0]) / best.last_q[0]
        return PointEstimates(self._stocks(best), float(seen), float(best.sigma[0]))

    def _stocks(self, estimates: Estimates) -> Stocks:
        """q = index q × mean(catch rate / index) over the last five years that have both.

        That needs effort, and one index: the fleet's own, at the start of the year.
        """
        data = self.fitted.problem.data
        both = np.flatnonzero(np.isin(data.year, self.record.years_fished))[-SCALING_YEARS:]
        fleets_own = data.of_fleet.tolist() == [True] and self.fitted.options.timing == "start"
        if self.history.has_effort and fleets_own and len(both):
            rate = self.history.catch_rate[data.year[both]]
            q = estimates.last_q * np.mean(rate / np.exp(data.log_value[both]))
        else:
            q = self.record.catchability(estimates.biomass, estimates.creep_percent)
        return Stocks(estimates.r, estimates.k, estimates.p, q, *estimates.biomass[[-1, -2]])

    def status(self, optimum: int) -> Status:
        fit, of_fleet = self.fitted.fit(optimum), self.fitted.problem.data.of_fleet.any()
        figures, ends = [each.figures for each in self.fitted.search.optima], fit.intervals
        return self.record.status(Band.of((fit.draws.biomass[:-1] / fit.draws.k).T))(
            optimum=optimum,
            hypotheses=tuple(
                Hypothesis(each["depletion"], each["creep_percent"] if of_fleet else None)
                for each in figures
            ),
            depletion_interval=ends["depletion"] if ends else None,
            msy=(ends["msy"][0], fit.optimum.figures["msy"], ends["msy"][1]) if ends else None,
            findings=fit.findings,
            inputs=self._inputs(fit),
            priors=self.fitted.problem.priors.sentences,
            record=track_record.LIKELIHOOD,
        )

    def fit_record(self, msy_level: Callable[[int], float]) -> dict[str, Any]:
        fitted, line = self.fitted, equilibrium_line(self.history.catch, self.history.effort)
        best, *others = (fitted.fit(rank + 1) for rank in range(len(fitted.search.optima)))
        caution = "This method overstates what is safe. Do not manage by it."
        return {
            "options": {**fitted.options.model_dump(), "index": list(fitted.problem.data.names)},
            **_optimum_record(best),
            "other_optima": [_optimum_record(other) for other in others],
            "aic": 2 * fitted.problem.parameters - 2 * best.optimum.log_likelihood,
            "equilibrium_method": line
            and {**vars(line), "msy": line.msy, "effort_msy": line.effort_msy, "caution": caution},
        }

    def _inputs(self, fit: Fit) -> tuple[Input, ...]:
        options, years, unit = self.fitted.options, self.history.years, self.fishery.units.catch

        def estimate(label: str, name: str, suffix: str, scale: float = 1) -> Input:
            ends = np.multiply(fit.intervals[name] if fit.intervals else (), scale)
            return Input.estimated(label, fit.optimum.figures[name] * scale, ends, suffix)

        data, assumed = self.fitted.problem.data, self.fitted.problem.priors.words.copy()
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


def _optimum_record(fit: Fit) -> dict[str, Any]:
    overfished = share_overfished(fit.draws.figures()["b_over_bmsy"]) if fit.intervals else None
    return {
        **fit.optimum.figures,
        "p_overfished": overfished,
        "sigma": fit.optimum.sigma,
        "log_likelihood": fit.optimum.log_likelihood,
        "reliable": fit.reliable,
        "warnings": raised(fit.findings),
        "intervals": {name: list(ends) for name, ends in (fit.intervals or {}).items()},
    }
