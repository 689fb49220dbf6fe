"""Tables simulated from a length-and-region fishery whose parameters are given."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ...basics.arrays import Floats, Indices, random_stream
from ...basics.months import MONTHS
from ...fishery import Fishery
from ...populations.lengths.biology import Biology
from ...populations.lengths.harvest import harvest_rate
from ...populations.lengths.numbers import Numbers, PlainNumbers, Totals
from ...populations.lengths.parameters import Draws
from ...populations.lengths.settings import Settings
from .history import lived

Table = list[tuple[Any, ...]]  # names, and then rows


@dataclass(frozen=True)
class Design:
    """What was fished and observed, and when. Months count from the start of the record."""

    effort: Floats  # by year
    rates_from: tuple[int, ...]  # each region's first month with a catch rate
    surveyed: tuple[int, ...] = ()  # years
    measured: tuple[tuple[int, int], ...] = ()  # months and regions
    graded: tuple[tuple[int, int], ...] = ()
    grades: tuple[tuple[float, float], ...] = ()  # the lengths in each
    recruitment_sd: float = 0.115
    survey_sd: float = 0.21
    sample: int = 100  # independent animals in a sample
    cluster: int = 5  # each is counted this often, as animals from one trawl are alike


@dataclass(frozen=True)
class Simulated:
    tables: dict[str, Table]
    deviations: Floats
    depletion: Floats  # by year


def simulated(fishery: Fishery, design: Design, seed: int) -> Simulated:
    """It runs in NumPy on the projections' code, and so shares no arithmetic with the fit."""
    settings, random = fishery.model.read_as(Settings), random_stream(seed, "calibration")
    biology, truth = Biology.of(settings, fishery), Draws(settings, fishery, 1, None).parameters()
    years, ids = len(design.effort), fishery.region_ids
    deviations = random.normal(0, design.recruitment_sd, (years, 1))
    deviations -= deviations.mean()
    effort = design.effort[:, None, None] * biology.effort_share
    effort = (effort * random.lognormal(-0.02, 0.2, effort.shape)).reshape(-1, len(ids))
    chosen, sizes = truth.selectivity(biology.lengths)[..., 0], []

    def harvest(month: int, stock: Numbers, totals: Totals) -> Floats:
        sizes.append(stock.numbers[..., 0] * chosen)
        return harvest_rate(truth.catchability[month % 12] * effort[month, :, None])

    def dated(month: int) -> tuple[int, int]:
        year, at = divmod(month + MONTHS.index(fishery.season.first_month), 12)
        return settings.year - years + 1 + year, at + 1

    def sample(amounts: Floats) -> Indices:
        return design.cluster * random.multinomial(design.sample, amounts / amounts.sum())

    start, totals, rates, strength = lived(PlainNumbers, biology, truth, deviations, harvest)
    biomass = np.array([each.biomass[:, 0] for each in totals])
    catch = rates[..., 0] * biomass
    errors = random.lognormal(0, settings.fishing.catch_rate_log_sd, catch.shape)
    seen = catch / effort * errors * fishery.units.weight_per_catch
    tables: dict[str, Table] = {
        "catches": [("year", "month", "region", "catch", "effort", "catch_rate")],
        "surveys": [("year", "month", "recruits")],
        "lengths": [("year", "month", "region", "sex", "length", "count")],
        "grades": [("year", "month", "region", "length", "to_length", "weight")],
    }
    for (month, at), landed in np.ndenumerate(catch):
        logged = (round(float(effort[month, at]), 1), float(f"{seen[month, at]:.4g}"))
        known = logged if month >= design.rates_from[at] else (None, None)
        tables["catches"].append((*dated(month), ids[at], float(f"{landed:.5g}"), *known))
    for year in design.surveyed:
        index = 10 * strength[year, 0] * random.lognormal(0, design.survey_sd)
        tables["surveys"].append((*dated(12 * year), round(float(index), 2)))
    for month, at in design.measured:
        for sex, numbers in zip(("male", "female"), sizes[month][:, at], strict=True):
            counts = zip(biology.lengths.tolist(), sample(numbers).tolist(), strict=True)
            tables["lengths"] += [
                (*dated(month), ids[at], sex, *each) for each in counts if each[1]
            ]
    for month, at in design.graded:
        weights = (sizes[month][:, at] * biology.weight).sum(axis=0)
        inside = np.array(
            [(biology.lengths >= a) & (biology.lengths <= b) for a, b in design.grades]
        )
        boxes = zip(design.grades, sample(inside @ weights).tolist(), strict=True)
        tables["grades"] += [(*dated(month), ids[at], *grade, count) for grade, count in boxes]
    depletion = biomass.sum(axis=1).reshape(years, 12).mean(axis=1) / start.unfished.biomass
    kept = {name: rows for name, rows in tables.items() if len(rows) > 1}
    return Simulated(kept, deviations[:, 0], depletion)
