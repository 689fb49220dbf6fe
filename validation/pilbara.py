"""The multi-species model against Stephenson and Dunk (1996), and the North Reef closure."""

from collections.abc import Iterator

import numpy as np

from models import build_scenario
from models.analyses.per_recruit.analysis import best_first_capture, f_at_slope, lifetime
from models.analyses.surveys.estimate import estimate
from models.analyses.surveys.simulated import DIFFUSION, TRUTH, simulated

from .annual import opened
from .figure import Figure

_TABLE_8 = {
    "flagfish": (0.121, 0.091, 0.077, 0.073, 0.074),
    "lesser spangled emperor": (0.253, 0.213, 0.195, 0.193, 0.195),
    "rosy threadfin bream": (0.111, 0.082, 0.070, 0.066, 0.067),
    "red emperor": (0.194, 0.140, 0.116, 0.109, 0.110),
    "rankin cod": (0.330, 0.242, 0.203, 0.191, 0.194),
}


def pilbara_options() -> Iterator[Figure]:
    """Pilbara: F under each option

    Table 8. The report weights effort by grid, and Trynet by area.
    """
    model = opened("pilbara")
    for option in range(5):
        mixed = model.simulate(build_scenario(model, f"option-{option + 1}")).species
        for name, f in zip(mixed.names, mixed.f, strict=True):
            yield Figure(f"Option {option + 1}: {name}", f, _TABLE_8[name][option], share=0.08)


def pilbara_growth() -> Iterator[Figure]:
    """Pilbara: F0.1, and the growth that gives it

    The report prints no growth curves, so K is calibrated to its F0.1. That match is no evidence
    for the model. The M/K that it needs are shown, to be judged.
    """
    for stock in opened("pilbara").stocks:
        cohort = stock.cohort
        yield Figure(
            f"{cohort.name}: F0.1", float(f_at_slope(cohort, 0.1)), stock.f01[1], share=0.01
        )
        yield Figure(f"{cohort.name}: M/K", cohort.natural_mortality / cohort.k)


def north_reef() -> Iterator[Figure]:
    """Eastern king prawn: the North Reef closure

    Section 18. Ages are in years. The closure's effect is a share of what first capture at half a
    year gives, at an F of 0.42.
    """
    cohorts = opened("king-prawn").fishery.per_recruit.cohorts
    for cohort, for_yield, for_value in zip(
        cohorts, ((0.56, 0.53), (0.55, 0.5)), ((0.6, 0.55), (0.45, 0.35)), strict=True
    ):
        best = best_first_capture(cohort, 5)[0], best_first_capture(cohort, 0.42)[1]
        yield Figure(
            f"Best age for yield at F = 5, {cohort.name}", best[0], *for_yield, within=0.06
        )
        yield Figure(f"Best age for value, {cohort.name}", best[1], *for_value, within=0.06)
        for age in (0.75, 1.25):
            now, then = lifetime(cohort, 0.42), lifetime(cohort, 0.42, age)
            yield Figure(f"Yield from age {age}, {cohort.name}", then.catch / now.catch)
            yield Figure(f"Value from age {age}, {cohort.name}", then.value / now.value)


def estimator(sets: int = 60) -> str:
    rows = []
    for label, patchiness, fish in (("Even", 0.15, 300), ("Patchy and sparse", 0.6, 30)):
        errors, held, diffusion = [], [], []
        for seed in range(sets):
            for found in estimate(simulated(seed, patchiness, fish)):
                truth = TRUTH[found.name][0]
                errors += [found.logistic.a / truth.a - 1] if found.logistic else []
                held += [e.fishing[0] <= truth.at(e.age) <= e.fishing[2] for e in found.ages]
                diffusion += [each.diffusion[1] for each in found.ages]
        cells = f"{np.mean(errors):+z.0%} | {np.mean(np.abs(errors)):.0%} | {np.mean(held):.0%}"
        rows.append(f"| {label} | {cells} | {np.mean(diffusion):.2f} |")
    body = "\n".join(rows)
    return f"""## The survey estimator on simulated data

Each row has {sets} simulated pairs of surveys, of two species in 60 grids. The true diffusion is
{DIFFUSION}. Noise in the first survey looks like diffusion, since the method takes it as exact.

| Catches | Bias in full F | Its mean error | 95% intervals that hold F at age | Mean diffusion |
|---|--:|--:|--:|--:|
{body}
"""


SECTIONS = (pilbara_options, pilbara_growth, north_reef)
