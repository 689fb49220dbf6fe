"""Where constant effort leads, and the way there."""

from dataclasses import dataclass

import numpy as np

from ...basics.arrays import Floats
from ...management.projection import HIGHEST_HARVEST_RATE
from .biology import Biology
from .numbers import PlainPopulation, Population, Singles
from .parameters import Parameters


@dataclass(frozen=True)
class Year:
    """One year's totals. The last axis runs over futures."""

    catch: Floats  # (regions, futures)
    value: Floats
    biomass: Floats  # the year's mean
    eggs: Floats
    catch_rates: Floats  # (periods, regions, futures), in catch per unit of effort


@dataclass(frozen=True)
class Equilibrium:
    numbers: Singles  # at the start of a year
    year: Year
    unfished: Year

    def take(self, futures: slice) -> "Equilibrium":
        year, unfished = (
            Year(*(values[..., futures] for values in vars(each).values()))
            for each in (self.year, self.unfished)
        )
        return Equilibrium(self.numbers[..., futures], year, unfished)


def harvest_rate(pressure: Floats) -> Floats:
    """u = qE / (1 + qE/2), held under 0.95."""
    return np.minimum(pressure / (1 + pressure / 2), HIGHEST_HARVEST_RATE)


def relative_recruits(relative_eggs: Floats, steepness: Floats) -> Floats:
    """Beverton-Holt: R/R0 = 4 h e / (1 − h + (5h − 1) e), with e = eggs over unfished eggs."""
    return 4 * steepness * relative_eggs / (1 - steepness + (5 * steepness - 1) * relative_eggs)


def steady_year(
    population: Population,
    biology: Biology,
    parameters: Parameters,
    effort: Floats | float,
    recruitment: Floats | float = 1.0,
) -> Year:
    """A year of the fleet's usual pattern, with recruitment as a share of unfished."""
    rates = harvest_rate(parameters.catchability * biology.effort_share[..., None] * effort)
    censuses = []
    for period, rate in enumerate(rates):
        censuses.append(population.recruit(parameters.recruits[period] * recruitment))
        population.advance(period, rate)
    biomass = np.array([census.biomass for census in censuses])
    return Year(
        catch=(rates * biomass).sum(axis=0),
        value=(rates * np.array([census.value for census in censuses])).sum(axis=0),
        biomass=biomass.sum(axis=1).mean(axis=0),
        eggs=np.sum([census.eggs for census in censuses], axis=0),
        catch_rates=parameters.catchability * biomass * (1 - rates / 2),
    )


def equilibrium(
    biology: Biology,
    parameters: Parameters,
    effort: Floats | float,
    engine: type[Population] = PlainPopulation,
) -> Equilibrium:
    """The stock is linear in its recruits, so it is filled at unfished recruitment and scaled.

    R/R0 = max(0, (4 h s − (1 − h)) / ((5h − 1) s)), with s = eggs per recruit over unfished.
    """
    shape = (len(biology.weight), *biology.eggs.shape, parameters.futures)

    def filled(effort: Floats | float) -> tuple[Singles, Year]:
        population = engine(biology, parameters, np.zeros(shape, np.float32))
        for _ in range(biology.lifespan):
            year = steady_year(population, biology, parameters, effort)
        return population.numbers, year

    unfished, (numbers, year) = filled(0.0)[1], filled(effort)
    h, spawning = parameters.steepness, np.maximum(year.eggs / unfished.eggs, 1e-12)
    scale = np.maximum((4 * h * spawning - (1 - h)) / ((5 * h - 1) * spawning), 0)
    scaled = Year(*(values * scale for values in vars(year).values()))
    return Equilibrium(numbers * scale.astype(np.float32), scaled, unfished)


def steady_path(
    biology: Biology, parameters: Parameters, start: Equilibrium, efforts: Floats, years: int
) -> list[Year]:
    """Each of `efforts`, held from the start with no luck and no creep."""
    population, path = PlainPopulation(biology, parameters, start.numbers), [start.year]
    for _ in range(years):
        recruitment = relative_recruits(path[-1].eggs / start.unfished.eggs, parameters.steepness)
        path.append(steady_year(population, biology, parameters, efforts, recruitment))
    return path[1:]
