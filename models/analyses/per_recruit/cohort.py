"""How a species, or one sex of it, grows, dies and is caught. Ages and rates are in years."""

from typing import Self

from pydantic import Field, NonNegativeFloat, PositiveFloat, model_validator

from ...basics.section import Section


class Cohort(Section):
    """Weight = weight_a × (asymptotic_length (1 − exp(−k (age − t0))))^weight_b."""

    name: str = Field(min_length=1, max_length=100)
    natural_mortality: float = Field(ge=0.01, le=20)
    k: float = Field(ge=0.005, le=20)
    t0: float = Field(default=0, ge=-20, le=0)
    asymptotic_length: PositiveFloat = 1.0
    weight_a: PositiveFloat = 1.0
    weight_b: float = Field(default=3, ge=1, le=5)
    recruit_age: NonNegativeFloat = 0.0
    max_age: float = Field(gt=0, le=200)
    whole_years: bool = False  # ages move a year at a time, and not smoothly
    fishing_mortality: float = Field(gt=0, le=50)  # today's, of fully selected ages
    first_capture: NonNegativeFloat  # the age at which half are selected
    selection_slope: PositiveFloat | None = None  # of a logistic; knife-edge without one
    prices: dict[NonNegativeFloat, NonNegativeFloat] = {}  # from this weight → price
    mortality_cv: float = Field(default=0.1, ge=0, le=0.5)
    growth_cv: float = Field(default=0.1, ge=0, le=0.5)

    @model_validator(mode="after")
    def _lives_to_be_caught(self) -> Self:
        if max(self.recruit_age, self.first_capture) >= self.max_age:
            raise ValueError("max_age must be above recruit_age and first_capture. Raise it.")
        if self.prices and not any(self.prices.values()):
            raise ValueError("give at least one price above 0, or none at all.")
        return self


class PerRecruit(Section):
    cohorts: tuple[Cohort, ...] = Field(min_length=1, max_length=30)
    together: bool = False  # they are sexes, which recruit in equal numbers and are added up
    proposal: str = ""  # such as "Closing the nursery"
    proposed_first_capture: NonNegativeFloat | None = None
    note: str = ""
