"""A mixed fishery's `[model]` table, and its own lever."""

from collections.abc import Mapping
from typing import Self

from pydantic import Field, NonNegativeFloat, PositiveFloat, model_validator

from ...basics.figures import tally
from ...basics.ranges import Range
from ...basics.section import Section
from ...errors import InputError
from ...fishery import Fishery
from ...levers import Lever
from ...management.areas import area_levers, by_area, shared_out
from ...scenario import Scenario
from ...schedules import levels_of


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


class Settings(Section):
    year: int
    effort: tuple[NonNegativeFloat, ...]  # by area, in that year
    species: tuple[Species, ...] = Field(min_length=1, max_length=20)


class AreaScenario(Scenario):
    effort_by_area: str = Lever(
        "Effort by area",
        "Each area's fishing in a year, where nil closes it; the effort cap is their sum, "
        "and moves them all in proportion.",
        "main",
        unit="{effort} a year",
        control="areas",
        decision=True,
    ).starting_at()

    @classmethod
    def laid_over(
        cls, fishery: Fishery, below: Mapping[str, object], layer: Mapping[str, object]
    ) -> dict[str, object]:
        """An area that is not named keeps its effort. The cap is their sum, unless it is set."""
        stated = super().laid_over(fishery, below, layer)
        if "effort_by_area" not in layer:
            return stated
        named = by_area(str(layer["effort_by_area"]))
        if unknown := set(named) - set(fishery.region_ids):
            raise InputError(
                f"effort_by_area: there is no area '{unknown.pop()[:40]}'. "
                f"Choose from: {', '.join(fishery.region_ids)}."
            )
        cap = levels_of(cls.levers()["effort_cap"].parse(below["effort_cap"]))[-1]
        levers = area_levers(shared_out(str(below["effort_by_area"]), cap) | named)
        return {**levers, **stated, "effort_by_area": levers["effort_by_area"]}

    def own_terms(self, in_full: bool = False) -> list[str]:
        efforts = shared_out(self.effort_by_area, self.planned_effort)
        if in_full:
            return [f"areas at {' / '.join(tally(effort) for effort in efforts.values())}"]
        closed = [area for area, effort in efforts.items() if not effort]
        return [f"area{'s' * (len(closed) > 1)} {', '.join(closed)} closed"] * bool(closed)
