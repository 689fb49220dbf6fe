"""A mixed fishery's `[model]` table."""

from typing import Self

from pydantic import Field, NonNegativeFloat, PositiveFloat, model_validator

from ...basics.ranges import Range
from ...basics.section import Section


class Species(Section):
    """F at age is fishing_mortality / (1 + b exp(−c age))."""

    name: str = Field(min_length=1, max_length=100)
    fishing_mortality: float = Field(gt=0, le=5)  # under the last year's effort
    fishing_cv: float = Field(default=0.1, ge=0, le=0.5)
    b: PositiveFloat
    c: PositiveFloat
    natural_mortality: Range
    f01: Range | None = None  # computed from k, unless it is given
    k: PositiveFloat | None = None  # calibrated to f01, unless it is given
    weight_power: float = 3.0
    max_age: int = Field(ge=2, le=150)
    catch_rate: tuple[NonNegativeFloat, ...]  # by area, in the last year
    catch_rate_cv: float = Field(default=0.15, ge=0, le=0.5)
    price: PositiveFloat | None = None  # the fishery's, unless it is given

    @model_validator(mode="after")
    def _is_whole(self) -> Self:
        if not (self.k or self.f01):
            raise ValueError(f"{self.name} needs k or f01. Add one.")
        return self


class Equivalence(Section):
    """An area with fish of its own, which bears `times` the effort of another at the same F."""

    like: str
    times: PositiveFloat


class Settings(Section):
    year: int
    effort: tuple[NonNegativeFloat, ...]  # by area, in that year
    species: tuple[Species, ...] = Field(min_length=1, max_length=20)
    equivalent: dict[str, Equivalence] = {}  # by the id of an area that was not assessed
