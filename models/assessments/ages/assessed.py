"""One assessment by age, whichever tool made it: the stock as it stands, and its record."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from ...basics.arrays import Floats, Indices
from ...errors import InputError
from ...populations.ages.dynamics import Dynamics
from ...populations.ages.recruits import Recruitment
from ...populations.ages.stock import AgeStock
from ..evidence import Agreement
from .settings import MOST_AGES, MOST_CELLS, MOST_FLEETS, MOST_SEASONS, Recruits, State

YEARS_OF_FORECAST, YEARS_OF_HINDCAST = 10, 5  # that are compared


class Record(NamedTuple):
    """By year, with NaN for a gap. It runs on through any forecast of the assessment's own."""

    year: Indices
    catch: Floats
    biomass: Floats  # the spawning stock
    recruits: Floats
    f: Floats
    hindcast: Floats  # the spawning stock as Trynet projected it, where there is no forecast

    def of(self, name: str, years: Indices) -> Floats:
        known = dict(zip(self.year.tolist(), getattr(self, name), strict=True))
        return np.array([known.get(year, np.nan) for year in years])


@dataclass(frozen=True, eq=False)
class Assessed:
    year: int  # the last with data
    state: State
    dynamics: Dynamics
    fleets: tuple[str, ...]
    numbers: Floats  # (groups, ages), at the start of the year after, without its recruits
    record: Record
    about_cells: Mapping[str, Floats] = field(default_factory=dict)  # such as sex and length
    draws: Floats | None = None  # (2, draws) of a posterior: the unfished stock, and today's

    def stock(self, unfished: float = 1.0) -> AgeStock:
        """The best estimate. The first spawners on record stand for any earlier."""
        years = np.arange(self.year + 1 - self.dynamics.first_age, self.year + 1)
        known = np.isfinite(self.record.biomass)
        spawned = np.interp(years, self.record.year[known], self.record.biomass[known])
        numbers, sizes = self.numbers[..., None], (np.full(1, unfished), np.ones(1))
        return AgeStock(self.dynamics, numbers, spawned[:, None], *sizes)

    @property
    def own_error(self) -> float:
        """The SD of the logarithm of today's stock, by its posterior if it has one."""
        return self.state.stock_error if self.draws is None else float(np.log(self.draws[1]).std())

    @property
    def lowest_spawners(self) -> float:
        return float(np.nanmin(self.record.biomass))

    def agreement(self) -> Agreement | None:
        """With its own forecast, given that forecast's catches; or else with its last years."""
        record = self.record
        ahead = (record.year > self.year) & np.isfinite(record.catch + record.biomass)
        if ahead.sum() < 2:
            past = np.isfinite(record.hindcast + record.biomass)
            years, theirs = record.year[past], record.biomass[past]
            return Agreement(years, theirs, record.hindcast[past], False) if past.any() else None
        rows = np.flatnonzero(ahead)[:YEARS_OF_FORECAST]
        stock, ours = self.stock(), []
        for catch in record.catch[rows]:
            spawners, stock = _taking(stock, catch)
            ours.append(spawners)
        return Agreement(record.year[rows], record.biomass[rows], np.array(ours), is_forecast=True)


def recruitment_of(stated: Recruits, limit: float) -> Recruitment:
    return Recruitment(
        stated.spawners or (limit,), stated.recruits, stated.steepness, stated.first_years
    )


def hindcast(
    by_year: Sequence[Dynamics], numbers: Floats, recruits: Floats, catches: Floats
) -> list[float]:
    """Each year's spawners, from the first's numbers and each one's recruits and catch."""
    spawned, found = np.ones((by_year[0].first_age, 1)), []
    stock = AgeStock(by_year[0], numbers[..., None], spawned, np.ones(1), np.ones(1))
    for dynamics, young, catch in zip(by_year, recruits, catches, strict=True):
        known = replace(dynamics, recruitment=Recruitment.constant(young))
        spawners, stock = _taking(replace(stock, dynamics=known), catch)
        found.append(spawners)
    return found


def _taking(stock: AgeStock, catch: float) -> tuple[float, AgeStock]:
    taken, later = stock.fished(stock.dynamics.together(stock.effort_taking(catch)))
    return taken.spawners.item(), later


def check_size(seasons: int, fleets: int, groups: int, ages: int) -> None:
    """Before any array of that size is made."""
    for count, most, what in (
        (ages, MOST_AGES, "ages"),
        (fleets, MOST_FLEETS, "fleets"),
        (seasons, MOST_SEASONS, "seasons"),
        (groups * ages, MOST_CELLS, "ages in all its sexes, areas and growth patterns"),
    ):
        if count > most:
            raise InputError(f"it has {count:,} {what}, and the limit is {most:,}. Join some.")
    if ages < 2:
        raise InputError("it has only one age. Give at least two.")
