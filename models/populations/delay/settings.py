"""A delay-difference fishery's `[model]` table."""

from typing import Literal, Self

import numpy as np
from pydantic import Field, NonNegativeFloat, PositiveFloat, model_validator

from ...basics.ranges import Range
from ...basics.section import Section


class Given(Section):
    """Estimates from another study, in place of a fit. Modes are in periods, from 1."""

    year: int
    effort: PositiveFloat  # at whose equilibrium projections start
    catchability: PositiveFloat
    steepness: Range
    recruits: Range  # a year, unfished
    correlation: float = Field(default=0, ge=-1, le=1)  # of those two
    mode: Range
    concentration: Range
    catch_rate_error: PositiveFloat = 0.2


class Settings(Section):
    """Rates are for one period. Weights are in the unit of catch, or any one unit for a fit."""

    periods: Literal[12, 52] = 12
    natural_mortality: float = Field(gt=0, le=1)
    mortality_cv: float = Field(default=0.15, ge=0.001, le=1)
    steepness: float = Field(default=0.6, gt=0.2, lt=1)
    steepness_sd: float = Field(default=1.0, ge=0.001, le=3)  # of logit((h − 0.2) / 0.8)
    recruitment_sd: float = Field(default=0.3, ge=0.02, le=1)
    rho: float | None = Field(default=None, ge=0, lt=1)
    recruit_weight: PositiveFloat = 1.0
    weight_before: float | None = None
    k: float | None = Field(default=None, ge=0.05, le=20)  # a year; in place of those three
    recruit_age: float | None = Field(default=None, ge=0.02, le=20)  # in years
    spawning: tuple[NonNegativeFloat, ...] = ()  # by period
    availability: tuple[PositiveFloat, ...] | Literal["estimated"] = ()
    creep: float | Literal["estimated"] = 0.0  # per cent a year
    start: Literal["estimated", "unfished"] = "estimated"
    retrospective: int = Field(default=5, ge=0, le=15)
    given: Given | None = None

    @model_validator(mode="after")
    def _is_whole(self) -> Self:
        if None in (self.rho, self.weight_before) and None in (self.k, self.recruit_age):
            raise ValueError(
                "give k and recruit_age, or else rho, recruit_weight and weight_before."
            )
        if self.growth[1] < 0:
            raise ValueError("recruits would shrink. Lower weight_before.")
        for name in ("spawning", "availability"):
            listed = getattr(self, name)
            if listed not in ((), "estimated") and (len(listed) != self.periods or not any(listed)):
                raise ValueError(f"give {name} {self.periods} values, not all nil.")
        if isinstance(self.creep, float) and not -10 <= self.creep <= 25:
            raise ValueError("creep must be from −10 to 25, or 'estimated'.")
        if self.given and not 0.2 < self.given.steepness[0] <= self.given.steepness[2] < 1:
            raise ValueError("given.steepness must lie between 0.2 and 1.")
        return self

    @property
    def growth(self) -> tuple[float, float]:
        """Ford's ρ and α, in recruits' weights: next period's weight is α + ρ × this one's.

        From k, they are fitted to von Bertalanffy weights, by the numbers that reach each age.
        """
        if self.rho is not None and self.weight_before is not None:
            return self.rho, 1 - self.rho * self.weight_before / self.recruit_weight
        assert self.k and self.recruit_age
        steps = np.arange(int(5 / self.natural_mortality) + 3)[:2000]
        rhos = np.linspace(0.3, 0.9995, 700)[:, None]
        weight = (1 - np.exp(-self.k * (self.recruit_age + steps / self.periods))) ** 3
        alive = np.exp(-self.natural_mortality * steps)
        gained, rest = (1 - rhos**steps) / (1 - rhos), weight / weight[0] - rhos**steps
        alphas = (gained * rest) @ alive / (gained**2 @ alive)
        best = ((rest - alphas[:, None] * gained) ** 2 @ alive).argmin()
        return float(rhos[best, 0]), float(alphas[best])
