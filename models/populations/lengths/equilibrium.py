"""Where constant effort leads."""

from dataclasses import dataclass

import numpy as np

from ...basics.arrays import Floats, over
from ..recruitment import settled_recruits
from .biology import Biology
from .harvest import harvest_rate
from .numbers import Numbers, PlainNumbers, Singles
from .parameters import Parameters
from .sorting import Sorting

EVERY_ONE = np.ones(1)  # of the legal animals is kept, where no bag limit binds


@dataclass(frozen=True)
class Year:
    """One year's totals. The last axis runs over futures."""

    catch: Floats  # (regions, futures), with any that are put back and die
    landings: Floats
    value: Floats
    biomass: Floats  # the year's mean
    eggs: Floats
    catch_rates: Floats  # (periods, regions, futures), in landings per unit of effort

    @property
    def f(self) -> Floats:
        return over(self.catch.sum(axis=0), self.biomass)


@dataclass(frozen=True)
class Equilibrium:
    numbers: Singles  # at the start of a year
    year: Year
    unfished: Year


def steady_year(
    stock: Numbers,
    biology: Biology,
    parameters: Parameters,
    effort: Floats | float,
    sorting: Sorting | None,
    in_bag: Floats,
) -> Year:
    """At unfished recruitment. A total effort follows the usual pattern."""
    days = effort if np.ndim(effort) == 3 else biology.effort_share[..., None] * effort
    rates = harvest_rate(parameters.catchability * days)
    by_period = []
    for period, rate in enumerate(rates):
        by_period.append(stock.recruit(parameters.recruits[period]))
        stock.advance(period, rate)
    biomass = np.array([totals.biomass for totals in by_period])
    dead, landed, value = np.array([e.fished(sorting, in_bag) for e in by_period]).swapaxes(0, 1)
    return Year(
        catch=(rates * dead).sum(axis=0),
        landings=(rates * landed).sum(axis=0),
        value=(rates * value).sum(axis=0),
        biomass=biomass.sum(axis=1).mean(axis=0),
        eggs=np.sum([totals.eggs for totals in by_period], axis=0),
        catch_rates=parameters.catchability * landed * (1 - rates / 2),
    )


def equilibrium(
    biology: Biology,
    parameters: Parameters,
    effort: Floats | float,
    engine: type[Numbers] = PlainNumbers,
    productivity: float = 1,
    unfished: Year | None = None,
    sorting: Sorting | None = None,
    in_bag: Floats = EVERY_ONE,
) -> Equilibrium:
    """The stock is linear in its recruits, so it is filled at unfished recruitment and scaled."""
    shape = (len(biology.weight), *biology.eggs.shape, parameters.futures)

    def filled(effort: Floats | float) -> tuple[Singles, Year]:
        stock = engine(biology, parameters, np.zeros(shape, np.float32), sorting)
        stock.fill_bags(in_bag)
        for _ in range(biology.lifespan):
            year = steady_year(stock, biology, parameters, effort, sorting, in_bag)
        return stock.numbers, year

    unfished, (numbers, year) = unfished or filled(0.0)[1], filled(effort)
    scale = settled_recruits(year.eggs / unfished.eggs, parameters.steepness, productivity)
    scaled = Year(*(values * scale for values in vars(year).values()))
    return Equilibrium(numbers * scale.astype(np.float32), scaled, unfished)
