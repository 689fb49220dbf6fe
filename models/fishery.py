"""A fishery: everything that its folder says. docs/fishery-format.md describes each key."""

import hashlib
from functools import cached_property
from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import (
    AfterValidator,
    BaseModel,
    ConfigDict,
    Field,
    InstanceOf,
    NonNegativeFloat,
    PositiveFloat,
    model_validator,
)

from .history import History
from .levers import LeverValue
from .months import MONTHS, month_named, year_from

STATUS_QUO = "status-quo"
Basis = Literal["published", "fitted", "assumed"]
Month = Annotated[str, AfterValidator(month_named)]
ByRegion = NonNegativeFloat | tuple[NonNegativeFloat, ...]


class Section(BaseModel):
    """A table of fishery.toml. A misspelt key is refused, never passed over."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)


class Units(Section):
    """Catch rates and prices are in `weight`, which may be a smaller unit than catches are."""

    catch: str = "catch units"
    weight: str = "catch units"
    weight_per_catch: PositiveFloat = 1.0
    effort: str = "effort units"
    one_effort: str = "unit of effort"

    @property
    def catch_rate(self) -> str:
        return f"{self.weight} a {self.one_effort}"

    def fill(self, template: str) -> str:
        return template.format(catch=self.catch, effort=self.effort, catch_rate=self.catch_rate)


class Region(Section):
    id: str = Field(pattern=r"^[a-z0-9_]+$")
    name: str


class Season(Section):
    """Months left out of `effort_share` are not fished. With no shares, effort is even."""

    first_month: Month = "jan"
    effort_share: dict[Month, NonNegativeFloat] = dict.fromkeys(MONTHS, 1.0)
    relative_catch_rate: dict[Month, PositiveFloat] = {}
    review_month: Month = "jun"

    @property
    def months(self) -> tuple[str, ...]:
        return year_from(self.first_month)

    @model_validator(mode="after")
    def _some_fishing(self) -> Self:
        if not any(self.effort_share.values()):
            raise ValueError("give at least one month a share of effort above 0.")
        return self


class Costs(Section):
    """Money of one year. Daily figures are for one unit of effort."""

    year: int
    currency: str = "$"
    price: PositiveFloat
    price_at_catch: PositiveFloat | None = None  # the last year's catch, unless given
    per_weight: NonNegativeFloat = 0.0
    fuel_per_day: ByRegion = 0.0
    other_per_day: ByRegion = 0.0
    byproduct_per_day: ByRegion = 0.0
    fixed_per_boat: ByRegion = 0.0
    days_per_boat: PositiveFloat | tuple[PositiveFloat, ...]


class Preset(Section):
    label: str
    about: str = ""
    levers: dict[str, LeverValue] = {}


class ModelChoice(BaseModel):
    """`kind` names a module of `models.stocks`, which checks the other keys."""

    model_config = ConfigDict(frozen=True, extra="allow")

    kind: str = "annual"

    @property
    def settings(self) -> dict[str, Any]:
        return dict(self.model_extra or {})


class Fishery(Section):
    format: Literal[1] = 1
    id: str
    name: str
    place: str = ""
    credit: str = ""
    case_study: bool = False
    order: int = 100  # its place in lists
    caveats: tuple[str, ...] = ()
    units: Units = Units()
    regions: tuple[Region, ...] = Field(
        default=(Region(id="all", name="Whole fishery"),), min_length=1
    )
    season: Season = Season()
    history: InstanceOf[History] | None = None
    costs: Costs | None = None
    model: ModelChoice = ModelChoice()
    levers: dict[str, LeverValue] = {}
    presets: dict[str, Preset] = {STATUS_QUO: Preset(label="Status quo")}
    opening_preset: str = STATUS_QUO
    basis: dict[str, Basis] = {}

    @model_validator(mode="after")
    def _parts_agree(self) -> Self:
        for needed in (STATUS_QUO, self.opening_preset):
            if needed not in self.presets:
                raise ValueError(f"there is no preset '{needed}'. Add [presets.{needed}].")
        if len(set(self.region_ids)) < len(self.regions):
            raise ValueError("two regions share an id. Give each its own.")
        for name, value in self.costs or ():
            if isinstance(value, tuple) and len(value) != len(self.regions):
                raise ValueError(f"give costs.{name} one value, or one for each region.")
        if self.costs and not (self.costs.price_at_catch or self.history):
            raise ValueError("with no history, costs.price_at_catch is needed. Add it.")
        return self

    @property
    def region_ids(self) -> tuple[str, ...]:
        return tuple(region.id for region in self.regions)

    def basis_of(self, name: str) -> Basis:
        """Whatever is not stated to be published or fitted is assumed."""
        return self.basis.get(name, "assumed")

    @cached_property
    def fingerprint(self) -> str:
        """Changes whenever any setting or any figure of the history does."""
        digest = hashlib.sha256(self.model_dump_json(exclude={"history"}).encode())
        if history := self.history:
            columns = [history.years, history.catch, history.effort, *history.indices.values()]
            values = [None if column is None else np.asarray(column).tolist() for column in columns]
            digest.update(repr([values, list(history.indices)]).encode())
        return digest.hexdigest()
