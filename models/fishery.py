"""A fishery: everything that its folder says. docs/fishery-format.md describes each key."""

import hashlib
import json
from collections.abc import Sequence
from functools import cached_property
from typing import Any, Literal, Self

import numpy as np
from pydantic import (
    Field,
    InstanceOf,
    field_validator,
    model_validator,
)

from . import fleet_record, length_samples
from .analyses.life_history import LifeHistory, completed
from .analyses.per_recruit.cohort import PerRecruit
from .basics.arrays import Floats
from .basics.figures import OF_TODAYS
from .basics.language import noted, say
from .basics.names import ids_of
from .basics.section import Section
from .biology import Biology
from .biology import Month as Month
from .decisions import Adopted as Adopted
from .decisions import Decision, Levels
from .decisions import Kind as Kind
from .division import Division
from .fishery_parts import ByRegion as ByRegion
from .fishery_parts import Costs as Costs
from .fishery_parts import Hull as Hull
from .fishery_parts import Interval as Interval
from .fishery_parts import Map as Map
from .fishery_parts import ModelChoice as ModelChoice
from .fishery_parts import OtherEffort as OtherEffort
from .fishery_parts import Point as Point
from .fishery_parts import Preset as Preset
from .fishery_parts import Region as Region
from .fishery_parts import Season as Season
from .fishery_parts import Sector as Sector
from .fishery_parts import SectorCosts as SectorCosts
from .fishery_parts import Stock as Stock
from .fishery_parts import UncertainCost as UncertainCost
from .fishery_parts import Units as Units
from .history import History, Part
from .levers import LeverValue
from .period_record import estimated_years_in, parts_in

STATUS_QUO, ADOPTED = "status-quo", "adopted"
Basis = Literal["published", "fitted", "assumed", "yours", "simulated"]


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
        default=(Region(id="all", name=noted("Whole fishery")),), min_length=1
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
    presets: dict[str, Preset] = {STATUS_QUO: Preset(label=noted("Status quo"))}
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

    def case_study_note(self, year: int, opening: str = "") -> str:
        """What stands beside its name, wherever its numbers show.

        With any `opening` it begins "A case study", as it does under a title.
        """
        if self.simulated:
            return say("Simulated case study: no real fishery")
        if not self.case_study:
            return ""
        if opening:
            return say("A case study from {year}: not current advice", year=year)
        return say("Case study from {year}: not current advice", year=year)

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
    def has_stock_prices(self) -> bool:
        """In a mixed fishery's table, or beside any of its stocks."""
        in_table = self.fleets is not None and bool(np.isfinite(self.fleets.prices).any())
        return in_table or any(each.price is not None for each in self.stocks)

    @property
    def holds_every_stock(self) -> bool:
        """At today's abundance, for want of any assessment."""
        return bool(self.stocks) and not (self.members or any(each.model for each in self.stocks))

    @property
    def currency(self) -> str:
        """It is blank where only the stocks' prices are known."""
        return self.costs.currency if self.costs else ""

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

    @cached_property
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
