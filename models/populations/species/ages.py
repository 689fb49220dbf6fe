"""One species by age, under steady recruitment."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from pydantic import ValidationError

from ...analyses.per_recruit.analysis import (
    Traits,
    age_steps,
    f_at_slope,
    k_that_gives,
    selection,
    weights_at,
)
from ...analyses.per_recruit.cohort import Cohort
from ...basics.arrays import Floats, random_stream
from ...basics.curves import interpolate
from ...basics.ranges import Range, spread
from ...errors import InputError, explain
from .settings import Species

_WIDEST_SCORE = 3
_NODES = np.linspace(-_WIDEST_SCORE, _WIDEST_SCORE, 5)


@dataclass(frozen=True)
class Course:
    """Per recruit. The last axis is the last year with data, and then each year ahead."""

    biomass: Floats  # at the year's start
    fishable: Floats  # the year's mean, so that the catch is F times this
    unfished: Floats  # the same in every year


@lru_cache(maxsize=64)
def scores_for(seed: int, name: str, futures: int) -> Floats:
    """(3, futures): for M and F0.1, which move together; for F; and for the catch rates."""
    scores = random_stream(seed, name).standard_normal((futures, 3)).T
    return np.clip(scores, -_WIDEST_SCORE, _WIDEST_SCORE)


class AgedStock:
    def __init__(self, species: Species) -> None:
        self.species = species
        low, m, high = species.natural_mortality
        try:
            cohort = Cohort(
                name=species.name,
                natural_mortality=m,
                k=species.k or m,
                weight_b=species.weight_power,
                max_age=species.max_age,
                whole_years=True,
                fishing_mortality=species.fishing_mortality,
                # An age class is half a year older, on average, than its name.
                first_capture=max(math.log(species.b) / species.c + 0.5, 0),
                selection_slope=species.c,
                mortality_cv=min(math.log(high / low) / (2 * 1.96), 0.5),
            )
        except ValidationError as error:
            raise InputError(f"{species.name}: {explain(error)}") from None
        if not (k := species.k or (species.f01 and k_that_gives(cohort, species.f01[1]))):
            raise InputError(f"{species.name}: no growth rate gives that f01. Check it, or give k.")
        self.cohort = cohort.model_copy(update={"k": k})
        traits = Traits(np.array(species.natural_mortality), np.array(k), np.array(1.0))
        self.f01: Range = species.f01 or tuple(np.sort(f_at_slope(self.cohort, 0.1, traits)))
        if not np.isfinite(self.f01).all():
            raise InputError(f"{species.name} has no F0.1. Check its b, c, k and max_age.")

    def course(self, m: Floats, fishing: Floats) -> Course:
        """N[a+1, y+1] = N[a, y] exp(−M − F[y] s[a]), from the equilibrium under F[0].

        `m` is (runs,), and `fishing` is (runs, 1 + years).
        """
        cohort, ages = self.cohort, age_steps(self.cohort)[0]
        selected, traits = selection(cohort, cohort.first_capture), Traits.of(cohort)
        deaths = m[:, None] + fishing.T[..., None] * selected
        survive, alive = np.exp(-deaths), np.ones_like(deaths)
        alive[0, :, 1:] = np.cumprod(survive[0, :, :-1], axis=1)
        for year in range(1, len(alive)):
            alive[year, :, 1:] = alive[year - 1, :, :-1] * survive[year - 1, :, :-1]
        opening, middle = (weights_at(cohort, ages + part, traits) for part in (0, 0.5))
        unfished = np.exp(-m[:, None] * ages) @ opening
        return Course(
            biomass=(alive @ opening).T,
            fishable=((alive * (1 - survive) / deaths) @ (selected * middle)).T,
            unfished=unfished[:, None],
        )

    def futures(self, fishing: Floats, seed: int, futures: int) -> Course:
        """A course is smooth in M and F, so each future's is interpolated from a grid of runs."""
        ms, shares = _grid(self.species.natural_mortality, seed, self.species.name, futures)
        errors = np.tile(np.exp(self.species.fishing_cv * _NODES), len(ms))
        grid = self.course(np.repeat(ms, len(_NODES)), errors[:, None] * fishing)
        return Course(*(np.maximum(shares @ each, 0) for each in vars(grid).values()))


@lru_cache(maxsize=20)
def _grid(mortality: Range, seed: int, name: str, futures: int) -> tuple[Floats, Floats]:
    """The grid's values of M, and each future's weight on each run."""
    low, high = spread(mortality, _NODES[[0, -1]])
    ms, same = np.linspace(low - 1e-6, high + 1e-6, len(_NODES)), np.eye(len(_NODES))
    scores = scores_for(seed, name, futures)
    by_m, by_f = (
        interpolate(ms, same, spread(mortality, scores[0])),
        interpolate(_NODES, same, scores[1]),
    )
    return ms, (by_m[:, :, None] * by_f[:, None]).reshape(futures, -1)
