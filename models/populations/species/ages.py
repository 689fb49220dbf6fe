"""One species by age, under steady recruitment."""

import math

import numpy as np
from pydantic import ValidationError

from ...analyses.per_recruit.analysis import Traits, f_at_slope, k_that_gives
from ...analyses.per_recruit.cohort import Cohort
from ...basics.ranges import Range
from ...errors import InputError, explain
from .settings import Species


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
