"""An assessment that a group has already accepted, given as a table of its draws."""

import re

import numpy as np
from pydantic import Field

from ..assessments.evidence import Evidence
from ..assessments.status import Band, Finding, Hypothesis, Input, Status, msy_interval_finding
from ..basics.arrays import Floats, random_stream
from ..basics.figures import percent
from ..basics.memo import Memo
from ..basics.section import Section
from ..errors import InputError
from ..fishery import Fishery
from ..populations import production
from ..populations.annual import Stocks
from ..populations.population import HIGHEST_HARVEST_RATE
from ..scenario import MOST_FUTURES, Scenario
from .production import PointEstimates, ProductionModel

_FEWEST_DRAWS = 100
_NAMED_SHAPES = {"schaefer": 1.0, "fox": 0.0}
_COLUMNS = {
    "r": ("r",),
    "K": ("k", "carryingcapacity"),
    "p": ("p", "shape", "shapep"),
    "m": ("m", "n", "shapem"),
    "biomass": ("biomass", "currentbiomass", "b", "bcurrent", "bcur", "bcurr", "blast"),
    "depletion": ("depletion", "bk", "stocklevel"),
}


class Settings(Section):
    year: int | None = None  # of the draws' biomass, to notice when catches are added after it
    catch_rate_error: float = Field(default=0.2, ge=0, le=2)  # the σ with which the fleet observes


class AcceptedModel(ProductionModel):
    """Each draw gives r, K, the shape, and the biomass before the last year's catch."""

    unused_levers = ("optimum",)

    def __init__(self, fishery: Fishery, memo: Memo) -> None:
        super().__init__(fishery, memo)
        self._settings = fishery.model.read_as(Settings, "With an accepted assessment, ")
        if "draws" not in fishery.tables:
            raise InputError(
                'An accepted assessment needs its draws: add draws = "FILE" to [tables].'
            )
        if self._settings.year not in (None, self.history.years[-1]):
            raise InputError(
                f"The accepted assessment is for {self._settings.year}, and the catches run to "
                f"{self.history.years[-1]}. Give the draws for that year."
            )
        self._r, self._k, self._p, self._biomass = _Draws(fishery.tables["draws"]).figures()
        if np.mean(self.history.catch[-1] > HIGHEST_HARVEST_RATE * self._biomass) > 0.05:
            raise InputError(
                f"The catch of {self.history.years[-1]} is more than the stock in many of the "
                "draws. Give K and the biomass in the same unit as the catch."
            )
        if not (self._effort[-1] > 0 and self.history.catch[-1] > 0):
            raise InputError(
                f"An accepted assessment needs a catch and an effort for {self.history.years[-1]}, "
                "the year of its biomass. Add them, or remove the effort column."
            )

    def _stocks(self, r: Floats, k: Floats, p: Floats, biomass: Floats) -> Stocks:
        """q = the last year's catch / (effort × biomass), and the stock then takes that catch."""
        catch = np.minimum(self.history.catch[-1], HIGHEST_HARVEST_RATE * biomass)
        before = Stocks(r, k, p, catch / (self._effort[-1] * biomass), biomass, biomass)
        return Stocks(r, k, p, before.q, before.grown(biomass, catch), biomass)

    def _futures(self, scenario: Scenario) -> Stocks:
        # Shuffled, since the first rows of a chain are no fair sample of it.
        order = random_stream(scenario.seed, "draws").permutation(len(self._r))[: scenario.futures]
        return self._stocks(self._r[order], self._k[order], self._p[order], self._biomass[order])

    def _point_estimates(self, optimum: int) -> PointEstimates:
        """The median shape, K, stock level and MSY. The median r would not give that MSY."""
        k, p, level, msy = np.median([self._k, self._p, self._level, self._msy], axis=1)[:, None]
        stock = self._stocks(msy / production.msy(1, k, p), k, p, level * k)
        return PointEstimates(stock, float(stock.last_biomass[0]), self._settings.catch_rate_error)

    @property
    def _level(self) -> Floats:
        return self._biomass / self._k

    @property
    def _msy(self) -> Floats:
        return production.msy(self._r, self._k, self._p)

    def evidence(self, scenario: Scenario) -> Evidence:
        pressure = self.history.catch[-1] / self._biomass
        pressure /= production.msy_harvest_rate(self._r, self._p)
        low, middle, high = np.quantile(self._level, [[0.025], [0.5], [0.975]])
        return Evidence(
            years=self.history.years[-1:],
            depletion=middle,
            depletion_interval=(low, high),
            pressure=np.median(pressure, keepdims=True),
            last_draws=(self._level / production.msy_level(self._p), pressure),
            unfished=float(np.median(self._k)),
        )

    def _status(self, optimum: int) -> Status:
        history, hypothesis = self.history, Hypothesis(float(np.median(self._level)), None)
        levels = np.full((len(self._level), len(history.years)), np.nan)
        levels[:, -1] = self._level
        return Status(
            year=int(history.years[-1]),
            effort=self._last_effort,
            catch=float(history.catch[-1]),
            hypotheses=(hypothesis,),
            depletion_interval=_interval(self._level),
            past=self._past(Band.of(levels)),
            findings=self._findings(),
            inputs=self._inputs(),
            fitted=False,
        )

    def _findings(self) -> tuple[Finding, ...]:
        count = len(self._r)
        few = Finding(
            "draws",
            "warning",
            f"There {'is only 1 draw' if count == 1 else f'are only {count} draws'}, so the ranges "
            "leave out much of the assessment's uncertainty.",
            "Give 1,000 or more.",
        )
        return (
            Finding(
                "given",
                "warning",
                "These estimates are from your own assessment. Trynet has not checked its fit.",
                "See that assessment's own diagnostics.",
            ),
            *([few] if count < _FEWEST_DRAWS else []),
            msy_interval_finding(_interval(self._msy), float(np.median(self._msy))),
        )

    def _inputs(self) -> tuple[Input, ...]:
        unit, basis = self.fishery.units.catch, self.fishery.basis_of("draws")

        def estimate(label: str, values: Floats, suffix: str) -> Input:
            return Input.estimated(label, np.median(values), _interval(values), suffix, basis)

        error = f"About {percent(self._settings.catch_rate_error)} either way"
        return (
            Input("Stock model", f"An accepted assessment: {len(self._r):,} draws", basis),
            estimate(
                f"Stock level in {self.history.years[-1]}", 100 * self._level, "% of unfished"
            ),
            estimate("Unfished stock (K)", self._k, f" {unit}"),
            estimate("Growth rate (r)", self._r, " a year"),
            estimate("Shape p (1 is Schaefer, 0 is Fox)", self._p, ""),
            estimate("Largest lasting catch (MSY)", self._msy, f" {unit} a year"),
            Input("Error in a year's catch rate", error, "assumed"),
        )


def _interval(values: Floats) -> tuple[float, float]:
    low, high = np.quantile(values, [0.025, 0.975])
    return float(low), float(high)


class _Draws:
    def __init__(self, table: dict[str, tuple[float | str | None, ...]]) -> None:
        self._table = table
        plain = {re.sub(r"\(.*\)|[^a-z0-9]", "", name.casefold()): name for name in table}
        self._names = {
            meaning: plain[alias]
            for meaning, aliases in _COLUMNS.items()
            for alias in reversed(aliases)
            if alias in plain
        }

    def figures(self) -> tuple[Floats, Floats, Floats, Floats]:
        """r, K, p and the biomass. The shape may be p, or m = p + 1 as JABBA and SPiCT give it."""
        for either in (("r",), ("K",), ("p", "m"), ("biomass", "depletion")):
            if not self._names.keys() & either:
                raise InputError(
                    f"The draws have no column called {' or '.join(either)}. Name them r, K, "
                    "p (1 for Schaefer and 0 for Fox; or m, which is p + 1) and biomass."
                )
        r, k = self._column("r", 0, 10), self._column("K", 0)
        if not 1 <= len(r) <= MOST_FUTURES:
            raise InputError(f"There are {len(r):,} draws. Give between 1 and {MOST_FUTURES:,}.")
        p = self._column("p", -1, 20) if "p" in self._names else self._column("m", 0, 21) - 1
        if self._names.get("p", "").casefold().strip() == "shape" and not self._is_plainly_p(p):
            raise InputError(
                "The draws' 'shape' could be p (1 for Schaefer) or m (2 for Schaefer). "
                "Call that column p or m."
            )
        if "biomass" not in self._names:
            return r, k, p, k * self._column("depletion", 0, 5)
        biomass = self._column("biomass", 0)
        if not 0.002 < np.median(biomass / k) < 5:
            raise InputError("The draws' biomass and K seem to be in different units. Use one.")
        return r, k, p, biomass

    def _is_plainly_p(self, p: Floats) -> bool:
        """No m is nil or less, and programs that use m give Fox as just over 1."""
        return bool((p <= 0).any() or (p == 1).all())

    def _column(self, meaning: str, above: float, most: float = np.inf) -> Floats:
        name, values = self._names[meaning], []
        for row, cell in enumerate(self._table[name], start=1):
            value = _NAMED_SHAPES.get(str(cell).casefold(), cell) if meaning == "p" else cell
            if not isinstance(value, float) or not above < value <= most:
                span = f"above {above:g}" + (f" and at most {most:g}" if most < np.inf else "")
                shown = "nothing" if cell is None else repr(cell)
                raise InputError(f"Draw {row} has {shown} under '{name}'. Use a number {span}.")
            values.append(value)
        return np.array(values)


build = AcceptedModel
