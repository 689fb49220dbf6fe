"""The tables of fishery.toml that a `Fishery` is made of."""

from typing import Any, Literal, Self, TypeVar

import numpy as np
from pydantic import (
    BaseModel,
    ConfigDict,
    Field,
    NonNegativeFloat,
    PositiveFloat,
    ValidationError,
    model_validator,
)

from .basics.arrays import Flags, Floats
from .basics.figures import OF_TODAYS, a_year
from .basics.language import noted, say, translated
from .basics.months import MONTHS, year_from
from .basics.section import Section
from .biology import Month
from .errors import SettingError
from .levers import LeverValue

Checked = TypeVar("Checked", bound=BaseModel)
Point = tuple[float, float]  # degrees east and north
ByRegion = NonNegativeFloat | tuple[NonNegativeFloat, ...]


class Units(Section):
    """Catch rates and prices are in `weight`, which may be a smaller unit than catches are."""

    catch: str = noted("catch units")
    weight: str = noted("catch units")
    weight_per_catch: PositiveFloat = 1.0
    effort: str = noted("effort units")
    one_effort: str = noted("unit of effort")
    length: str = "cm"
    spawning_output: str = ""  # its unit, where the stock is counted in that and not by weight

    @property
    def stock(self) -> str:
        return self.spawning_output or self.catch

    @property
    def catch_rate(self) -> str:
        if self.weight == OF_TODAYS:
            return say("times today's")
        weight, one_effort = translated(self.weight), translated(self.one_effort)
        # Translators: a catch rate, as in "kg a boat-day".
        return say("{weight} a {one_effort}", weight=weight, one_effort=one_effort)

    @property
    def counts_days(self) -> bool:
        return "day" in self.effort.casefold()

    def fill(self, template: str) -> str:
        """Both the template and the units are put in the language that is spoken."""
        template = translated(template)
        for name in ("catch", "effort"):
            if getattr(self, name).startswith(OF_TODAYS):
                template = template.replace(a_year(f"{{{name}}}"), f"{{{name}}}")
        named = vars(self) | {"stock": self.stock}
        units = {name: translated(unit) for name, unit in named.items() if isinstance(unit, str)}
        return template.format(**units, catch_rate=self.catch_rate)


class OtherEffort(Section):
    """A second unit, such as the one in which licences are written."""

    unit: str
    each: PositiveFloat  # in the fishery's own unit


class Region(Section):
    id: str = Field(pattern=r"^[a-z0-9_]+$")
    name: str
    group: str = ""  # such as its state
    outline: tuple[Point, ...] = ()
    assessed: bool = True  # if not, nobody has measured what fishing there does to the stock
    share: float | None = Field(default=None, gt=0, le=1)  # of the unfished stock
    effort_share: float | None = Field(default=None, gt=0, le=1)


class SectorCosts(Section):
    """Any that is left out is the fishery's."""

    price: NonNegativeFloat | None = None
    per_weight: NonNegativeFloat | None = None
    fuel_per_day: NonNegativeFloat | None = None
    other_per_day: NonNegativeFloat | None = None
    byproduct_per_day: NonNegativeFloat | None = None
    fixed_per_boat: NonNegativeFloat | None = None
    days_per_boat: PositiveFloat | None = None
    cost_per_catch: NonNegativeFloat | None = None


class Sector(Section):
    id: str = Field(pattern=r"^[a-z0-9_]+$")
    name: str
    share: float | None = Field(default=None, gt=0, le=1)  # of the last year's catch
    managed: bool = True  # if not, no cap, closure or rule binds it
    set_aside: bool = False  # it is not managed, but its catch comes off the top of the limit
    boats: int | None = Field(default=None, ge=0, le=100_000)  # today; nil for anglers
    costs: SectorCosts | Literal["fishery", "none"] | None = None
    trips: PositiveFloat | None = None  # in the last year

    @property
    def own_costs(self) -> dict[str, float] | None:
        """Those that differ from the fishery's. Outside the caps it has none, unless it is told."""
        if isinstance(self.costs, SectorCosts):
            return self.costs.model_dump(exclude_none=True)
        return {} if self.costs == "fishery" or (self.managed and not self.costs) else None


class Map(Section):
    """A sketch of the coast, behind the regions' outlines."""

    land: tuple[Point, ...] = ()
    places: dict[str, Point] = {}


class Season(Section):
    """Months left out of `effort_share` are not fished. With no shares, effort is even."""

    first_month: Month = "jan"
    weeks: int | None = Field(default=None, ge=2, le=52)  # for a season that runs week by week
    months_in_period: Literal[1, 2, 3, 4, 6] = 1
    effort_share: dict[Month, NonNegativeFloat] = dict.fromkeys(MONTHS, 1.0)
    relative_catch_rate: dict[Month, PositiveFloat] = {}
    review_month: Month = "jun"
    open_until: Month | None = None  # no trigger closes anything before this month has ended

    @property
    def months(self) -> tuple[str, ...]:
        """The periods' names: the first month of each, or the weeks of a short season."""
        if self.weeks:
            return tuple(f"week {number}" for number in range(1, self.weeks + 1))
        return year_from(self.first_month)[:: self.months_in_period]

    def period_of(self, month: str) -> int:
        return year_from(self.first_month).index(month) // self.months_in_period

    @property
    def shares(self) -> Floats:
        """Each period's share of the year's effort, as (periods, 1)."""
        shares = np.array([[self.effort_share.get(month, 0.0)] for month in self.months])
        return shares / shares.sum()

    @property
    def reviewed(self) -> Flags:
        return np.arange(len(self.months)) >= self.period_of(self.review_month)

    @property
    def always_open(self) -> Flags:
        last = self.period_of(self.open_until) if self.open_until else -1
        return np.arange(len(self.months)) <= last

    @model_validator(mode="after")
    def _some_fishing(self) -> Self:
        if not self.weeks and not any(self.effort_share.get(month) for month in self.months):
            raise ValueError("give at least one month a share of effort above 0.")
        for stated in (self.effort_share, self.relative_catch_rate):
            if len(set(stated.values())) > 1 and set(stated) - set(self.months):
                raise ValueError("name each period by its first month only.")
        return self


class Interval(Section):
    """Holds 95% of what a cost might really be."""

    low: ByRegion
    high: ByRegion


UncertainCost = Literal[
    "per_weight",
    "fuel_per_day",
    "other_per_day",
    "byproduct_per_day",
    "fixed_per_boat",
    "days_per_boat",
    "crew_share_percent",
]


class Hull(Section):
    """A size of boat. Any cost that is left out is the fleet's."""

    name: str
    fishing_power: PositiveFloat = 1.0  # its catch rate, over the average boat's
    fuel_per_day: ByRegion | None = None
    other_per_day: ByRegion | None = None
    fixed_per_boat: ByRegion | None = None

    @property
    def costs(self) -> dict[str, Any]:
        return self.model_dump(exclude={"name", "fishing_power"}, exclude_none=True)


class Costs(Section):
    """Money of one year. Daily figures are for one unit of effort.

    `cost_per_catch` is for one unit of catch at the last year's stock, and needs no effort.
    """

    year: int
    currency: str = "$"
    price: PositiveFloat
    price_at_catch: PositiveFloat | None = None  # the last year's catch, unless given
    price_curve: Literal["power", "linear"] = "power"
    per_weight: NonNegativeFloat = 0.0
    fuel_per_day: ByRegion = 0.0
    other_per_day: ByRegion = 0.0
    byproduct_per_day: ByRegion = 0.0
    fixed_per_boat: ByRegion = 0.0
    days_per_boat: PositiveFloat | tuple[PositiveFloat, ...] | None = None
    cost_per_catch: NonNegativeFloat | None = None
    intervals: dict[UncertainCost, Interval] = {}
    hulls: tuple[Hull, ...] = ()

    @model_validator(mode="after")
    def _by_the_day_or_by_the_catch(self) -> Self:
        daily = (self.fuel_per_day, self.other_per_day, self.byproduct_per_day)
        if not self.days_per_boat and (self.cost_per_catch is None or any(daily) or self.hulls):
            raise ValueError("give days_per_boat, or else cost_per_catch and no daily costs.")
        return self


class Preset(Section):
    label: str
    about: str = ""
    levers: dict[str, LeverValue] = {}


class ModelChoice(BaseModel):
    """`kind` names a module of `models.operating_models`, which checks the other keys."""

    model_config = ConfigDict(frozen=True, extra="allow")

    kind: str = "annual"
    mixing: float = Field(default=0.2, ge=0, le=1)  # among zones, each year

    @property
    def settings(self) -> dict[str, Any]:
        return dict(self.model_extra or {})

    def read_as(self, kind: type[Checked], opening: str = "model: ") -> Checked:
        try:
            return kind.model_validate(self.settings)
        except ValidationError as error:
            raise SettingError.of(error, opening) from None


class Stock(Section):
    """One of a mixed fishery's. With no `model` and no fishery of its own, it is held as it is."""

    id: str = Field(pattern=r"^[a-z0-9_]+$")
    name: str = Field(min_length=1, max_length=100)
    model: ModelChoice | None = None  # to be fitted to the fleets' catch and effort
    quota: NonNegativeFloat | None = None  # in force, for the fleets together
    price: NonNegativeFloat | None = None  # of a unit of catch
    levers: dict[str, LeverValue] = {}  # its own rule, aims and assumptions
