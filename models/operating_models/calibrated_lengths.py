"""The length-and-region model, calibrated to a fishery's own monthly tables."""

import hashlib
import json
import math
from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np

from ..assessments import track_record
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
from ..assessments.status import Band, Hypothesis, Input, Past, Status, msy_interval_finding
from ..basics.arrays import Floats, over
from ..basics.batches import in_batches, part_of
from ..basics.figures import exact, rounded
from ..basics.memo import Memo
from ..fishery import Fishery
from ..levers import LeverValue
from ..management.observation import period_errors
from ..management.triggers import PastRates
from ..populations.lengths.biology import Biology
from ..populations.lengths.equilibrium import Equilibrium
from ..populations.lengths.parameters import Parameters
from ..scenario import Scenario
from .length_region import LengthRegionModel


class CalibratedLengthsModel(LengthRegionModel):
    refits = False

    def __init__(self, fishery: Fishery, memo: Memo) -> None:
        opening = opening_of(fishery)
        self.options, self.record = opening.calibration, record_of(fishery, opening.lengths)
        super().__init__(fishery.changed(model=completed(fishery, self.record)), memo)
        self.fishery = fishery
        self.unknowns = Unknowns(self.settings, fishery, len(self.record.years))
        self.highest_effort = float(np.nanmax(self._yearly_effort))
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

    @cached_property
    def biology(self) -> Biology:
        """Animals may prove to live longer than the first guess at M has it."""
        biology = Biology.of(self.settings, self.fishery)
        return replace(biology, lifespan=math.ceil(1.5 * biology.lifespan))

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
        self.status(Scenario(effort_cap=self.settings.effort))

    def defaults(self) -> Mapping[str, LeverValue]:
        spread = np.sqrt(np.mean(self.posterior().drawn[1][:, 1:] ** 2))
        effort = rounded(self.settings.effort, 4)
        return {"effort_cap": effort, "process_error": round(float(spread), 2)}

    @cached_property
    def _replay(self) -> Replay:
        """Of the best estimate, and then of each draw."""

        def compute() -> Replay:
            values, deviations = self.posterior().drawn
            drawn = self.unknowns.parameters(values)
            engine, multiple = self._engine(drawn.futures)

            def some(part: slice) -> Replay:
                own = part_of(drawn, part)
                return replay(engine, self.biology, self.record, own, deviations[:, part])

            return in_batches(some, drawn.futures, multiple)

        return self._memo(("replay",), compute)

    def start(self, futures: int, seed: int | None) -> tuple[Parameters, Equilibrium]:
        """Each future is one draw of the posterior, in the state that its own history left it."""
        chosen: Any = self.posterior().places(futures, seed)
        return part_of(self._replay.parameters, chosen), part_of(self._replay.end, chosen)

    @cached_property
    def fit(self) -> Calibrated:
        parts = (self.biology, self.fishery)
        return self._memo(("fit",), lambda: fits_of(self.problem(), self.posterior(), *parts))

    def observation_errors(self, scenario: Scenario, years: int) -> Floats:
        """Each region's own, or else the largest."""
        sigmas = np.full(self.shares.shape, max(each.sd for each in self.fit.series))
        for stated, fitted in zip(self.record.series, self.fit.series, strict=True):
            if stated.measures == "catch rate":
                sigmas[:, stated.region[0]] = fitted.sd
        return period_errors(scenario, years, sigmas)

    def past_catch_rates(self, scenario: Scenario) -> PastRates:
        return PastRates(self.record.years, self.record.rates * self.fishery.units.weight_per_catch)

    @cached_property
    def estimates(self) -> dict[str, Floats]:
        """The last axis runs over the draws."""
        lived = part_of(self._replay, slice(1, None))
        drawn, unfished = lived.parameters, lived.end.unfished
        engine, multiple = self._engine(drawn.futures)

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

    def fitted_msy(self, optimum: int) -> tuple[float, float, float]:
        low, middle, high = self.figures()["msy"]
        return low, middle, high

    @property
    def convergence(self) -> Convergence:
        """The worst among the figures that decisions rest on."""
        main = [self.estimates[name] for name in ("depletion", "K", "msy", "effort_msy")]
        return convergence(np.array(main))

    def evidence(self, scenario: Scenario) -> Evidence:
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

    def _status(self, optimum: int) -> Status:
        record, figures = self.record, self.figures()
        catch, (low, level, high) = (
            record.by_year(record.catch).sum(axis=(1, 2)),
            figures["depletion"],
        )
        rates = record.yearly_rate * self.fishery.units.weight_per_catch
        return Status(
            year=self.settings.year,
            effort=self.settings.effort,
            catch=float(catch[-1]),
            hypotheses=(Hypothesis(level, None),),
            depletion_interval=(low, high),
            past=Past(
                record.years, Band.of(self.estimates["path"].T), catch, self._yearly_effort, rates
            ),
            findings=(
                *checks.findings(record, self.fit, self.posterior(), self.convergence),
                msy_interval_finding(self.fitted_msy(optimum)[::2], figures["msy"][1] or 1),
            ),
            record=track_record.CALIBRATION,
            priors=(
                f"It takes growth, maturity and movement as given, and the stock as unfished "
                f"before {record.years[0]}.",
            ),
            inputs=self._fitted_inputs(figures),
        )

    def _fitted_inputs(self, figures: dict[str, list[float]]) -> tuple[Input, ...]:
        fishery, years = self.fishery, self.record.years
        estimated = {each.key.partition(".")[0] for each in self.unknowns.each}

        def estimate(label: str, name: str, suffix: str = "", scale: float = 1) -> Input:
            low, middle, high = np.multiply(figures[name], scale)
            basis = "fitted" if low < high else fishery.basis_of(name)
            return Input.estimated(label, middle, (low, high), suffix, basis)

        best = self.start(1, None)[0]
        given = {each.label: each for each in self._inputs(best, Hypothesis(0, None))}
        for label in (f"Stock level in {years[-1]}", "Recruitment", "Natural deaths"):
            given.pop(label, None)
        fitted = ["Catchability", *["Sizes caught"] * ("length_at_half_selection" in estimated)]
        bases = dict.fromkeys(fitted, "fitted")
        bases["Where and when boats fish"] = data = fishery.basis.get("catches", "yours")
        counts = [f"{exact(count)} {kind}" for kind, count in self.record.counts.items() if count]
        model, *rest = (
            replace(each, basis=bases.get(label, each.basis))  # type: ignore[arg-type]
            for label, each in given.items()
        )
        return (
            model,
            Input("Data", f"Catches from {years[0]} to {years[-1]}; {', '.join(counts)}", data),
            estimate(f"Stock level in {years[-1]}", "depletion", "% of unfished", 100),
            estimate("Largest lasting catch (MSY)", "msy", f" {fishery.units.catch} a year"),
            estimate("Steepness", "steepness"),
            estimate("Natural deaths", "natural_mortality", " a month"),
            *rest,
        )


build = CalibratedLengthsModel
