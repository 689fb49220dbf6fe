"""The delay-difference model as a stock model: a short-lived stock, closed month by month."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from ..assessments.assessment import Assessment, Draws, Outset, Sweep
from ..assessments.delay.sources import FittedStock, GivenStock, Start
from ..assessments.evidence import Evidence, Progress
from ..assessments.status import (
    Band,
    Hypothesis,
    Input,
    Past,
    Status,
    msy_interval_finding,
    share_overfished,
    verdict_record,
)
from ..basics.arrays import Floats, interval_of, over
from ..basics.batches import tiled
from ..basics.figures import exact, number, rounded
from ..basics.memo import Memo
from ..errors import InputError
from ..features import MONTHS_MATTER, STORIES
from ..fishery import Fishery
from ..management.observation import period_errors
from ..operating_model import OperatingModel
from ..outcome import Premises
from ..period_record import Record
from ..populations.delay.dynamics import Dynamics, Stocks, catch_of
from ..populations.delay.population import DelayPopulation, by_period, months_of
from ..populations.delay.settings import Settings
from ..populations.population import Census, Population
from ..scenario import Scenario
from .divided import divisible_model

_DRAWS = 1000  # behind the intervals
Estimates = dict[str, Floats]  # each over the draws, with the best estimate first


def build(fishery: Fishery, memo: Memo) -> OperatingModel:
    assessment = DelayDifference(fishery, memo)
    return divisible_model(fishery, assessment, memo, (MONTHS_MATTER, STORIES), assessment.months)


class DelayDifference(Assessment):
    def __init__(self, fishery: Fishery, memo: Memo) -> None:
        self.fishery, self._memo = fishery, memo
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

    @property
    def _usual(self) -> Floats:
        return by_period(self.months[:, 0], self.settings.periods)

    def outset(self) -> Outset:
        effort, stories = self.source.effort(1), range(1, self.source.hypotheses + 1)
        return Outset(
            effort=rounded(float(effort[-1]), 4),
            highest_effort=float(effort.max()),
            levers={"process_error": self.settings.recruitment_sd},
            creeps=[self._creep(number) or 0.0 for number in stories],
        )

    def _creep(self, optimum: int) -> float | None:
        return self.source.creep_percent(optimum) if isinstance(self.source, FittedStock) else None

    def prepare(self, progress: Progress) -> None:
        if isinstance(self.source, FittedStock):
            self.source.optima(lambda done, doing: progress(0.5 * done, doing))
            self.source.retrospective(1, lambda done, doing: progress(0.4 + 0.5 * done, doing))

    def draws(self, scenario: Scenario, count: int | None) -> Draws:
        optimum = scenario.optimum
        start = self.source.start(optimum, count or 1, scenario.seed if count else None)
        last_effort = self.source.effort(optimum)[-1]

        def population(copies: Floats) -> Population:
            dynamics = Dynamics(self.settings, tiled(start.stocks, len(copies)))
            biomass = np.tile(start.biomass[-1], len(copies))
            index = np.full(len(biomass), self.source.catch[-1] / last_effort)
            last = Census(
                biomass,
                dynamics.unfished,
                index,
                over(np.tile(start.catch[-1], len(copies)), biomass),
            )
            return DelayPopulation(
                dynamics, tiled(start.state, len(copies)), self.months[:, 0], last
            )

        def sweep(premises: Premises) -> Sweep:
            return Sweep(np.maximum(3 * self.peaks(start.stocks)[1], 1.5 * last_effort))

        sigmas = np.full((len(self.months), len(self.fishery.regions)), self.source.error(optimum))
        errors = partial(period_errors, scenario.seed, scenario.futures, sigmas)
        return Draws(population, sweep, errors)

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

    def _rates_by_month(self, optimum: int) -> Floats | None:
        if not isinstance(source := self.source, FittedStock):
            return None
        record, months = source.record, len(self.months)
        in_month = np.eye(months)[months_of(self.settings.periods, months)]
        creep = 1 + (source.creep_percent(optimum) or 0) / 100
        catch, effort = record.catch @ in_month, record.effort @ in_month
        rates = over(catch, effort, np.nan) * creep ** (source.years[-1] - source.years[:, None])
        return np.asarray(rates[..., None] * self.fishery.units.weight_per_catch)

    def _estimates(self, optimum: int) -> Estimates:
        def figures(start: Start) -> Estimates:
            unfished = Dynamics(self.settings, start.stocks).unfished
            msy, effort, level = self.peaks(start.stocks)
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
                low, high = interval_of(values[1:])
                found[name] = low, float(values[0]), high
        return found

    def evidence(self, optimum: int) -> Evidence | None:
        if not isinstance(source := self.source, FittedStock):
            return None
        found = self._estimates(optimum)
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
            indices=(source.index(optimum),),
            retrospective=source.retrospective(optimum),
        )

    def status(self, optimum: int) -> Status:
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
                self._rates_by_month(optimum),
            ),
            msy=figures["msy"],
            findings=(*source.findings(optimum), msy_interval_finding((low, high), msy)),
            inputs=self._inputs(figures),
            fitted=source.fitted,
        )

    def fit_record(self, msy_level: Callable[[int], float]) -> dict[str, Any] | None:
        if not isinstance(source := self.source, FittedStock):
            return None

        def of_optimum(number: int) -> dict[str, Any]:
            figures, evidence = self.figures(number), self.evidence(number)
            assert evidence and evidence.last_draws
            intervals = {name: [low, high] for name, (low, _, high) in figures.items()}
            kobe = dict(zip(("b_over_bmsy", "f_over_fmsy"), evidence.last_draws, strict=True))
            return {
                **dict.fromkeys(["r", "B0", "p"]),
                **{name: best for name, (_, best, _) in figures.items()},
                "b_over_bmsy": float(evidence.depletion[-1] / msy_level(number)),
                "f_over_fmsy": float(evidence.pressure[-1]),
                "p_overfished": share_overfished(kobe["b_over_bmsy"]),
                "creep_percent": self._creep(number),
                "log_likelihood": source.optimum(number).log_likelihood,
                "intervals": intervals | {name: list(interval_of(kobe[name])) for name in kobe},
                **verdict_record(self.status(number).findings),
            }

        return {
            "options": self.settings.model_dump(exclude={"spawning", "availability", "given"}),
            **of_optimum(1),
            "other_optima": [of_optimum(number) for number in range(2, source.hypotheses + 1)],
        }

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
            data = [
                Input("Catch and effort", years, basis("periods")),
                Input("Priors", priors, "assumed"),
            ]
        else:
            season = "Seasonal" if settings.availability else "The same all year"
            data = [Input("Catchability", season, basis("catchability"))]
        return (
            Input("Stock model", f"Delay-difference, {period} by {period}", basis("model")),
            *data,
            Input("Growth", f"Ford's ρ is {number(settings.growth[0])}", basis("growth")),
            estimate(f"Stock level in {source.years[-1]}", "depletion", "% of unfished", 100),
            estimate("Largest lasting catch (MSY)", "msy", f" {unit} a year"),
            estimate("Steepness", "steepness"),
            estimate("Natural deaths", "natural_mortality", f" a {period}"),
        )
