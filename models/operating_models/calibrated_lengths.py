"""The length-and-region model, calibrated to a fishery's own monthly tables."""

import hashlib
import json
import math
from collections.abc import Callable
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np

from ..assessments import track_record
from ..assessments.assessment import Assessment, Draws, Outset
from ..assessments.evidence import Calibrated, Evidence, Progress, unwatched
from ..assessments.lengths import checks
from ..assessments.lengths.fits import convergence, fits_of
from ..assessments.lengths.history import Replay, replay
from ..assessments.lengths.options import completed, opening_of
from ..assessments.lengths.peaks import Peaks, peaks
from ..assessments.lengths.posterior import Posterior, calibrate
from ..assessments.lengths.problem import Problem
from ..assessments.lengths.tables import TABLES, record_of
from ..assessments.lengths.unknowns import Unknowns
from ..assessments.state_space.convergence import Convergence
from ..assessments.status import (
    Band,
    Hypothesis,
    Input,
    Past,
    Status,
    msy_interval_finding,
    share_overfished,
)
from ..basics.arrays import Floats, over
from ..basics.batches import in_batches, part_of
from ..basics.figures import exact, rounded
from ..basics.language import noted
from ..basics.memo import Memo
from ..fishery import Fishery
from ..operating_model import OperatingModel
from ..populations.lengths.biology import Biology
from ..populations.lengths.settings import Settings
from ..scenario import Scenario
from .lengths import LengthStock, Start


def build(fishery: Fishery, memo: Memo) -> OperatingModel:
    assessment = Calibration(fishery, memo)
    return assessment.stock.model(assessment, memo)


class Calibration(Assessment):
    def __init__(self, fishery: Fishery, memo: Memo) -> None:
        self.fishery, self._memo, opening = fishery, memo, opening_of(fishery)
        self.options, self.record = opening.calibration, record_of(fishery, opening.lengths)
        filled_in = fishery.changed(model=completed(fishery, self.record))
        self.settings = filled_in.model.read_as(Settings)
        self.settings.check_against(filled_in)
        biology = Biology.of(self.settings, fishery)
        # Animals may prove to live longer than the first guess at M has it.
        self.biology = replace(biology, lifespan=math.ceil(1.5 * biology.lifespan))
        self.stock = LengthStock(fishery, self.settings, self.biology)
        self.unknowns = Unknowns(self.settings, fishery, len(self.record.years))
        self._fitted = memo.about(self.digest)

    @cached_property
    def digest(self) -> str:
        """Of all that the calibration reads, so that a change of prices does not undo it."""
        fishery, stated = self.fishery, self.fishery.model.settings
        stated |= {"grades": None, "fishing": stated["fishing"] | {"effort_moves": None}}
        tables = [fishery.tables.get(name) for name in TABLES]
        basis = [stated, tables, fishery.season.first_month, fishery.region_ids]
        return "data-" + hashlib.sha256(json.dumps(basis, sort_keys=True).encode()).hexdigest()[:16]

    @property
    def is_kept(self) -> bool:
        """Whether its folder holds a posterior that belongs to these tables and settings."""
        return self.digest in self.fishery.tables.get("posterior", {}).get("fitted_to", ())

    @property
    def _yearly_effort(self) -> Floats:
        return np.asarray(self.record.filled_effort.sum(axis=(1, 2)))

    def problem(self) -> Problem:
        return Problem(self.record, self.biology, self.unknowns, self.options)

    def posterior(self, progress: Progress = unwatched) -> Posterior:
        if self.is_kept:
            return self._kept
        return self._fitted(
            ("posterior",), lambda: calibrate(self.problem(), self.options, progress)
        )

    @cached_property
    def _kept(self) -> Posterior:
        return Posterior.read(self.fishery.tables["posterior"], self.unknowns, self.record.years)

    def posterior_table(self) -> list[list[Any]]:
        return self.posterior().table(self.unknowns, self.record.years, self.digest)

    def prepare(self, progress: Progress) -> None:
        self.posterior(lambda done, doing: progress(0.93 * done, doing))
        progress(0.93, "Running each draw through the record")
        self.status(1)

    def outset(self) -> Outset:
        spread = np.sqrt(np.mean(self.posterior().drawn[1][:, 1:] ** 2))
        effort, highest = rounded(self.settings.effort, 4), float(np.nanmax(self._yearly_effort))
        return Outset(
            effort, highest, {"process_error": round(float(spread), 2)}, longest=self.stock.longest
        )

    @cached_property
    def _replay(self) -> Replay:
        """Of the best estimate, and then of each draw."""

        def compute() -> Replay:
            values, deviations = self.posterior().drawn
            drawn = self.unknowns.parameters(values)
            engine, multiple = self.stock.engine(drawn.futures)

            def some(part: slice) -> Replay:
                theirs = part_of(drawn, part)
                return replay(engine, self.biology, self.record, theirs, deviations[:, part])

            return in_batches(some, drawn.futures, multiple)

        return self._memo(("replay",), compute)

    def start(self, futures: int, seed: int | None) -> Start:
        """Each future is one draw of the posterior, in the state that its own history left it."""
        chosen: Any = self.posterior().places(futures, seed)
        return part_of(self._replay.parameters, chosen), part_of(self._replay.end, chosen)

    @cached_property
    def fit(self) -> Calibrated:
        parts = (self.biology, self.fishery)
        return self._memo(("fit",), lambda: fits_of(self.problem(), self.posterior(), *parts))

    def draws(self, scenario: Scenario, count: int | None) -> Draws:
        """Each region's catch rates have their own error, or else the largest."""
        sigmas = np.full(self.biology.effort_share.shape, max(each.sd for each in self.fit.series))
        for stated, fitted in zip(self.record.series, self.fit.series, strict=True):
            if stated.measures == "catch rate":
                sigmas[:, stated.region[0]] = fitted.sd
        start = self.start(count, scenario.seed) if count else self.start(1, None)
        return self.stock.draws(start, sigmas, scenario)

    @cached_property
    def estimates(self) -> dict[str, Floats]:
        """The last axis runs over the draws."""
        lived = part_of(self._replay, slice(1, None))
        drawn, unfished = lived.parameters, lived.end.unfished
        engine, multiple = self.stock.engine(drawn.futures)

        def some(part: slice) -> Peaks:
            return peaks(engine, self.biology, part_of(drawn, part), part_of(unfished, part))

        top = self._memo(("peaks",), lambda: in_batches(some, drawn.futures, multiple))
        catch = self.record.by_year(self.record.catch).sum(axis=(1, 2))[:, None]
        least = 1e-6 * unfished.biomass  # keeps the ratios finite for a stock that has no MSY
        at_msy = np.maximum(top.biomass, least)
        pressure = over(catch, lived.biomass) * at_msy / np.maximum(top.catch, least)
        return {
            "depletion": lived.biomass[-1] / unfished.biomass,
            "eggs": lived.end.year.eggs / unfished.eggs,
            "K": unfished.biomass,
            "msy": top.catch,
            "effort_msy": top.effort,
            "depletion_msy": top.biomass / unfished.biomass,
            "b_over_bmsy": lived.biomass[-1] / at_msy,
            "f_over_fmsy": pressure[-1],
            "steepness": drawn.steepness,
            "natural_mortality": drawn.mortality,
            "path": lived.biomass / unfished.biomass,
            "pressure": pressure,
        }

    def figures(self) -> dict[str, list[float]]:
        """The main estimates, each as low, median and high (95%)."""
        return {
            name: np.quantile(draws, [0.025, 0.5, 0.975]).tolist()
            for name, draws in self.estimates.items()
            if draws.ndim == 1
        }

    @property
    def convergence(self) -> Convergence:
        """The worst among the figures that decisions rest on."""
        main = [self.estimates[name] for name in ("depletion", "K", "msy", "effort_msy")]
        return convergence(np.array(main))

    def evidence(self, optimum: int) -> Evidence:
        found = self.estimates
        low, middle, high = np.quantile(found["path"], [0.025, 0.5, 0.975], axis=1)
        return Evidence(
            years=self.record.years,
            depletion=middle,
            depletion_interval=(low, high),
            pressure=np.median(found["pressure"], axis=1),
            last_draws=(found["b_over_bmsy"], found["f_over_fmsy"]),
            unfished=float(np.median(found["K"])),
            calibrated=self.fit,
        )

    def status(self, optimum: int) -> Status:
        record, figures = self.record, self.figures()
        catch = record.by_year(record.catch).sum(axis=(1, 2))
        weight = self.fishery.units.weight_per_catch
        low, level, high = figures["depletion"]
        least_msy, msy, most_msy = figures["msy"]
        rates = (record.yearly_rate * weight, record.rates * weight)
        return Status(
            year=self.settings.year,
            effort=self.settings.effort,
            catch=float(catch[-1]),
            hypotheses=(Hypothesis(level, None),),
            depletion_interval=(low, high),
            msy=(least_msy, msy, most_msy),
            past=Past(
                record.years, Band.of(self.estimates["path"].T), catch, self._yearly_effort, *rates
            ),
            findings=(
                *checks.findings(record, self.fit, self.posterior(), self.convergence),
                msy_interval_finding((least_msy, most_msy), msy or 1),
            ),
            record=track_record.CALIBRATION,
            priors=(
                noted(
                    "It takes growth, maturity and movement as given, and the stock as unfished "
                    "before {year}.",
                    year=record.years[0],
                ),
            ),
            inputs=self._fitted_inputs(figures),
        )

    def fit_record(self, msy_level: Callable[[int], float]) -> dict[str, Any]:
        figures, fit = self.figures(), self.fit
        sizes = [
            {"region": each.name, "by_weight": each.by_weight, "effective": each.effective.tolist()}
            for each in fit.sizes
        ]
        return {
            "options": self.options.model_dump(),
            **dict.fromkeys(["r", "B0", "p", "creep_percent"]),
            **{name: middle for name, (_, middle, _) in figures.items()},
            "p_overfished": share_overfished(self.estimates["b_over_bmsy"]),
            "process_error": self.outset().levers["process_error"],
            "log_likelihood": fit.log_likelihood,
            "intervals": {name: [low, high] for name, (low, _, high) in figures.items()},
            "parameters": [vars(each) for each in fit.parameters],
            "index_error": {each.name: each.sd for each in fit.series},
            "sizes": sizes,
            "sampler": vars(self.convergence) | {"diverged": int(self.posterior().diverged.sum())},
            "other_optima": [],
        }

    def _fitted_inputs(self, figures: dict[str, list[float]]) -> tuple[Input, ...]:
        fishery, years = self.fishery, self.record.years
        estimated = {each.key.partition(".")[0] for each in self.unknowns.each}

        def estimate(label: str, name: str, suffix: str = "", scale: float = 1) -> Input:
            low, middle, high = np.multiply(figures[name], scale)
            basis = "fitted" if low < high else fishery.basis_of(name)
            return Input.estimated(label, middle, (low, high), suffix, basis)

        best = self.start(1, None)[0]
        given = self.stock.inputs(best, 0)
        for key in ("start", "recruitment", "natural_mortality"):
            del given[key]
        data = fishery.basis.get("catches", "yours")
        given["effort_pattern"] = replace(given["effort_pattern"], basis=data)
        given["catchability"] = replace(given["catchability"], basis="fitted")
        if "length_at_half_selection" in estimated:
            given["selectivity"] = replace(given["selectivity"], basis="fitted")
        counts = [f"{exact(count)} {kind}" for kind, count in self.record.counts.items() if count]
        model, *rest = given.values()
        return (
            model,
            Input("Data", f"Catches from {years[0]} to {years[-1]}; {', '.join(counts)}", data),
            estimate(f"Stock level in {years[-1]}", "depletion", "% of unfished", 100),
            estimate("Largest lasting catch (MSY)", "msy", f" {fishery.units.catch} a year"),
            estimate("Steepness", "steepness"),
            estimate("Natural deaths", "natural_mortality", " a month"),
            *rest,
        )
