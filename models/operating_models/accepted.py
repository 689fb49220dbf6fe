"""An assessment that a group has already accepted, given as its draws or as its biomass by year."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cached_property, partial

import numpy as np
from pydantic import Field

from ..assessments.assessment import Assessment, Draws, Outset
from ..assessments.evidence import Evidence, IndexFit
from ..assessments.given_draws import GivenDraws
from ..assessments.stand_in import AHEAD, Reference, stand_in
from ..assessments.status import (
    Band,
    Finding,
    Hypothesis,
    Input,
    Status,
    msy_interval_finding,
)
from ..basics.arrays import Floats, interval_of, random_stream
from ..basics.figures import number, percent
from ..basics.language import noted, noted_count, translated
from ..basics.memo import Memo
from ..basics.tables import numbers_in
from ..errors import InputError
from ..fishery import Basis, Fishery
from ..history import MOST_YEARS
from ..management.observer import Refit
from ..operating_model import OperatingModel
from ..populations import production
from ..populations.annual import Stocks
from ..populations.population import HIGHEST_HARVEST_RATE
from ..scenario import MOST_FUTURES, Scenario
from .production import PointEstimates, YearlyRecord, production_model

_FEWEST_DRAWS = 100
_RECENT_YEARS = 5
_FOLLOWS_WELL = 0.15  # the typical miss, five years on
_MISSES = 0.25
_TOOLS_WITH_AGES = ("Stock Synthesis", "FLR")


class Settings(Reference):
    tool: str = Field(default="", max_length=60)
    process_error: float | None = Field(default=None, ge=0)
    impaired_below: float = Field(default=0, ge=0, lt=1)  # JABBA's Plim
    year: int | None = None  # of the draws' biomass, to notice when catches are added after it
    catch_rate_error: float = Field(default=0.2, ge=0, le=2)  # the σ with which the fleet observes


def build(fishery: Fishery, memo: Memo) -> OperatingModel:
    return production_model(fishery, Accepted(fishery, memo), memo)


class Accepted(Assessment):
    """Each draw gives r, K, the shape, and the biomass before the last year's catch."""

    def __init__(self, fishery: Fishery, memo: Memo) -> None:
        self.fishery, self.record = fishery, YearlyRecord(fishery)
        self.history = self.record.history
        self._settings = fishery.model.read_as(Settings, "With an accepted assessment, ")
        if not {"draws", "assessed"} & fishery.tables.keys():
            raise InputError(
                'An accepted assessment needs its draws: add draws = "FILE" to [tables].'
            )
        if self._settings.year not in (None, self.history.years[-1]):
            raise InputError(
                f"The accepted assessment is for {self._settings.year}, and the catches run to "
                f"{self.history.years[-1]}. Give the draws for that year."
            )
        self._assessed, self._stand_in = self._assessed_series(), None
        if "draws" in fishery.tables:
            self._r, self._k, self._p, self._biomass = GivenDraws(fishery.tables["draws"]).figures()
            self._measure = np.ones(len(self._r))
        else:
            catch, biomass, total, others = (each[:-1] for each in self._assessed.values())
            self._stand_in = found = memo(
                ("stand-in",), lambda: stand_in(catch + others, biomass, total, self._settings)
            )
            self._r, self._k, self._p, self._biomass = found.r, found.k, found.p, found.biomass
            self._measure = 1 / found.scale
        if np.mean(self.history.catch[-1] > HIGHEST_HARVEST_RATE * self._biomass) > 0.05:
            raise InputError(
                f"The catch of {self.history.years[-1]} is more than the stock in many of the "
                "draws. Give K and the biomass in the same unit as the catch."
            )
        if not (self.record.effort[-1] > 0 and self.history.catch[-1] > 0):
            raise InputError(
                f"An accepted assessment needs a catch and an effort for {self.history.years[-1]}, "
                "the year of its biomass. Add them, or remove the effort column."
            )

    def _assessed_series(self) -> dict[str, Floats]:
        """Its own figures, up to the year after the last catch. NaN if unknown.

        They start before the history where it does, so that a shorter table leaves the curve alone.
        """
        table = self.fishery.tables.get("assessed")
        stated = numbers_in(table, "assessed", "year") if table else self.history.years
        last = self.history.years[-1]
        years = np.arange(np.clip(min(stated), last - MOST_YEARS, self.history.years[0]), last + 2)
        series = {name: np.full(len(years), np.nan) for name in ("catch", "biomass", "total")}
        series["other_deaths"] = np.zeros(len(years))
        if table:
            _, ours, theirs = np.intersect1d(years, stated, return_indices=True)
            for name in ("catch", "biomass", "total", *table.keys() & {"other_deaths"}):
                series[name][ours] = numbers_in(table, "assessed", name, gaps=True)[theirs]
            if not 0.5 < series["catch"][-2] / (self.history.catch[-1] or np.inf) < 2:
                raise InputError(
                    f"The catch of {last} is {number(self.history.catch[-1])} in the table "
                    f"and {number(series['catch'][-2])} in the assessment. Check that it is above "
                    "0, and that they are of one stock, in one unit."
                )
        return series

    def outset(self) -> Outset:
        error = self._stand_in.process_error if self._stand_in else self._settings.process_error
        levers = {} if error is None else {"process_error": round(min(error, 0.5), 2)}
        return replace(self.record.outset(), levers=levers)

    def draws(self, scenario: Scenario, count: int | None) -> Draws:
        stocks = self._drawn(scenario.seed, count).repeated(count) if count else self._best.stock
        return self.record.draws(stocks, self._best, scenario)

    def refit(self, scenario: Scenario) -> Callable[[], Refit]:
        error = float(self.outset().levers.get("process_error", scenario.process_error) or 0)
        stocks = self._drawn(scenario.seed, MOST_FUTURES)
        return lambda: self.record.updating(stocks, error, self._best, scenario)

    def _stocks(self, r: Floats, k: Floats, p: Floats, biomass: Floats, measure: Floats) -> Stocks:
        """q = the last year's catch / (effort × biomass), and the stock then takes that catch.

        Where the assessment gives the next year's biomass, the stock changes as that does.
        """
        catch = np.minimum(self.history.catch[-1], HIGHEST_HARVEST_RATE * biomass)
        q = catch / (self.record.effort[-1] * biomass)
        last, ahead = self._assessed["biomass"][-2:]
        if self._settings.measure == "spawning output":  # which is no weight to report
            measure = np.ones_like(measure)
        impaired_below = np.full(1, self._settings.impaired_below)
        stocks = Stocks(r, k, p, q, biomass, biomass, measure, impaired_below)
        if np.isfinite(ahead / last):
            return replace(stocks, biomass=biomass * ahead / last)
        deaths = catch + self._assessed["other_deaths"][-2]
        return replace(stocks, biomass=stocks.grown(biomass, deaths))

    def _drawn(self, seed: int, count: int) -> Stocks:
        # Shuffled, since the first rows of a chain are no fair sample of it.
        order = random_stream(seed, "draws").permutation(len(self._r))[:count]
        draws = (self._r, self._k, self._p, self._biomass, self._measure)
        return self._stocks(*(each[order] for each in draws))

    @cached_property
    def _best(self) -> PointEstimates:
        """The median shape, K, stock level and MSY. The median r would not give that MSY."""
        draws = [self._k, self._p, self._level, self._msy, self._measure]
        k, p, level, msy, measure = np.median(draws, axis=1)[:, None]
        stock = self._stocks(msy / production.msy(1, k, p), k, p, level * k, measure)
        return PointEstimates(stock, float(stock.last_biomass[0]), self._settings.catch_rate_error)

    @property
    def _levels(self) -> Floats:
        """(years, draws): the assessment's own trend, ending on each draw's level."""
        biomass = self._assessed["biomass"][:-1][-len(self.history.years) :]
        return np.append(biomass[:-1] / biomass[-1], 1)[:, None] * self._level

    @property
    def _level(self) -> Floats:
        return self._biomass / self._k

    @property
    def _msy(self) -> Floats:
        return production.msy(self._r, self._k, self._p)

    def evidence(self, optimum: int) -> Evidence:
        known = np.isfinite(self._levels[:, 0])
        levels, years = self._levels[known], self.history.years[known]
        pressure = self.history.catch[known, None] / (levels * self._k)
        pressure /= production.msy_harvest_rate(self._r, self._p)
        low, middle, high = np.quantile(levels, [0.025, 0.5, 0.975], axis=1)
        return Evidence(
            years=years,
            depletion=middle,
            depletion_interval=(low, high),
            pressure=np.median(pressure, axis=1),
            last_draws=(self._level / production.msy_level(self._p), pressure[-1]),
            unfished=float(np.median(self._k * self._measure)),
            stand_in=self._following(),
        )

    def _following(self) -> IndexFit | None:
        if not self._stand_in:
            return None
        known = np.isfinite(self._stand_in.followed)
        theirs, ours = self._assessed["biomass"][:-1][known], self._stand_in.followed[known]
        years = (self.history.years[-1] + np.arange(1.0 - len(known), 1))[known]
        return IndexFit(self._settings.measure, years, theirs, ours, theirs * np.nan)

    def status(self, optimum: int) -> Status:
        spawners = self._settings.measure.startswith("spawning")
        low, high = interval_of(self._msy)
        return self.record.status(Band.of(self._levels.T))(
            hypotheses=(Hypothesis(float(np.median(self._level)), None),),
            depletion_interval=interval_of(self._level),
            msy=(low, float(np.median(self._msy)), high),
            findings=self._findings(),
            inputs=self._inputs(),
            priors=tuple(each.sentence for each in self._stand_in_findings()),
            fitted=False,
            subject=noted("the spawning stock") if spawners else noted("the stock"),
        )

    def _findings(self) -> tuple[Finding, ...]:
        count = len(self._r)
        few = Finding(
            "draws",
            "warning",
            noted_count(
                count,
                "There is only {count} draw, so the ranges leave out much of the assessment's "
                "uncertainty.",
                "There are only {count} draws, so the ranges leave out much of the "
                "assessment's uncertainty.",
            ),
            "Give 1,000 or more.",
        )
        return (
            Finding(
                "given",
                "warning",
                noted(
                    "These estimates are from your own assessment. Trynet has not checked its fit."
                ),
                "See that assessment's own diagnostics.",
            ),
            *self._stand_in_findings(),
            *([few] if count < _FEWEST_DRAWS else []),
            msy_interval_finding(interval_of(self._msy), float(np.median(self._msy))),
        )

    def _stand_in_findings(self) -> Iterator[Finding]:
        if not (fit := self._following()):
            return
        miss = float(np.sqrt(np.mean(np.log(fit.observed / fit.fitted)[1:] ** 2)))
        # Translators: how well a simpler model follows an assessment.
        how = noted("closely") if miss <= _FOLLOWS_WELL else noted("only loosely")
        close, is_lost = miss <= _FOLLOWS_WELL, miss > _MISSES
        yield Finding(
            "stand-in",
            "pass" if close else "failure" if is_lost else "warning",
            noted(
                "A production curve stands in for your assessment, and follows it {how}: "
                "{count} years on, it misses the {measure} by about {share}.",
                how=partial(translated, how),
                count=AHEAD,
                measure=partial(translated, fit.name),
                share=partial(percent, miss),
            ),
            "" if close else "Use it to compare options, and your own model to forecast.",
        )
        if self._settings.tool in _TOOLS_WITH_AGES:
            yield Finding(
                "ages",
                "warning",
                noted(
                    "The curve leaves out the ages, so its catches and reference points are not "
                    "your assessment's own."
                ),
                "Import the whole file again, or a table at age, to have it projected by age.",
            )
        if deaths := float(self._assessed["other_deaths"][:-1][-_RECENT_YEARS:].mean()):
            yield Finding(
                "other-deaths",
                "warning",
                noted(
                    "Bycatch or other causes killed {weight} {unit} a year in the last {count}. "
                    "That is not catch, and is not projected.",
                    weight=partial(number, deaths, 2),
                    unit=partial(translated, self.fishery.units.catch),
                    count=_RECENT_YEARS,
                ),
                "If it goes on, the stock will do worse than is shown.",
            )
        if not self._settings.unfished:
            yield Finding(
                "unfished",
                "warning",
                noted(
                    "Your assessment gives no unfished size, so the stock level is Trynet's "
                    "estimate."
                ),
                "Set the target and the limit to match your own reference points.",
            )

    def _inputs(self) -> tuple[Input, ...]:
        unit, basis = self.fishery.units.catch, self.fishery.basis_of("draws")
        stated = self._settings
        source = (
            f"An accepted assessment by {stated.tool}: "
            if stated.tool
            else "An accepted assessment: "
        )
        source += "a production curve stands in" if self._stand_in else f"{len(self._r):,} draws"
        of, weight = f" {unit} of {stated.measure}", self._measure
        of = f" of {stated.measure}" if stated.measure == "spawning output" else of
        own: Basis = "fitted" if self._stand_in else basis

        def estimate(label: str, values: Floats, suffix: str, given: object = None) -> Input:
            ends = interval_of(values)
            return Input.estimated(label, np.median(values), ends, suffix, basis if given else own)

        error = f"About {percent(self._settings.catch_rate_error)} either way"
        impaired = f"Under {percent(stated.impaired_below)} of unfished"
        return (
            Input("Stock model", source, basis),
            estimate(
                f"Stock level in {self.history.years[-1]}",
                100 * self._level,
                "% of unfished",
                stated.unfished,
            ),
            estimate(f"Stock in {self.history.years[-1]}", self._biomass * weight, of, True),
            estimate("Unfished stock (K)", self._k * weight, of, stated.unfished),
            estimate("Growth rate (r)", self._r, " a year"),
            estimate("Shape p (1 is Schaefer, 0 is Fox)", self._p, ""),
            *(
                [Input("Growth is impaired (Plim)", impaired, basis)]
                if stated.impaired_below
                else []
            ),
            estimate("Largest lasting catch (MSY)", self._msy, f" {unit} a year", stated.msy),
            Input("Error in a year's catch rate", error, "assumed"),
        )
