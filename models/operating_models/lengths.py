"""What the length-and-region assessments share: all but the source of their estimates."""

import math
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from ..assessments.assessment import Assessment, Batches, Draws, Sweep
from ..assessments.status import Input
from ..basics.arrays import MOST_YEARS, Flags, Floats, Indices, over
from ..basics.batches import part_of, tiled
from ..basics.figures import exact, number, percent
from ..basics.memo import Memo
from ..economics.intervals import DRAWS
from ..features import EGGS, MONTHS_MATTER, SIZES, YEARLY_STOCK
from ..fishery import Fishery
from ..management.fleet import Habits
from ..management.observation import period_errors
from ..operating_model import OperatingModel, Pace
from ..outcome import Premises
from ..populations.lengths.biology import Biology
from ..populations.lengths.equilibrium import Equilibrium
from ..populations.lengths.numbers import Numbers, PlainNumbers
from ..populations.lengths.parameters import Parameters
from ..populations.lengths.population import LengthPopulation
from ..populations.lengths.settings import Settings
from ..populations.population import Population
from ..projection.retaining import todays_retention
from ..scenario import Scenario

# A first look has four of the kernel's blocks.
PACE = Pace(quick_futures=64, settling_years=10, interval_draws=DRAWS // 2)
_STEPS = np.linspace(0, 1, 41) ** 1.5  # closer at low efforts, where profit peaks
_LONGEST = 1.15  # over L∞
_LIFESPANS = 4  # that the path of a drawn stock is followed for
Start = tuple[Parameters, Equilibrium]  # each stock's, and its state after the last year


def _displace(planned: Floats, shut: Flags, moves: Floats) -> Floats:
    from ..management import fleet_kernel  # numba takes a second to import

    return fleet_kernel.displace(planned, shut, moves)


@dataclass
class LengthStock:
    fishery: Fishery
    settings: Settings
    biology: Biology
    compiled: bool = True  # if not, it runs in plain NumPy, which the kernel is checked against

    def model(self, assessment: Assessment, memo: Memo) -> OperatingModel:
        habits = Habits.among_regions(self.biology.effort_share, self.fishery)
        if moves := self.settings.fishing.effort_moves:
            habits = replace(habits, moves=np.array(moves, float), displace=_displace)
        features = frozenset({*YEARLY_STOCK, MONTHS_MATTER, EGGS, SIZES})
        return OperatingModel(self.fishery, assessment, habits, features, memo, PACE)

    @property
    def longest(self) -> float:
        """A length that hardly any animal reaches."""
        oldest = max(
            sex.growth.asymptotic_length for sex in (self.settings.male, self.settings.female)
        )
        return float(min(math.ceil(_LONGEST * oldest), self.biology.edges[-1]))

    def engine(self, futures: int) -> tuple[type[Numbers], int]:
        """More futures than a first look's are shared among the cores, in the kernel's blocks."""
        if not self.compiled:
            return PlainNumbers, 0
        from ..management import fleet_kernel
        from ..populations.lengths import kernel  # numba takes a second to import

        if self.settings.fishing.effort_moves:
            fleet_kernel.load()
        return kernel.CompiledNumbers, kernel.LANES if futures > PACE.quick_futures else 0

    def draws(self, start: Start, sigmas: Floats, scenario: Scenario) -> Draws:
        """`sigmas` are those of the catch rates, by period and region."""
        drawn, state = start
        engine, multiple = self.engine(drawn.futures)
        make = partial(
            LengthPopulation, engine, self.biology, todays_retention(self.fishery, scenario)
        )

        def copied(copies: Floats) -> Population:
            count = len(copies)
            return make(tiled(drawn, count), tiled(state, count))

        def some(part: slice | Indices) -> Population:
            return make(part_of(drawn, part), part_of(state, part))

        def sweep(premises: Premises) -> Sweep:
            years = _LIFESPANS * self.biology.lifespan + len(premises.creep)
            return Sweep(
                steps=_STEPS,
                years=min(years, MOST_YEARS) if premises.draws else MOST_YEARS,
                one_at_a_time=True,
                relative_price=over(state.year.value[:, 0], state.year.catch[:, 0], 1.0),
            )

        errors = partial(period_errors, scenario.seed, scenario.futures, sigmas)
        return Draws(copied, sweep, errors, batches=Batches(multiple, some) if multiple else None)

    def inputs(self, best: Parameters, depletion: float) -> dict[str, Input]:
        settings, fishery = self.settings, self.fishery
        size = f"{settings.lengths.count} lengths, two sexes and {len(fishery.regions)} regions"
        start = f"{percent(depletion)} of unfished: the level that lasts at"
        recruits = number(best.recruits[..., 0].sum() / 1e6, 2)
        routes = len(settings.moves)
        has_cycle = settings.fishing.catchability_amplitude.estimate != 0
        is_varied = bool(np.ptp(self.biology.growth, axis=(0, 2)).any())
        rows = {
            "model": ("Stock model", size),
            "start": (
                f"Stock level in {settings.year}",
                f"{start} {exact(settings.effort)} {fishery.units.effort}",
            ),
            "recruitment": (
                "Recruitment",
                f"{recruits} million a year unfished; steepness {number(best.steepness[0], 2)}",
            ),
            "natural_mortality": (
                "Natural deaths",
                f"{exact(settings.natural_mortality.estimate)} a month",
            ),
            "growth": (
                "Growth and spawning",
                "By sex, and by month or region" if is_varied else "By sex",
            ),
            "selectivity": ("Sizes caught", "By region"),
            "moves": (
                "Movement of the stock",
                f"{routes} {'route' if routes == 1 else 'routes'} between regions",
            ),
            "catchability": (
                "Catchability",
                "By region, with a yearly cycle" if has_cycle else "By region",
            ),
            "effort_pattern": ("Where and when boats fish", "By region and month"),
            "effort_moves": ("Where boats go when shut out", "To other regions, or home"),
            "grades": ("Price by size", "By weight" if settings.grades else "None"),
        }
        return {key: Input(*texts, fishery.basis_of(key)) for key, texts in rows.items()}
