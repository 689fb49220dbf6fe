"""The record, replayed for many draws at once: where each has been, and where it stands now."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from ...basics.arrays import Floats, over
from ...populations.lengths.biology import Biology
from ...populations.lengths.equilibrium import Equilibrium, Year, equilibrium
from ...populations.lengths.numbers import Numbers, Totals
from ...populations.lengths.parameters import Parameters
from ...populations.population import HIGHEST_HARVEST_RATE
from ...populations.recruitment import relative_recruits
from .record import Record

FULL_HARVEST_RATE = 0.75  # up to which a catch is taken in full
ROOM = HIGHEST_HARVEST_RATE - FULL_HARVEST_RATE


@dataclass(frozen=True)
class Replay:
    """The last axis runs over draws."""

    parameters: Parameters  # with the catchability that projections use
    end: Equilibrium  # the state that the record ends in, which is seldom a steady one
    biomass: Floats  # (years, draws), each year's mean


def rate_taking(share: Floats) -> Floats:
    """u = C / B up to 0.75. Past that it bends smoothly towards 0.95, and some catch is missed."""
    beyond = np.maximum(share - FULL_HARVEST_RATE, 0)
    return np.asarray(np.minimum(share, FULL_HARVEST_RATE) - ROOM * np.expm1(-beyond / ROOM))


def lived(
    engine: type[Numbers],
    biology: Biology,
    drawn: Parameters,
    deviations: Floats,
    harvest: Callable[[int, Numbers, Totals], Floats],
) -> tuple[Equilibrium, list[Totals], Floats, Floats]:
    """From unfished, under the harvest rates that `harvest` gives for each month in turn.

    It gives the unfished stock with the last numbers, each month's totals and harvest rates, and
    each year's strength of recruitment.
    """
    unfished = equilibrium(biology, drawn, 0.0, engine)
    stock, eggs = engine(biology, drawn, unfished.numbers), unfished.unfished.eggs
    totals, rates, strengths = list[Totals](), [], []
    for year, deviation in enumerate(deviations):
        strength = relative_recruits(eggs / unfished.unfished.eggs, drawn.steepness)
        strengths.append(strength * np.exp(deviation))
        for month in range(12):
            totals.append(stock.recruit(drawn.recruits[month] * strengths[-1]))
            rates.append(harvest(12 * year + month, stock, totals[-1]))
            stock.advance(month, rates[-1])
        eggs = np.sum([each.eggs for each in totals[-12:]], axis=0)
    return replace(unfished, numbers=stock.numbers), totals, np.array(rates), np.array(strengths)


def replay(
    engine: type[Numbers], biology: Biology, record: Record, drawn: Parameters, deviations: Floats
) -> Replay:
    """Each region's q is such that its recent effort takes its recent catch:

    q = Σ C / Σ E s B (1 − u/2) over the last five years, where s is catchability's yearly swing.
    """

    def harvest(month: int, stock: Numbers, totals: Totals) -> Floats:
        return rate_taking(over(record.catch[month, :, None], totals.biomass))

    end, totals, rates, _ = lived(engine, biology, drawn, deviations, harvest)
    biomass = np.array([each.biomass for each in totals])
    met = (record.by_year(biomass * (1 - rates / 2)) * drawn.catchability).reshape(biomass.shape)
    catch, effort = (np.where(record.recent, each, 0) for each in (record.catch, record.effort))
    q = over(catch.sum(axis=0)[:, None], np.einsum("mr,mrd->rd", effort, met))
    yearly = record.by_year(biomass.sum(axis=1)).mean(axis=1)
    landed = (rates * biomass)[-12:].sum(axis=0)
    last = Year(
        catch=landed,
        landings=landed,
        value=(rates[-12:] * np.array([each.value for each in totals[-12:]])).sum(axis=0),
        biomass=yearly[-1],
        eggs=np.sum([each.eggs for each in totals[-12:]], axis=0),
        catch_rates=q * met[-12:],
    )
    fished = replace(drawn, catchability=q * drawn.catchability)
    return Replay(fished, replace(end, year=last), yearly)
