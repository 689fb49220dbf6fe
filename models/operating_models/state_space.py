"""The state-space production model: fitted to a history, then projected from its outlook."""

from collections.abc import Callable
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np

from ..assessments import track_record
from ..assessments.assessment import Assessment, Draws, IndexRecord, Outset
from ..assessments.evidence import Evidence, Progress, Study
from ..assessments.opinions import opinions
from ..assessments.state_space.assessment import StateSpace
from ..assessments.state_space.diagnostics import MOSTLY_BELIEF
from ..assessments.state_space.options import GROUPS, PRIOR_LABELS, StateSpaceOptions
from ..assessments.state_space.outlook import Outlook
from ..assessments.status import Band, Hypothesis, Input, Status, share_overfished
from ..basics.arrays import Floats, interval_of, yearly_scores
from ..basics.figures import rounded
from ..basics.language import noted
from ..basics.memo import Memo
from ..fishery import Fishery
from ..management.observer import Refit
from ..operating_model import OperatingModel
from ..populations import production
from ..populations.annual import Stocks
from ..scenario import Scenario
from .production import PointEstimates, YearlyRecord, production_model

_PERCENTILES = ("2.5", "10", "50", "90", "97.5")
_UNSEEN_ERROR = 0.2  # in a catch rate, where no index has measured it


def build(fishery: Fishery, memo: Memo) -> OperatingModel:
    return production_model(fishery, StateSpaceFit(fishery, memo), memo)


class StateSpaceFit(Assessment):
    def __init__(self, fishery: Fishery, memo: Memo) -> None:
        self.fishery, self._memo, self.record = fishery, memo, YearlyRecord(fishery)
        self.history, self.study = self.record.history, self._study
        self.fitted = StateSpace(self.history, fishery.model.read_as(StateSpaceOptions, ""), memo)

    @cached_property
    def _process_error(self) -> float:
        return rounded(float(np.median(self.fitted.posterior.process_error)), 2)

    @property
    def _creep(self) -> float:
        return float(np.median(self.fitted.posterior.creep_percent))

    def outset(self) -> Outset:
        outset = self.record.outset(self.fitted.options.shape)
        levers = {"process_error": min(self._process_error, 1)}
        return replace(outset, levers=levers, creeps=[self._creep])

    def prepare(self, progress: Progress) -> None:
        self.fitted.prepare(progress)

    def evidence(self, optimum: int) -> Evidence:
        return self._memo(("evidence",), self.fitted.evidence)

    def _study(self, progress: Progress) -> Study:
        return Study(shifts=self.fitted.shifts(progress), opinions=opinions(self.fitted))

    def draws(self, scenario: Scenario, count: int | None) -> Draws:
        if not count:
            return self.record.draws(self._best.stock, self._best, scenario)
        as_fitted = self._drawn(Outlook.as_fitted(self.fitted.posterior), scenario, count)
        return replace(self._drawn(self.fitted.outlook, scenario, count), as_fitted=as_fitted)

    def _drawn(self, world: Outlook, scenario: Scenario, count: int) -> Draws:
        def deviations(years: int) -> Floats:
            """The lever scales each draw's own process error."""
            scores = yearly_scores(scenario.seed, "process", count)[:years]
            size = scenario.process_error / self._process_error
            return world.deviations(self.fitted.posterior, scores, size)

        draws = self.record.draws(self._stocks(world).repeated(count), self._best, scenario)
        return replace(draws, deviations=deviations)

    def index(self, status: Status) -> IndexRecord | None:
        return self.record.index(self.evidence(1), self._best.stock, status)

    def refit(self, scenario: Scenario) -> Callable[[], Refit]:
        error = min(self._process_error, 1)
        return lambda: self.record.updating(
            self._stocks(self.fitted.outlook), error, self._best, scenario
        )

    def _stocks(self, world: Outlook) -> Stocks:
        biomass = world.k * world.levels
        q = self.record.catchability(biomass, self.fitted.posterior.creep_percent)
        return Stocks(world.r, world.k, world.p, q, biomass[-1], biomass[-2])

    @cached_property
    def _best(self) -> PointEstimates:
        return self._memo(("point estimates",), self._medians)

    def _medians(self) -> PointEstimates:
        """Of the shape, K, MSY, the stock level and the catch rate, so that each page has those."""
        drawn = self._stocks(self.fitted.outlook)
        msy, rate = production.msy(drawn.r, drawn.k, drawn.p), drawn.q * drawn.last_biomass
        figures = [
            drawn.k,
            drawn.p,
            msy,
            rate,
            drawn.biomass / drawn.k,
            drawn.last_biomass / drawn.k,
        ]
        k, p, msy, rate, ahead, last = np.median(figures, axis=1)[:, None]
        stock = Stocks(msy / production.msy(1, k, p), k, p, rate / (last * k), ahead * k, last * k)
        data, errors = self.fitted.problem.data, self.fitted.posterior.index_errors
        error = float(np.median(errors[data.lead])) if len(data) else _UNSEEN_ERROR
        return PointEstimates(stock, float(stock.last_biomass[0]), error)

    def status(self, optimum: int) -> Status:
        fitted, outlook = self.fitted, self.fitted.outlook
        levels, data = outlook.levels[:-1], fitted.problem.data
        level, fits_level = (float(np.median(x)) for x in (levels[-1], fitted.posterior.depletion))
        record = track_record.state_space(fitted.options.shape)
        if fitted.has_belief:
            record = noted(
                "The answer leans on your belief about the stock, and has no track record."
            )
        msy = production.msy(outlook.r, outlook.k, outlook.p)
        return self.record.status(Band.of(levels.T))(
            hypotheses=(Hypothesis(level, self._creep if data.of_fleet.any() else None),),
            depletion_interval=interval_of(levels[-1]),
            msy=tuple(np.quantile(msy, [0.025, 0.5, 0.975]).tolist()),
            findings=fitted.findings(),
            inputs=self._inputs(),
            priors=() if len(data) else (MOSTLY_BELIEF,),
            record=record if len(data) else "",
            gloomier_fit=fits_level if round(100 * fits_level) < round(100 * level) else None,
        )

    def fit_record(self, msy_level: Callable[[int], float]) -> dict[str, Any]:
        fitted, fit, data = self.fitted, self.fitted.posterior, self.fitted.problem.data
        figures, ahead = fit.figures(), fitted.outlook.b_over_bmsy[-1]

        def percentiles(draws: Floats) -> dict[str, float]:
            return {key: float(np.percentile(draws, float(key))) for key in _PERCENTILES}

        errors = dict(zip(data.names, np.median(fit.index_errors, axis=1).tolist(), strict=True))
        return {
            "options": {**fitted.options.model_dump(), "index": list(data.names)},
            **{name: float(np.median(draws)) for name, draws in figures.items()},
            "p_overfished": share_overfished(figures["b_over_bmsy"]),
            "sigma": errors[data.names[data.lead]] if data.names else None,
            "index_error": errors,
            "log_likelihood": None,
            "intervals": {name: list(interval_of(draws)) for name, draws in figures.items()},
            "outlook": {
                "b_over_bmsy": percentiles(ahead),
                "depletion": percentiles(fitted.outlook.levels[-2]),
                "f_over_fmsy": percentiles(fit.catch[-1] / (figures["msy"] * ahead)),
                "p_overfished": share_overfished(ahead),
            },
            "learned": {name: update.learned for name, update in fitted.updates.items()},
            "prior_intervals": {
                name: dict(zip(("median", "low", "high"), prior.in_its_unit(name), strict=True))
                for name, prior in fitted.priors.items()
                if not prior.gamma
            },
            "sampler": vars(fit.convergence),
            "stories": [vars(story) for story in fitted.stories],
            "other_optima": [],
        }

    def _inputs(self) -> tuple[Input, ...]:
        fitted, years, unit = self.fitted, self.history.years, self.fishery.units.catch
        options, outlook, figures = fitted.options, fitted.outlook, fitted.posterior.figures()

        def estimate(label: str, draws: Floats, suffix: str) -> Input:
            low, middle, high = np.quantile(draws, [0.025, 0.5, 0.975])
            return Input.estimated(label, middle, (low, high), suffix)

        def prior(name: str) -> Input:
            middle, *ends = fitted.priors[name].in_its_unit(name)
            label = f"{'Prior on' if fitted.priors[name].sd else 'Fixed'} {PRIOR_LABELS[name]}"
            return Input.estimated(
                label, middle, ends, f" {unit}" if name == "K" else "", "assumed"
            )

        names = fitted.problem.data.names
        index = f"index {', '.join(map(repr, names))}" if names else "no index"
        form = [f"State-space {options.shape.capitalize()}"]
        form += [f"index at the {'middle' if options.timing == 'mid' else 'start'} of the year"]
        if options.q_break:
            form.append(f"a new catchability from {options.q_break}")
        if options.fishing_power:
            form.append(f"fishing power follows '{options.fishing_power}'")
        if options.like_jabba:
            form.append("JABBA's priors on q and the errors")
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
            *(creep if fitted.priors["creep"].sd else []),
            *map(prior, shown),
        )
