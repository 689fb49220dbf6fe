"""A fishery: everything that its folder says. docs/fishery-format.md describes each key."""

import hashlib
import json
from collections.abc import Sequence
from functools import cached_property
from typing import Any, Literal, Self, TypeVar

import numpy as np
from pydantic import (
    BaseModel,
    ConfigDict,
    Field,
    InstanceOf,
    NonNegativeFloat,
    PositiveFloat,
    ValidationError,
    field_validator,
    model_validator,
)

from . import fleet_record, length_samples
from .analyses.life_history import LifeHistory, completed
from .analyses.per_recruit.cohort import PerRecruit
from .basics.arrays import Flags, Floats
from .basics.figures import OF_TODAYS
from .basics.months import MONTHS, year_from
from .basics.names import ids_of
from .basics.section import Section
from .biology import Biology
from .biology import Month as Month
from .decisions import Adopted as Adopted
from .decisions import Decision, Levels
from .decisions import Kind as Kind
from .division import Division
from .errors import SettingError
from .history import History, Part
from .levers import LeverValue
from .period_record import estimated_years_in, parts_in

STATUS_QUO, ADOPTED = "status-quo", "adopted"
Basis = Literal["published", "fitted", "assumed", "yours", "simulated"]
Checked = TypeVar("Checked", bound=BaseModel)
Point = tuple[float, float]  # degrees east and north
ByRegion = NonNegativeFloat | tuple[NonNegativeFloat, ...]


class Units(Section):
    """Catch rates and prices are in `weight`, which may be a smaller unit than catches are."""

    catch: str = "catch units"
    weight: str = "catch units"
    weight_per_catch: PositiveFloat = 1.0
    effort: str = "effort units"
    one_effort: str = "unit of effort"
    length: str = "cm"
    spawning_output: str = ""  # its unit, where the stock is counted in that and not by weight

    @property
    def stock(self) -> str:
        return self.spawning_output or self.catch

    @property
    def catch_rate(self) -> str:
        if self.weight == OF_TODAYS:
            return "times today's"
        return f"{self.weight} a {self.one_effort}"

    @property
    def counts_days(self) -> bool:
        return "day" in self.effort.casefold()

    def fill(self, template: str) -> str:
        for name in ("catch", "effort"):
            if getattr(self, name).startswith(OF_TODAYS):
                template = template.replace(f"{{{name}}} a year", f"{{{name}}}")
        return template.format(**vars(self), catch_rate=self.catch_rate, stock=self.stock)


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


class Fishery(Section):
    format: Literal[1] = 1
    id: str
    name: str = Field(min_length=1, max_length=200)
    place: str = ""
    credit: str = ""
    case_study: bool = False
    simulated: bool = False  # its record is of no real fishery
    opinion_on: str = ""  # the id of a bundled fishery that this models in another way
    saved: bool = False  # a user's own, which they may change
    order: int = 100  # its place in lists
    caution: str = ""  # one caveat that must stand beside the headline
    caveats: tuple[str, ...] = ()
    managed_by: Literal["effort", "catch"] | None = None  # if not said, see `by_catch`
    units: Units = Units()
    effort_also: OtherEffort | None = None
    regions: tuple[Region, ...] = Field(
        default=(Region(id="all", name="Whole fishery"),), min_length=1
    )
    sectors: tuple[Sector, ...] = ()
    stocks: tuple[Stock, ...] = ()
    members: dict[str, "Fishery"] = {}  # by a stock's id, where it is a fishery of its own
    map: Map = Map()
    season: Season = Season()
    history: InstanceOf[History] | None = None
    tables: dict[str, dict[str, tuple[float | str | None, ...]]] = {}  # name → column → cells
    costs: Costs | None = None
    model: ModelChoice = ModelChoice()
    biology: Biology | None = None
    per_recruit: PerRecruit | None = None
    levers: dict[str, LeverValue] = {}
    presets: dict[str, Preset] = {STATUS_QUO: Preset(label="Status quo")}
    opening_preset: str = STATUS_QUO
    adopted: Adopted | None = None
    record: dict[int, Decision] = {}  # by year
    outlooks: dict[str, Preset] = {}  # assumptions that a click lays over any preset
    implies: dict[str, dict[str, dict[str, LeverValue]]] = {}  # lever → choice → other levers
    basis: dict[str, Basis] = {}

    @model_validator(mode="before")
    @classmethod
    def _with_its_fleets(cls, stated: Any) -> Any:
        """A mixed fishery's table gives its history, and any sectors and stocks not stated."""
        tables = stated.get("tables") if isinstance(stated, dict) else None
        if not (isinstance(tables, dict) and (table := tables.get(fleet_record.TABLE))):
            return stated
        record = fleet_record.FleetRecord.in_table(table)
        sectors = _by_name(Sector, stated.get("sectors"), record.fishing_fleets, record.fleets)
        stocks = _by_name(Stock, stated.get("stocks"), record.stocks, record.stocks)
        return stated | {"history": record.history, "sectors": sectors, "stocks": stocks}

    @field_validator("sectors")
    @classmethod
    def _with_the_rest(cls, sectors: tuple[Sector, ...]) -> tuple[Sector, ...]:
        """The catch that no named sector takes is the managed fleet's."""
        if not (sectors and all(each.share for each in sectors)):
            return sectors
        left = 1 - sum(each.share or 0 for each in sectors)
        name = "Others" if any(each.id == "commercial" for each in sectors) else "Commercial"
        return (
            (Sector(id=name.lower(), name=name, share=left), *sectors) if left > 0.021 else sectors
        )

    @model_validator(mode="after")
    def _parts_agree(self) -> Self:
        for needed in (STATUS_QUO, self.opening_preset, ADOPTED if self.adopted else STATUS_QUO):
            if needed not in self.presets:
                raise ValueError(f"there is no preset '{needed}'. Add [presets.{needed}].")
        if len(set(self.region_ids)) < len(self.regions):
            raise ValueError("two regions share an id. Give each its own.")
        if len({each.id for each in self.sectors}) < len(self.sectors):
            raise ValueError("two sectors share an id. Give each its own.")
        _ = self.division
        counts = [each.boats for each in self.sectors if each.managed]
        if any(each.boats is not None for each in self.sectors) and (
            None in counts or not any(counts)
        ):
            raise ValueError("give boats for every sector under the caps, and some above 0.")
        hulls = self.costs.hulls if self.costs else ()
        for name, value in (*(self.costs or ()), *(pair for hull in hulls for pair in hull)):
            if name != "hulls" and isinstance(value, tuple) and len(value) != len(self.regions):
                raise ValueError(f"give costs.{name} one value, or one for each region.")
        for name, interval in (self.costs.intervals if self.costs else {}).items():
            ends = [
                np.ravel(each) for each in (interval.low, self.stated_cost(name), interval.high)
            ]
            if any(len(end) not in (1, len(self.regions)) for end in ends):
                raise ValueError(f"give costs.intervals.{name} one value, or one for each region.")
            if (ends[0] > ends[1]).any() or (ends[1] > ends[2]).any():
                raise ValueError(f"costs.intervals.{name} does not hold that cost. Widen it.")
        if self.costs and not (self.costs.price_at_catch or self.history):
            raise ValueError("with no history, costs.price_at_catch is needed. Add it.")
        if any(counts) and not self.history:
            raise ValueError("a sector's boats need a yearly history. Give days_per_boat instead.")
        if self.costs and self.costs.cost_per_catch is not None and not self.history:
            raise ValueError("costs.cost_per_catch needs a yearly history. Give daily costs.")
        if self.costs and np.any(self.costs.fixed_per_boat) and not self.has_boats:
            raise ValueError("costs.fixed_per_boat needs the number of boats. Add levers.boats.")
        return self

    def changed(self, **parts: Any) -> "Fishery":
        """Checked afresh, and with a fingerprint of its own, which `model_copy` would not give."""
        return Fishery(**{name: getattr(self, name) for name in Fishery.model_fields} | parts)

    def case_study_note(self, year: int, opening: str = "Case study") -> str:
        """What stands beside its name, wherever its numbers show."""
        if self.simulated:
            return "Simulated case study: no real fishery"
        return f"{opening} from {year}: not current advice" * self.case_study

    @property
    def region_ids(self) -> tuple[str, ...]:
        return tuple(region.id for region in self.regions)

    @property
    def by_catch(self) -> bool:
        """Managed by a catch limit, as it is taken to be where no effort is on record."""
        if self.managed_by:
            return self.managed_by == "catch"
        return not self.has_effort

    @property
    def main_limit(self) -> str:
        """The lever that it is managed by."""
        return "catch_cap" if self.by_catch else "effort_cap"

    @cached_property
    def tacs(self) -> dict[int, float]:
        """By year, from the table's column. One that is managed by effort sets them aside."""
        if not (self.by_catch and self.history and self.history.tac is not None):
            return {}
        by_year = enumerate(self.history.tac.tolist(), start=int(self.history.years[0]))
        return {year: tac for year, tac in by_year if not np.isnan(tac)}

    @cached_property
    def limits_decided(self) -> dict[int, Levels]:
        """By year, in order, from the first that was adopted or typed.

        A typed limit comes before the TAC column's, and that before an adopted rule's advice.
        Limits that were typed only for years long past say nothing of what is in force.
        """
        by_rule = self.adopted.limits if self.adopted else {}
        years = {*by_rule, *(year for year, each in self.record.items() if each.agreed)}
        is_kept_up = by_rule or any(each.forecast for each in self.record.values())
        if self.history and not is_kept_up and max(years, default=0) < self.history.years[-1]:
            return {}
        if self.is_in_shares and self.lengths:  # today's 100 already answers to earlier limits
            years = {year for year in years if year > self.lengths.years[-1]}
        years |= {year for year in self.tacs if year > min(years, default=year)}
        return {year: {**by_rule.get(year, {}), **self.agreed_for(year)} for year in sorted(years)}

    def agreed_for(self, year: int) -> Levels:
        tac: Levels = {"catch": self.tacs[year]} if year in self.tacs else {}
        return {**tac, **(self.record[year].agreed if year in self.record else {})}

    def limits_in(self, year: int) -> Levels:
        """Each that was decided stands until the next. There are none before the first."""
        earlier = [levels for since, levels in self.limits_decided.items() if since <= year]
        return earlier[-1] if earlier else {}

    @property
    def has_effort(self) -> bool:
        """On record. If not, the model counts effort as a share of the last year's."""
        return self.history is None or self.history.has_effort

    @property
    def has_boats(self) -> bool:
        """If not, any money is that of the fleet as a whole."""
        return bool(self.costs and (self.costs.days_per_boat or self._stated_boats))

    @property
    def _stated_boats(self) -> float:
        in_sectors = sum(each.boats or 0 for each in self.sectors if each.managed)
        return in_sectors or float(self.levers.get("boats") or 0)

    def days_per_boat_of(self, sector: Sector) -> float | None:
        """Its own, if it has any. Its boats share its last year's effort."""
        if sector.boats is None:
            return (sector.own_costs or {}).get("days_per_boat")
        effort = self.last_fished[1] * self.division.effort[self.sectors.index(sector)].sum()
        return float(effort) / sector.boats if sector.boats else np.inf

    @property
    def last_fished(self) -> tuple[float, float]:
        """The catch and the effort of the last year on record that had both."""
        assert self.history, "only what is checked to have a history asks"
        catch, effort = self.history.catch, self.history.effort_or_share
        last = np.flatnonzero((catch > 0) & (effort > 0))[-1]
        return float(catch[last]), float(effort[last])

    @cached_property
    def fleets(self) -> fleet_record.FleetRecord | None:
        table = self.tables.get(fleet_record.TABLE)
        return fleet_record.FleetRecord.in_table(table) if table else None

    @cached_property
    def life(self) -> LifeHistory | None:
        """Its biology, with estimates for what is not stated."""
        return completed(self.biology, self.units.length, self.basis) if self.biology else None

    @cached_property
    def lengths(self) -> length_samples.LengthSamples | None:
        table = self.tables.get(length_samples.TABLE)
        return length_samples.LengthSamples.in_table(table) if table else None

    @property
    def is_in_shares(self) -> bool:
        """Of the last year's catch and effort, so that each new year's data change the unit."""
        return self.units.catch == OF_TODAYS

    @property
    def has_lengths(self) -> bool:
        """And the biology by which to read them."""
        return bool(self.biology and self.lengths)

    @property
    def has_parts(self) -> bool:
        return len(self.regions) > 1 or bool(self.sectors)

    @property
    def estimated_years(self) -> tuple[int, ...]:
        """Those whose catch is not all on record."""
        if self.history:
            return self.history.estimated
        return estimated_years_in(self.tables, self.season.first_month)

    @cached_property
    def recorded_parts(self) -> tuple[Part, ...]:
        if self.history and self.history.parts:
            return self.history.parts
        return parts_in(self.tables, self.season.first_month) if self.has_parts else ()

    @cached_property
    def division(self) -> Division:
        return Division.of(self)

    @property
    def groups(self) -> dict[str, list[int]]:
        """The regions in each group, by their places in the list."""
        names = dict.fromkeys(region.group for region in self.regions if region.group)
        return {
            name: [place for place, region in enumerate(self.regions) if region.group == name]
            for name in names
        }

    def stated_cost(self, name: UncertainCost) -> Floats:
        if name == "crew_share_percent":
            return np.array(self.levers.get(name, 0), dtype=float)
        stated = getattr(self.costs, name)
        if stated is None:  # the days per boat: each has its share of the last year's effort
            managed_effort = self.last_fished[1] * self.division.managed_effort
            stated = managed_effort / (self._stated_boats or 1)
        return np.array(stated, dtype=float)

    def basis_of(self, name: str) -> Basis:
        """Whatever is not stated to be published or fitted is assumed."""
        return self.basis.get(name, "assumed")

    @property
    def costs_basis(self) -> Basis:
        is_daily = self.costs and self.costs.days_per_boat
        return self.basis_of("fuel_per_day" if is_daily else "cost_per_catch")

    @property
    def stamp(self) -> str:
        """As much of the fingerprint as a link carries."""
        return self.fingerprint[:8]

    @cached_property
    def fingerprint(self) -> str:
        """Changes with any figure or setting, but not with the fishery's name or description.

        Links hold it, so settings left at their defaults stay out: a new one must not change it.
        """
        return self._digest(set())

    @cached_property
    def data_stamp(self) -> str:
        """Adopting a strategy, or recording a decision, leaves this one as it was."""
        return self._digest({"adopted", "record", "presets", "opening_preset"})[:16]

    def _digest(self, left_out: set[str]) -> str:
        words = {"id", "name", "place", "credit", "saved", "order", "caveats", "caution", "history"}
        apart = words | left_out | {"members"}
        stated = self.model_dump(mode="json", exclude=apart, exclude_defaults=True)
        stated |= {f"member {name}": each.fingerprint for name, each in self.members.items()}
        stated.get("units", {}).pop("length", None)  # a word, which older folders lack
        figures = [stated, self.history and self.history.fingerprint]
        return hashlib.sha256(json.dumps(figures, sort_keys=True).encode()).hexdigest()


def _by_name(
    kind: type[Sector] | type[Stock], stated: Any, names: Sequence[str], known: Sequence[str]
) -> list[Any]:
    """One for each of these `names` in the table of fleets, in that order."""
    listed: list[Any] = [kind.model_validate(each) for each in stated or ()]
    given = {each.name: each for each in listed}
    what = "fleet" if kind is Sector else "stock"
    if strays := given.keys() - set(known):
        raise ValueError(
            f"the {fleet_record.TABLE} table has no {what} '{min(strays)}'. Spell it alike."
        )
    new = [name for name in names if name not in given]
    ids = ids_of(new, what, (each.id for each in given.values()))
    given |= {name: kind(id=own, name=name) for own, name in zip(ids, new, strict=True)}
    return [given[name] for name in names]
